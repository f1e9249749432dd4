package machine

import (
	"runtime"
	"runtime/metrics"
)

// FreeMemory returns how many more bytes the process can safely use.
//
// It is called before each large allocation, and normally collects garbage first. The allocation
// can then reuse dead memory, which keeps the peak low. A collection is cheap as long as the heap
// holds few pointers, and our large objects hold none. But many strata, for example, do fill the
// heap with pointers. Such a heap is collected here only if the wanted bytes would not fit
// otherwise.
func FreeMemory(wanted float64) float64 {
	// A collection counts as cheap if it scans few bytes, or few for the size of the allocation.
	// Both thresholds are rough.
	const cheapScanBytes, wantedPerScannedByte = 2 << 20, 16
	if metric("/gc/scan/heap:bytes") > max(cheapScanBytes, wanted/wantedPerScannedByte) {
		if free := freeWithoutCollecting(); free >= wanted {
			return free
		}
	}
	runtime.GC()
	return freeWithoutCollecting()
}

// freeWithoutCollecting adds the free part of Go's heap to SpareMemory.
func freeWithoutCollecting() float64 {
	return max(0, SpareMemory()+metric("/memory/classes/heap/free:bytes"))
}

func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}

// SpareMemory is a lower bound on FreeMemory. It leaves out the free part of Go's heap, and so need
// not wait for the garbage collector. It is negative if less than the safety margin is left.
func SpareMemory() float64 {
	// Leave a safety margin for the host, and for small allocations that are not checked.
	const share, reserve = 0.95, 32 << 20
	return share*unusedMemory() - reserve
}
