//go:build !linux

package machine

import (
	"math"
	"runtime"

	"github.com/pbnjay/memory"
)

func allowedCPUs() int { return runtime.NumCPU() }

func threadsLeft(wanted int) int { return wanted }

// unusedMemory returns the installed memory. These systems swap or compress memory on demand, and
// report little of it as free even when much could be used.
func unusedMemory() float64 {
	if total := memory.TotalMemory(); total > 0 {
		return float64(total)
	}
	return math.Inf(1)
}
