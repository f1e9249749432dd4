package machine

import (
	"runtime"
	"sync"
)

// runtimeThreads is about how many threads Go's runtime keeps in addition to the pool's.
const runtimeThreads = 6

// Pool shares a limited number of threads among all the calls in a process. It implements
// work.Helpers.
//
// Go aborts the process if it cannot start a thread. It never ends a thread, and needs at most one
// for each helper and one for each of its processors (GOMAXPROCS). So the pool raises those two
// numbers only when work asks for more and the process's limits allow it. It then makes Go start
// the threads at once, before something else uses up what the limits allow.
type Pool struct {
	blockSignals func()               // keeps the host's signals away from the calling thread
	threadsLeft  func(wanted int) int // the function threadsLeft, except in tests
	mutex        sync.Mutex           // guards the fields below
	calls        int                  // how many calls into the library are running
	reserved     int                  // how many helpers are reserved or running
	helpers      int                  // how many helpers there are threads for
	procs        int                  // the value of GOMAXPROCS
}

// NewPool returns a pool that calls blockSignals on each thread before the thread does any work.
func NewPool(blockSignals func()) *Pool {
	return &Pool{blockSignals: blockSignals, threadsLeft: threadsLeft}
}

// Enter registers a call into the library, until Leave. The call runs on the host's thread, so it
// needs a processor but no helper.
func (p *Pool) Enter() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.calls++
	p.grow(p.reserved)
}

// Leave ends what Enter began.
func (p *Pool) Leave() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.calls--
}

// Reserve sets aside threads for up to the wanted number of helpers, and returns how many. The
// caller must call Run once for each.
func (p *Pool) Reserve(wanted int) int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.grow(p.reserved + wanted)
	granted := min(wanted, p.helpers-p.reserved)
	p.reserved += granted
	return granted
}

// Run calls help with the calling goroutine locked to its thread, and then gives back one reserved
// thread.
func (p *Pool) Run(help func()) {
	p.withSignalsBlocked(help)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.reserved--
}

func (p *Pool) withSignalsBlocked(do func()) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	p.blockSignals()
	do()
}

// procsFor returns the GOMAXPROCS for that many helpers: one for each call and each helper and one
// for the garbage collector, up to the number of CPUs. It never goes down.
func (p *Pool) procsFor(helpers int) int { return max(p.procs, min(cpus(), p.calls+helpers+1)) }

// grow starts the threads for that many helpers, or for as many as the limits allow.
func (p *Pool) grow(helpers int) {
	helpers = max(helpers, p.helpers)
	had, wanted := p.helpers+p.procs, helpers+p.procsFor(helpers)
	if wanted == had {
		return
	}
	// Threads count against the same limits as the user's data, which matter more. So we take at
	// most a third of the threads that would fit if we had none. There is no need to look for more
	// than three times as many as we want.
	const limitDivisor = 3
	ours := had + runtimeThreads
	allowed := max((ours+p.threadsLeft(limitDivisor*(wanted+runtimeThreads)))/limitDivisor-runtimeThreads, had, 1)
	for helpers > p.helpers && helpers+p.procsFor(helpers) > allowed {
		helpers--
	}
	p.helpers, p.procs = helpers, min(p.procsFor(helpers), allowed-helpers)
	if p.helpers+p.procs > had {
		runtime.GOMAXPROCS(p.procs)
		p.startThreads(p.helpers + p.procs - p.reserved)
	}
}

// startThreads occupies that many threads at the same time, which forces Go to start any that it
// does not have yet.
func (p *Pool) startThreads(count int) {
	var started, finished sync.WaitGroup
	started.Add(count)
	finished.Add(count)
	for range count {
		go func() {
			defer finished.Done()
			p.withSignalsBlocked(func() {
				started.Done()
				started.Wait()
			})
		}()
	}
	finished.Wait()
}
