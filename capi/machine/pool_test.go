package machine

import (
	"runtime"
	"sync/atomic"
	"testing"
)

func TestPoolGrowsWithTheWorkAndWithinItsShare(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	cpus = func() int { return 48 }
	for _, c := range []struct{ limit, helpers, procs int }{
		{1000, 47, 48}, {96, 12, 14}, {30, 1, 3}, {24, 0, 2}, {0, 0, 1},
	} {
		var started atomic.Int32
		p := NewPool(func() { started.Add(1) })
		p.threadsLeft = func(wanted int) int { return min(wanted, max(0, c.limit-runtimeThreads-p.helpers-p.procs)) }
		p.Enter()
		if got := int(started.Load()); got != min(2, c.procs) {
			t.Errorf("%+v: a call alone started %d threads", c, got)
		}
		if reserved := p.Reserve(47); reserved != c.helpers || runtime.GOMAXPROCS(0) != c.procs {
			t.Errorf("%+v: %d helpers on %d processors", c, reserved, runtime.GOMAXPROCS(0))
		}
		if c.limit < 1000 && p.Reserve(1) != 0 {
			t.Errorf("%+v: a second call got a helper beyond the share", c)
		}
		for range c.helpers {
			p.Run(func() {})
		}
		if reserved := p.Reserve(47); reserved != c.helpers {
			t.Errorf("%+v: %d helpers came back", c, reserved)
		}
	}
}
