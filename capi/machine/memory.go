package machine

import (
	"runtime"
	"runtime/metrics"
)

// FreeMemory returns how many more bytes the process can safely use.
//
// It is asked before each large allocation, and collects garbage first. That lets
// the allocation reuse dead memory, which keeps the peak low, and costs little
// while our large objects hold no pointers. A heap full of pointers, as from many
// strata, is left to Go's own pacing unless the bytes that are wanted do not fit.
func FreeMemory(wanted float64) float64 {
	const fewPointers = 2 << 20
	if metric("/gc/scan/heap:bytes") > max(fewPointers, wanted/16) {
		if free := freeWithoutCollecting(); free >= wanted {
			return free
		}
	}
	runtime.GC()
	return freeWithoutCollecting()
}

func freeWithoutCollecting() float64 {
	return max(0, SpareMemory()+metric("/memory/classes/heap/free:bytes"))
}

func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}

// SpareMemory is FreeMemory without what Go holds, and so without the wait for its collector.
// It is negative once the reserve has been broken into.
func SpareMemory() float64 {
	// The host, and small allocations that are not checked, need some room too.
	const share, reserve = 0.95, 32 << 20
	return share*unusedMemory() - reserve
}
