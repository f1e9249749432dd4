package work

import (
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"baberuth/core/base/fault"
)

const (
	// checkpointCost is how much work a task does between checks for a stop: about half a
	// millisecond.
	checkpointCost = 1 << 19
	// pollInterval is the least time between two calls of Host.Poll.
	pollInterval = 50 * time.Millisecond
)

// Host is what the caller of a computation provides. The zero value means one
// thread, no interruption and no limit on memory.
type Host struct {
	// Threads is the most goroutines that may work at once, including the caller of Run.
	Threads int
	// Poll is called now and then, on the goroutine that called Run, with the
	// progress so far; total is 0 while unknown. It returns false to stop.
	Poll func(done, total int64) bool
	// FreeMemory returns how many more bytes the process may use. Once it knows that the wanted
	// bytes are free, it may return early with an underestimate.
	FreeMemory func(wanted float64) float64
	// SpareMemory returns a lower bound on FreeMemory, and is much faster.
	SpareMemory func() float64
	// AdviseLarge is told of each large allocation, before it is written.
	AdviseLarge func(start unsafe.Pointer, bytes int)
	// Helpers, unless nil, limits the goroutines that Run starts.
	Helpers Helpers
}

// Helpers provides threads for helper goroutines. The process's limits may allow fewer than
// Host.Threads asks for.
type Helpers interface {
	// Reserve sets aside threads for up to the wanted number of helpers, and returns how many.
	Reserve(wanted int) int
	// Run calls help on the calling goroutine, and then gives back one reserved thread.
	Run(help func())
}

// unlimitedHelpers grants every request. It serves when the host sets no Helpers.
type unlimitedHelpers struct{}

func (unlimitedHelpers) Reserve(wanted int) int { return wanted }
func (unlimitedHelpers) Run(help func())        { help() }

// job is the state that the goroutines of one Run share.
type job struct {
	host        Host
	done, total atomic.Int64          // the progress, for Host.Poll
	failure     atomic.Pointer[error] // the first error; once it is set, every task stops
	lastPoll    time.Time
	helpers     helperGroup
	rewordings  []func(string) string // see InPart and Within
	mutex       sync.Mutex            // guards the fields below
	notices     []fault.Notice
	unchecked   float64 // the bytes claimed since the host was last asked
}

// Task is one goroutine's view of a running computation.
type Task struct {
	job     *job
	threads int
	polls   bool     // whether this is the goroutine that called Run, which alone may poll the host
	spent   int      // the cost since the last checkpoint
	_       [96]byte // pads a Task to 128 bytes, so that two workers never write to one cache line
}

// unwind is the panic that carries a stopped goroutine back to Run or Each, so
// that inner loops need no error returns.
type unwind struct{ cause error }

// Run calls compute and returns its notices and its first error. When it
// returns, every goroutine that it started has finished.
func Run(host Host, compute func(*Task)) ([]fault.Notice, error) {
	if host.Helpers == nil {
		host.Helpers = unlimitedHelpers{}
	}
	task := &Task{job: &job{host: host, lastPoll: time.Now()}, threads: max(host.Threads, 1), polls: true}
	task.job.helpers.maxSize = task.threads
	task.catchPanics(func() { compute(task) })
	task.job.helpers.shutDown()
	if failure := task.job.failure.Load(); failure != nil {
		return nil, *failure
	}
	return task.job.notices, nil
}

// Succeeds reports whether a quick check passes, without failing any other computation.
func Succeeds(check func(*Task)) bool {
	_, err := Run(Host{}, check)
	return err == nil
}

// catchPanics calls compute and recovers from any panic in it. A panic other than unwind becomes
// the computation's error.
func (t *Task) catchPanics(compute func()) {
	// A bad address normally ends the process. Make it a panic instead, because the host's buffer
	// may be a memory-mapped file that has since been truncated.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if _, atAddress := cause.(interface{ Addr() uintptr }); atAddress {
			t.job.stop(fault.New(fault.Argument, "the memory of an input or output cannot be reached; "+
				"if it maps a file, that may have been cut short, and otherwise please report this"))
		} else if _, stopped := cause.(unwind); cause != nil && !stopped {
			t.job.stop(fault.New(fault.Internal, "internal error in baberuth, please report it: %v", cause))
		}
	}()
	compute()
}

// stop records err as the reason to stop, unless there is one already.
func (j *job) stop(err error) { j.failure.CompareAndSwap(nil, &err) }

// Fail ends the whole computation with an error for the user. It does not return.
func (t *Task) Fail(code fault.Code, format string, args ...any) {
	err := fault.New(code, "%s", t.job.word(format, args...))
	t.job.stop(err)
	panic(unwind{cause: err})
}

// Spend records about that many nanoseconds of work. Every loop that can run
// long calls it; it does not return once the computation has been stopped.
func (t *Task) Spend(cost int) {
	t.spent += cost
	if t.spent >= checkpointCost {
		t.checkpoint()
	}
}

// checkpoint polls the host if that is due, and unwinds if the computation has been stopped.
func (t *Task) checkpoint() {
	t.spent = 0
	t.poll()
	if failure := t.job.failure.Load(); failure != nil {
		panic(unwind{cause: *failure})
	}
}

// poll reports the progress to the host and asks whether to go on, at most once in pollInterval.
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

// Expect resets the progress to 0 out of the given total.
func (t *Task) Expect(total int) {
	t.job.done.Store(0)
	t.job.total.Store(int64(total))
}

// Advance adds to the progress that the host is shown.
func (t *Task) Advance(done int) { t.job.done.Add(int64(done)) }
