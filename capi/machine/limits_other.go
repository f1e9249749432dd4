//go:build !linux

package machine

import (
	"math"
	"runtime"

	"github.com/pbnjay/memory"
)

func allowedCPUs() int { return runtime.NumCPU() }

func threadRoom(wanted int) int { return wanted }

// unusedMemory gives the installed memory, since these systems page or compress
// on demand and call little of it free.
func unusedMemory() float64 {
	if total := memory.TotalMemory(); total > 0 {
		return float64(total)
	}
	return math.Inf(1)
}
