package summary

import (
	"sync"

	"baberuth/core/base/work"
)

// offsetLocks guards sums that goroutines share. A call to Put takes the lock for its offset, so a
// statistic must always put any given value with the same offset.
type offsetLocks [lockCount]sync.Mutex

// lockCount is prime, so that evenly spaced offsets spread over all the locks.
const lockCount = 251

func (l *offsetLocks) of(offset int) *sync.Mutex { return &l[uint(offset)%uint(len(l))] }

// A tally and its observed value take 40 bytes, and the time would go in fetching those. So a value first adds to a
// word that packs them all, and that passes its sums on when one has reached its field's highest bit.
const (
	// Where the fields start, from the lowest bit.
	aboveAt, atLeastAt, sumAt, squaresAt, observedAt = 0, 9, 18, 32, 53
	// There are never more nulls above than at least at the observed value, so the first field needs no check.
	nearlyFull = 1<<(sumAt-1) | 1<<(squaresAt-1) | 1<<(observedAt-1)
	// Values below packedLimit, and their squares, fit any word that is not nearly full.
	packedLimit = 1 << 10
)

// Expect implements Summary. The goroutines share the sums, since a copy for each could exhaust memory.
func (s *Tallies) Expect(t *work.Task, _, _ int) func() Receiver {
	if s.packed == nil {
		s.packed = work.Make[uint64](t, len(s.Observed))
		for i, observed := range s.Observed {
			s.packed[i] = uint64(min(observed, packedLimit)) << observedAt
		}
	}
	receiver := &tallier{Tallies: s}
	return func() Receiver { return receiver }
}

// tallier is the receiver of a Tallies. All the goroutines use the same one.
type tallier struct {
	*Tallies
	locks offsetLocks
}

func (*tallier) Select(int, int) {}

func (s *tallier) Put(offset int, indices []uint32, values []float64) {
	lock := s.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	packed, values := s.packed, values[:len(indices)]
	for n, index := range indices {
		at, value := offset+int(index), uint64(int64(values[n]))
		if value >= packedLimit {
			s.addLarge(at, values[n])
			continue
		}
		// These compare by the sign bit of a difference, which avoids a branch that the CPU would often mispredict.
		shortfall := packed[at]>>observedAt - value
		packed[at] += shortfall>>63<<aboveAt | (shortfall-1)>>63<<atLeastAt | value<<sumAt | value*value<<squaresAt
		if packed[at]&nearlyFull != 0 {
			s.unpack(at)
		}
	}
}

func (s *Tallies) addLarge(at int, value float64) {
	tally := s.Sums[at*TallyFields:]
	tally[sumOfValues] += value
	tally[sumOfSquares] += float64(value * value)
	if value > s.Observed[at] {
		tally[nullsAbove]++
	}
	if value >= s.Observed[at] {
		tally[nullsAtLeast]++
	}
}

// unpack moves the sums in a word to its tally.
func (s *Tallies) unpack(at int) {
	word, tally := s.packed[at], s.Sums[at*TallyFields:]
	field := func(from, to int) float64 { return float64(int64(word & (1<<to - 1) >> from)) }
	tally[nullsAbove] += field(aboveAt, atLeastAt)
	tally[nullsAtLeast] += field(atLeastAt, sumAt)
	tally[sumOfValues] += field(sumAt, squaresAt)
	tally[sumOfSquares] += field(squaresAt, observedAt)
	s.packed[at] = word >> observedAt << observedAt
}

// Settle brings Sums up to date with the values that were put.
func (s *Tallies) Settle(t *work.Task) {
	for at := range s.packed {
		s.unpack(at)
		t.Spend(5)
	}
}
