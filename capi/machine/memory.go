package machine

import (
	"runtime"
	"runtime/metrics"
)

// FreeMemory returns how many more bytes the process can safely use.
//
// It is asked before each large allocation, so it collects garbage first. That
// lets the allocation reuse dead memory, which keeps the peak low, and costs
// little because our large objects hold no pointers.
func FreeMemory() float64 {
	runtime.GC()
	reusable := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(reusable)
	return SpareMemory() + float64(reusable[0].Value.Uint64())
}

// SpareMemory is FreeMemory without what Go holds, and so without the wait for its collector.
func SpareMemory() float64 {
	// The host, and small allocations that are not checked, need some room too.
	const share, reserve = 0.95, 32 << 20
	return max(0, share*unusedMemory()-reserve)
}
