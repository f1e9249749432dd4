package work

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// spinTime is how long a goroutine busy-waits before it gives up its CPU. Waking a thread can take
// longer than a whole round of trades, so helpers spin between one loop and the next.
const spinTime = time.Millisecond

// helperGroup is the helper goroutines of one Run.
type helperGroup struct {
	current atomic.Pointer[sharedLoop] // the loop that was published last
	closing atomic.Bool                // set when Run ends, so that helpers stop spinning
	running sync.WaitGroup

	// mutex guards the fields below. It is also held to publish a loop and to exit, so that a
	// helper that publish has counted cannot exit without seeing the new loop.
	mutex sync.Mutex
	size  int // how many helpers are alive
	// maxSize caps size. It is lowered when the host grants fewer threads than were wanted, to
	// avoid asking again, which is slow.
	maxSize int
}

// sharedLoop is one call of Each, as the helpers see it. They join it when they get to it. The
// caller works too, and never waits for a helper that has not joined.
type sharedLoop struct {
	maxHelpers int // how many helpers may take part
	// do works through the loop's ranges. It is set to nil when the loop ends, which turns
	// late helpers away and lets the garbage collector free what the function refers to.
	do     atomic.Pointer[func(t *Task, worker int)]
	joined atomic.Int32 // how many helpers have come so far, which gives each its worker number
	busy   atomic.Int32 // how many are in the loop now
}

// publish makes a loop the current one, and starts more helpers if it needs them.
func (j *job) publish(loop *sharedLoop) {
	group := &j.helpers
	group.mutex.Lock()
	defer group.mutex.Unlock()
	group.current.Store(loop)
	wanted := min(loop.maxHelpers, group.maxSize) - group.size
	if wanted <= 0 {
		return
	}
	granted := j.host.Helpers.Reserve(wanted)
	group.size += granted
	if granted < wanted {
		group.maxSize = group.size
	}
	group.running.Add(granted)
	for range granted {
		go func() {
			defer group.running.Done()
			j.host.Helpers.Run(j.help)
		}()
	}
}

// help is the body of a helper. It joins one loop after another, until none follows in time.
func (j *job) help() {
	task := &Task{job: j, threads: 1}
	task.catchPanics(func() {
		for loop := j.helpers.next(nil); loop != nil; loop = j.helpers.next(loop) {
			loop.busy.Add(1)
			if worker, do := int(loop.joined.Add(1)), loop.do.Load(); worker <= loop.maxHelpers && do != nil {
				task.catchPanics(func() { (*do)(task, worker) })
			}
			loop.busy.Add(-1)
		}
	})
}

// next returns a loop that is newer than last, or nil if the helper should exit.
func (group *helperGroup) next(last *sharedLoop) *sharedLoop {
	// Spin only if every worker can have a CPU. Otherwise spinning would delay those with work.
	if last != nil && last.maxHelpers < runtime.GOMAXPROCS(0) {
		for start := time.Now(); !group.closing.Load() && time.Since(start) < spinTime; {
			if loop := group.current.Load(); loop != last {
				return loop
			}
		}
	}
	group.mutex.Lock()
	defer group.mutex.Unlock()
	if loop := group.current.Load(); loop != last {
		return loop
	}
	group.size--
	return nil
}

// endLoop closes a loop to new helpers and waits for those that are still in it. It spins at first,
// and then sleeps in short steps, between which it polls the host.
func (t *Task) endLoop(loop *sharedLoop) {
	loop.do.Store(nil)
	for start := time.Now(); loop.busy.Load() > 0; {
		if waited := time.Since(start); waited > spinTime {
			// Oversleep by at most an eighth of the wait so far, and by far less than pollInterval.
			time.Sleep(min(waited/8, pollInterval/10))
			t.catchPanics(t.poll)
		}
	}
}

// shutDown tells the helpers to exit, and waits until they have.
func (group *helperGroup) shutDown() {
	group.closing.Store(true)
	group.running.Wait()
}
