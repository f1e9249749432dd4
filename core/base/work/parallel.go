package work

import "sync/atomic"

// Threads returns how many goroutines Each may use.
func (t *Task) Threads() int { return t.threads }

// Limit returns a task for the same goroutine and computation that uses at most that many threads.
func (t *Task) Limit(threads int) *Task {
	return &Task{job: t.job, threads: max(1, min(threads, t.threads)), polls: t.polls}
}

// grainCost is roughly the least work, in nanoseconds, that is worth handing to a thread.
const grainCost = 100_000

// Grain returns a grain for Each, given the cost of one item in nanoseconds.
func Grain(cost int) int { return max(1, grainCost/max(cost, 1)) }

// Each splits [0, n) into ranges of at most grain items, calls body on each range [low, high) in
// parallel, and returns when all are done.
//
// The worker is a number below Threads. Calls with the same worker never run at the same time, so
// body may use it to pick a scratch buffer. Body must use the task that it is given. When there are
// several workers, those tasks have one thread each, so a nested Each runs serially.
func (t *Task) Each(n, grain int, body func(t *Task, worker, low, high int)) {
	workers := min(t.threads, (n+grain-1)/grain)
	if workers <= 1 {
		for low := 0; low < n; low += grain {
			body(t, 0, low, min(low+grain, n))
		}
		return
	}
	var next atomic.Int64
	runRanges := func(task *Task, worker int) {
		for t.job.failure.Load() == nil {
			low := int(next.Add(int64(grain))) - grain
			if low >= n {
				return
			}
			body(task, worker, low, min(low+grain, n))
		}
	}
	loop := &sharedLoop{maxHelpers: workers - 1}
	loop.do.Store(&runRanges)
	t.job.publish(loop)
	t.catchPanics(func() { runRanges(t.Limit(1), 0) })
	t.endLoop(loop)
	t.checkpoint()
}
