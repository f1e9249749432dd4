// Package machine finds out how many threads and how much memory the process may use.
package machine

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"go.uber.org/automaxprocs/maxprocs"

	"baberuth/core/fault"
)

// MaxThreads is the most that a call may ask for.
const MaxThreads = 1024

// cpus respects the affinity mask, which Go reads, and container quotas, which
// Go 1.24 does not. It is first called before the pool sets GOMAXPROCS.
var cpus = sync.OnceValue(func() int {
	if _, err := maxprocs.Set(); err != nil || os.Getenv("GOMAXPROCS") != "" {
		return runtime.GOMAXPROCS(0)
	}
	if runtime.GOMAXPROCS(0) > runtime.NumCPU() { // a quota above the affinity mask
		runtime.GOMAXPROCS(runtime.NumCPU())
	}
	return runtime.GOMAXPROCS(0)
})

// UsefulThreads caps what is asked for. Far more threads than CPUs gain nothing,
// and would keep the one that watches for Ctrl-C waiting for its turn.
func UsefulThreads() int { return max(8, 4*cpus()) }

// Threads returns the requested number of threads, or for 0 the default.
func Threads(requested int, environment func(string) string) (int, error) {
	available := cpus()
	if requested < 0 || requested > MaxThreads {
		return 0, fault.New(fault.Argument, "`threads` must be a whole number from 1 to %d, not %d", MaxThreads, requested)
	}
	if requested > 0 {
		return requested, nil
	}
	if text := environment("BABERUTH_THREADS"); text != "" {
		threads, err := strconv.Atoi(text)
		if err != nil || threads < 1 || threads > MaxThreads {
			return 0, fault.New(fault.Argument, "BABERUTH_THREADS must be a whole number from 1 to %d, not %q", MaxThreads, text)
		}
		return threads, nil
	}
	if limit := strings.ToLower(environment("_R_CHECK_LIMIT_CORES_")); limit != "" && limit != "false" {
		available = min(available, 2)
	}
	return min(available, allowedCPUs(), MaxThreads), nil
}
