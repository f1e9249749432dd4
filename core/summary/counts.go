package summary

import "sync"

// offsetLocks guards sums that goroutines share. A call to Put takes the lock for its offset, so a
// statistic must always put any given value with the same offset.
type offsetLocks [lockCount]sync.Mutex

// lockCount is prime, so that evenly spaced offsets spread over all the locks.
const lockCount = 251

func (l *offsetLocks) of(offset int) *sync.Mutex { return &l[uint(offset)%uint(len(l))] }

// counter takes the values of a statistic that gives counts.
type counter interface {
	add(at int, count uint32)
	// addWhileEasy adds the values from first on until one needs more than a tight loop, and returns how many it added.
	addWhileEasy(first int, counts []uint32) int
}

// countReceiver is the Receiver of a counter, and a statistics.CountSink.
type countReceiver struct {
	to    counter
	locks *offsetLocks // nil unless goroutines share the counter
}

// sharedCounter is for one that all the goroutines add to, since a copy for each could exhaust memory.
func sharedCounter(c counter) func() Receiver {
	receiver := countReceiver{to: c, locks: new(offsetLocks)}
	return func() Receiver { return receiver }
}

func (countReceiver) Select(int, int) {}

func (r countReceiver) Put(offset int, indices []uint32, values []float64) {
	if r.locks != nil {
		r.locks.of(offset).Lock()
		defer r.locks.of(offset).Unlock()
	}
	for n, index := range indices {
		r.to.add(offset+int(index), uint32(values[n]))
	}
}

func (r countReceiver) PutCounts(offset, first int, counts []uint32) {
	const few = 4 // the values after a hard one are often hard too
	if r.locks != nil {
		r.locks.of(offset).Lock()
		defer r.locks.of(offset).Unlock()
	}
	for n := 0; n < len(counts); {
		n += r.to.addWhileEasy(offset+first+n, counts[n:])
		for end := min(n+few, len(counts)); n < end; n++ {
			r.to.add(offset+first+n, counts[n])
		}
	}
}
