package work_test

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

func codeOf(host work.Host, compute func(*work.Task)) fault.Code {
	_, err := work.Run(host, func(t *work.Task) {
		compute(t)
	})
	var failure *fault.Error
	if errors.As(err, &failure) {
		return failure.Code
	}
	return 0
}

func TestEachCoversEveryItemOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 7} {
		visits := make([]int, 1001)
		code := codeOf(work.Host{Threads: threads}, func(t *work.Task) {
			t.Each(len(visits), 10, func(_ *work.Task, _, low, high int) {
				for i := low; i < high; i++ {
					visits[i]++
				}
			})
		})
		if code != 0 || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Errorf("%d threads: code %d, visits %v", threads, code, visits)
		}
	}
}

// countedHelpers grants a limited number of helpers at each request. It counts the requests that it
// could not meet, and the helpers that are running.
type countedHelpers struct {
	most, refusals int
	running        atomic.Int32
}

func (h *countedHelpers) Reserve(wanted int) int {
	if wanted > h.most {
		h.refusals++
	}
	return min(wanted, h.most)
}

func (h *countedHelpers) Run(help func()) {
	h.running.Add(1)
	defer h.running.Add(-1)
	help()
}

func TestEachMakesDoWithFewerHelpersAndAsksOnce(t *testing.T) {
	for _, most := range []int{0, 2} {
		var done atomic.Int32
		helpers := &countedHelpers{most: most}
		code := codeOf(work.Host{Threads: 7, Helpers: helpers}, func(t *work.Task) {
			for range 100 {
				t.Each(10, 1, func(*work.Task, int, int, int) { done.Add(1) })
			}
		})
		if code != 0 || done.Load() != 1000 || helpers.refusals != 1 {
			t.Errorf("%d helpers: code %d, %d items, %d refusals", most, code, done.Load(), helpers.refusals)
		}
	}
}

func TestEachInARowKeepsWorkersApartAndLeavesNoneBehind(t *testing.T) {
	for _, threads := range []int{2, 7} {
		helpers := &countedHelpers{most: threads}
		host := work.Host{Threads: threads, Helpers: helpers}
		visits, want := make([]int, threads), 0 // the race detector watches these
		code := codeOf(host, func(t *work.Task) {
			for round := range 3000 {
				if round%300 == 0 {
					time.Sleep(3 * time.Millisecond) // so that the helpers leave
				}
				want += round % 9
				t.Limit(1+round%threads).Each(round%9, 1, func(_ *work.Task, worker, _, _ int) {
					visits[:1+round%threads][worker]++
					runtime.Gosched()
				})
			}
		})
		for _, count := range visits {
			want -= count
		}
		if code != 0 || want != 0 || helpers.running.Load() != 0 {
			t.Errorf("%d threads: code %d, %d items missed, %d workers left", threads, code, want, helpers.running.Load())
		}
	}
}

// spin works until it is stopped.
func spin(t *work.Task) {
	for {
		t.Spend(1)
	}
}

func TestPanicInAnyWorkerBecomesAnError(t *testing.T) {
	for failing := range 2 {
		code := codeOf(work.Host{Threads: 2}, func(t *work.Task) {
			t.Each(2, 1, func(t *work.Task, worker, _, _ int) {
				if worker == failing {
					panic("a bug")
				}
				spin(t)
			})
		})
		if code != fault.Internal {
			t.Errorf("worker %d: code %d", failing, code)
		}
	}
}

func TestPollStopsAndJoinsEveryWorker(t *testing.T) {
	helpers := &countedHelpers{most: 3}
	host := work.Host{Threads: 3, Poll: func(_, _ int64) bool { return false }, Helpers: helpers}
	code := codeOf(host, func(t *work.Task) { t.Each(3, 1, func(t *work.Task, _, _, _ int) { spin(t) }) })
	if code != fault.Interrupted || helpers.running.Load() != 0 {
		t.Errorf("code %d, %d workers left", code, helpers.running.Load())
	}
}

func TestAllocationsBeyondFreeMemoryAreRefused(t *testing.T) {
	host := work.Host{FreeMemory: func(float64) float64 { return 1e8 }}
	for n, want := range map[int]fault.Code{1e6: 0, 2e7: fault.TooLarge, 1 << 62: fault.TooLarge} {
		if code := codeOf(host, func(t *work.Task) { work.Make[uint64](t, n) }); code != want {
			t.Errorf("%d words: code %d, want %d", n, code, want)
		}
	}
}
