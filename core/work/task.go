// Package work runs long computations so that they can be interrupted, watched,
// spread over threads and refused memory, and so that no panic escapes.
package work

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"baberuth/core/fault"
)

const (
	// checkpointCost is the work between checks for a stop, in units of about a nanosecond.
	checkpointCost = 1 << 19
	pollInterval   = 50 * time.Millisecond
)

// Host is what the caller of a computation provides. The zero value means one
// thread, no interruption and no limit on memory.
type Host struct {
	Threads int
	// Poll is called now and then, on the goroutine that called Run, with the
	// progress so far; total is 0 while unknown. It returns false to stop.
	Poll func(done, total int64) bool
	// FreeMemory returns how many more bytes the process may use. It need look no
	// harder once it has found those that are wanted.
	FreeMemory func(wanted float64) float64
	// SpareMemory is a quick lower bound on FreeMemory.
	SpareMemory func() float64
	// AdviseLarge is told of each large allocation, before it is written.
	AdviseLarge func(start unsafe.Pointer, bytes int)
	// Helpers, unless nil, rations the goroutines that Run starts.
	Helpers Helpers
}

// Helpers stands for the host's threads, of which there may be fewer than Host.Threads.
type Helpers interface {
	// Hire returns how many of the wanted helpers may start.
	Hire(wanted int) int
	// Employ runs one helper that was hired, on the calling goroutine.
	Employ(help func())
}

type unrationed struct{}

func (unrationed) Hire(wanted int) int { return wanted }
func (unrationed) Employ(help func())  { help() }

// job is the state that the goroutines of one Run share.
type job struct {
	host        Host
	done, total atomic.Int64
	failure     atomic.Pointer[error]
	lastPoll    time.Time
	crew        crew
	mutex       sync.Mutex // guards the fields below
	notices     []fault.Notice
	unchecked   float64
}

// Task is one goroutine's view of a running computation.
type Task struct {
	job     *job
	threads int
	polls   bool
	spent   int
	_       [96]byte // keeps the counters of two workers off one cache line
}

// unwind is the panic that carries a stopped goroutine back to Run or Each, so
// that inner loops need no error returns.
type unwind struct{}

// Run calls compute and returns its notices and its first error. When it
// returns, every goroutine that it started has finished.
func Run(host Host, compute func(*Task) error) ([]fault.Notice, error) {
	if host.Helpers == nil {
		host.Helpers = unrationed{}
	}
	task := &Task{job: &job{host: host, lastPoll: time.Now()}, threads: max(host.Threads, 1), polls: true}
	task.job.crew.most = task.threads
	task.guard(func() {
		task.Require(compute(task))
	})
	task.job.crew.dismiss()
	if failure := task.job.failure.Load(); failure != nil {
		return nil, *failure
	}
	return task.job.notices, nil
}

func (t *Task) guard(compute func()) {
	// The host's buffer may be a mapped file that has since been cut short.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if _, atAddress := cause.(interface{ Addr() uintptr }); atAddress {
			t.job.stop(fault.New(fault.Argument, "the memory of an input or output cannot be reached; "+
				"if it maps a file, that may have been cut short, and otherwise please report this"))
		} else if cause != nil && cause != (unwind{}) {
			t.job.stop(fault.New(fault.Internal, "internal error in baberuth, please report it: %v", cause))
		}
	}()
	compute()
}

func (j *job) stop(err error) { j.failure.CompareAndSwap(nil, &err) }

// Fail ends the whole computation with err. It does not return.
func (t *Task) Fail(err error) {
	t.job.stop(err)
	panic(unwind{})
}

// Require fails the computation on an error.
func (t *Task) Require(err error) {
	if err != nil {
		t.Fail(err)
	}
}

// Must turns a result and an error into a function that fails the task on the error.
func Must[T any](value T, err error) func(*Task) T {
	return func(t *Task) T {
		t.Require(err)
		return value
	}
}

// Spend records about that many nanoseconds of work. Every loop that can run
// long calls it; it does not return once the computation has been stopped.
func (t *Task) Spend(cost int) {
	if t.spent += cost; t.spent >= checkpointCost {
		t.checkpoint()
	}
}

func (t *Task) checkpoint() {
	t.spent = 0
	t.poll()
	if t.job.failure.Load() != nil {
		panic(unwind{})
	}
}

func (t *Task) poll() {
	j := t.job
	if !t.polls || j.host.Poll == nil || time.Since(j.lastPoll) < pollInterval || j.failure.Load() != nil {
		return
	}
	if !j.host.Poll(j.done.Load(), j.total.Load()) {
		j.stop(fault.New(fault.Interrupted, "interrupted"))
	}
	j.lastPoll = time.Now()
}

// Expect starts to measure progress against that total.
func (t *Task) Expect(total int) {
	t.job.done.Store(0)
	t.job.total.Store(int64(total))
}

// Advance records progress towards the expected total.
func (t *Task) Advance(done int) { t.job.done.Add(int64(done)) }

// Notify records a notice for the user.
func (t *Task) Notify(topic fault.Topic, format string, args ...any) {
	t.job.mutex.Lock()
	defer t.job.mutex.Unlock()
	t.job.notices = append(t.job.notices, fault.Notice{Topic: topic, Message: fmt.Sprintf(format, args...)})
}
