package machine

import (
	"runtime"
	"sync"
)

// runtimeThreads is about how many threads Go keeps beside the pool's.
const runtimeThreads = 6

// Pool rations threads among all the calls in a process.
//
// Go aborts the process if it cannot start a thread. It never ends one, and needs
// at most one for each helper and one for each of its processors (GOMAXPROCS). So
// the pool raises those two numbers only as work asks for them and limits allow,
// and has Go start the threads at once, while the room is there.
type Pool struct {
	shield  func()
	room    func(wanted int) int
	mutex   sync.Mutex // guards the fields below
	calls   int
	hired   int
	helpers int // how many can be hired at once
	procs   int
}

// NewPool returns a pool that calls shield on each thread before it works.
func NewPool(shield func()) *Pool { return &Pool{shield: shield, room: threadRoom} }

// Enter counts a call, which brings its own thread, until Leave.
func (p *Pool) Enter() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.calls++
	p.grow(p.hired)
}

// Leave ends what Enter began.
func (p *Pool) Leave() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.calls--
}

// Hire returns how many of the wanted helpers may start. Each must call Employ.
func (p *Pool) Hire(wanted int) int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.grow(p.hired + wanted)
	granted := min(wanted, p.helpers-p.hired)
	p.hired += granted
	return granted
}

// Employ runs a helper on a thread of its own.
func (p *Pool) Employ(help func()) {
	p.onShieldedThread(help)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.hired--
}

func (p *Pool) onShieldedThread(do func()) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	p.shield()
	do()
}

// procsFor gives one to each call and helper, and one to the garbage collector.
func (p *Pool) procsFor(helpers int) int { return max(p.procs, min(cpus(), p.calls+helpers+1)) }

// grow gets ready for that many helpers, or as many as fit.
func (p *Pool) grow(helpers int) {
	helpers = max(helpers, p.helpers)
	had, wanted := p.helpers+p.procs, helpers+p.procsFor(helpers)
	if wanted == had {
		return
	}
	// The user's data need the room more than threads do.
	const share = 3
	ours := had + runtimeThreads
	allowed := max((ours+p.room(share*(wanted+runtimeThreads)))/share-runtimeThreads, had, 1)
	for helpers > p.helpers && helpers+p.procsFor(helpers) > allowed {
		helpers--
	}
	p.helpers, p.procs = helpers, min(p.procsFor(helpers), allowed-helpers)
	if p.helpers+p.procs > had {
		runtime.GOMAXPROCS(p.procs)
		p.startThreads(p.helpers + p.procs - p.hired)
	}
}

// startThreads holds that many threads at once, so that Go starts those it lacks.
func (p *Pool) startThreads(count int) {
	var started, finished sync.WaitGroup
	started.Add(count)
	finished.Add(count)
	for range count {
		go func() {
			defer finished.Done()
			p.onShieldedThread(func() {
				started.Done()
				started.Wait()
			})
		}()
	}
	finished.Wait()
}
