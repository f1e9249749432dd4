package machine

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"go.uber.org/automaxprocs/maxprocs"

	"baberuth/core/base/fault"
)

// MaxThreads is the most that a call may ask for.
const MaxThreads = 1024

// rCheckThreads is the most that R CMD check lets a package use.
const rCheckThreads = 2

// cpus returns how many CPUs the process may use. It respects the affinity mask, which Go reads
// itself, and a container's CPU quota, which Go 1.24 does not. It reads the answer from GOMAXPROCS,
// so its first call must come before the pool changes that.
var cpus = sync.OnceValue(func() int {
	if _, err := maxprocs.Set(); err != nil || os.Getenv("GOMAXPROCS") != "" {
		return runtime.GOMAXPROCS(0)
	}
	if runtime.GOMAXPROCS(0) > runtime.NumCPU() { // the quota allows more CPUs than the affinity mask
		runtime.GOMAXPROCS(runtime.NumCPU())
	}
	return runtime.GOMAXPROCS(0)
})

// UsefulThreads returns the most threads that a call will run, however many it asks for. Far more
// threads than CPUs gain nothing, and would keep the thread that checks for Ctrl-C waiting for a
// CPU.
func UsefulThreads() int {
	const alwaysAllowed, perCPU = 8, 4
	return max(alwaysAllowed, perCPU*cpus())
}

// Threads checks and returns the requested number of threads. For 0 it returns the default, which
// is BABERUTH_THREADS if that is set, and otherwise the CPUs that the process may use. The
// environment function looks up a variable.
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
		available = min(available, rCheckThreads)
	}
	return min(available, allowedCPUs(), MaxThreads), nil
}
