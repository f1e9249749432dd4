package work

import "sync/atomic"

// Threads returns how many goroutines Each may use.
func (t *Task) Threads() int { return t.threads }

// Limit returns a view of the task, for the same goroutine, with no more than
// that many threads.
func (t *Task) Limit(threads int) *Task {
	return &Task{job: t.job, threads: max(1, min(threads, t.threads)), polls: t.polls}
}

// Grain returns how many items of the given cost, in nanoseconds, are worth
// handing to a thread at once.
func Grain(cost int) int { return max(1, 100_000/max(cost, 1)) }

// Each covers [0, n) with calls of body on ranges of at most grain items, and
// returns when all are done. Calls with the same worker, a number below
// Threads, never overlap. Where several workers run, their tasks have one
// thread each.
func (t *Task) Each(n, grain int, body func(t *Task, worker, low, high int)) {
	workers := min(t.threads, (n+grain-1)/grain)
	if workers <= 1 {
		for low := 0; low < n; low += grain {
			body(t, 0, low, min(low+grain, n))
		}
		return
	}
	var next atomic.Int64
	take := func(task *Task, worker int) {
		for t.job.failure.Load() == nil {
			low := int(next.Add(int64(grain))) - grain
			if low >= n {
				return
			}
			body(task, worker, low, min(low+grain, n))
		}
	}
	help := &offer{places: workers - 1}
	help.do.Store(&take)
	t.job.announce(help)
	t.guard(func() { take(t.Limit(1), 0) })
	t.withdraw(help)
	t.checkpoint()
}
