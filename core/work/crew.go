package work

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a goroutine watches for news before it sleeps or ends.
// Waking a thread can take longer than a round, so helpers stay from one to the next.
const patience = time.Millisecond

// crew is the goroutines that help the caller of Run.
type crew struct {
	offered   atomic.Pointer[offer]
	dismissed atomic.Bool
	running   sync.WaitGroup
	mutex     sync.Mutex // a helper must not leave unseen while an offer counts on it
	size      int
	most      int // lowered when the host runs out of threads, which it is slow to find out
}

// offer is work for some helpers. Nobody waits for one that has not begun.
type offer struct {
	places       int
	do           atomic.Pointer[func(t *Task, worker int)] // withdrawn at the end, to free what it holds
	joined, busy atomic.Int32
}

// announce replaces the offer, and starts the helpers that are lacking.
func (j *job) announce(o *offer) {
	c := &j.crew
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.offered.Store(o)
	wanted := min(o.places, c.most) - c.size
	if wanted <= 0 {
		return
	}
	hired := j.host.Helpers.Hire(wanted)
	if c.size += hired; hired < wanted {
		c.most = c.size
	}
	c.running.Add(hired)
	for range hired {
		go func() {
			defer c.running.Done()
			j.host.Helpers.Employ(j.help)
		}()
	}
}

func (j *job) help() {
	task := &Task{job: j, threads: 1}
	task.guard(func() {
		for o := j.crew.next(nil); o != nil; o = j.crew.next(o) {
			o.busy.Add(1)
			if worker, do := int(o.joined.Add(1)), o.do.Load(); worker <= o.places && do != nil {
				task.guard(func() { (*do)(task, worker) })
			}
			o.busy.Add(-1)
		}
	})
}

// next returns the offer after the last, or nil when the helper is to leave.
func (c *crew) next(last *offer) *offer {
	// Where threads outnumber CPUs, watching would hold up those with work.
	if last != nil && last.places < runtime.GOMAXPROCS(0) {
		for start := time.Now(); !c.dismissed.Load() && time.Since(start) < patience; {
			if o := c.offered.Load(); o != last {
				return o
			}
		}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if o := c.offered.Load(); o != last {
		return o
	}
	c.size--
	return nil
}

// withdraw keeps polling the host until no helper is at work on the offer.
func (t *Task) withdraw(o *offer) {
	o.do.Store(nil)
	for start := time.Now(); o.busy.Load() > 0; {
		if waited := time.Since(start); waited > patience {
			time.Sleep(min(waited/8, pollInterval/10))
			t.guard(t.poll)
		}
	}
}

func (c *crew) dismiss() {
	c.dismissed.Store(true)
	c.running.Wait()
}
