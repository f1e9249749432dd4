package machine

import (
	"math"
	"runtime"
	"testing"
)

func TestAHeapOfPointersIsCollectedOnlyForWhatDoesNotFit(t *testing.T) {
	collects := func(wanted float64) bool {
		before := metric("/gc/cycles/forced:gc-cycles")
		FreeMemory(wanted)
		return metric("/gc/cycles/forced:gc-cycles") > before
	}
	runtime.GC()
	if !collects(1 << 20) {
		t.Error("a small heap was not collected")
	}
	pointers := make([]*int, 4<<20)
	runtime.GC()
	if collects(16<<20) || !collects(math.Inf(1)) {
		t.Error("a heap of pointers must be collected for a claim that does not fit, and only then")
	}
	runtime.KeepAlive(pointers)
}
