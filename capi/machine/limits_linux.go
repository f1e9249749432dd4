package machine

import (
	"fmt"
	"io/fs"
	"iter"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// kilobyte is the unit of the sizes in /proc.
const kilobyte = 1024

// allowedCPUs counts the CPUs in the affinity mask now. It may have changed since Go read it.
func allowedCPUs() int {
	var allowed unix.CPUSet
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return runtime.NumCPU()
	}
	return allowed.Count()
}

// unusedMemory returns the bytes left under the tightest of the limits.
func unusedMemory() float64 {
	root := os.DirFS("/")
	return min(kilobyte*readNumber(root, "proc/meminfo", "MemAvailable:", math.Inf(1)), cgroupMemoryLeft(root),
		addressSpaceLeft(root))
}

// threadsLeft returns how many more threads the limits allow, up to the wanted number.
func threadsLeft(wanted int) int {
	// For each thread, glibc reserves address space for a malloc arena and a stack.
	const mallocArena, usualStack = 64 << 20, 8 << 20
	root, stack := os.DirFS("/"), softLimit(unix.RLIMIT_STACK)
	if math.IsInf(stack, 1) {
		stack = usualStack
	}
	left := min(float64(wanted), addressSpaceLeft(root)/(stack+mallocArena), cgroupThreadsLeft(root))
	// Counting the user's threads is slow, so first see whether the limit would leave enough even
	// if every thread on the system were the user's.
	if limit := softLimit(unix.RLIMIT_NPROC); limit-systemThreads(root) < left {
		left = min(left, limit-userThreads())
	}
	return int(max(0, left))
}

// softLimit returns a resource limit, or infinity if there is none.
func softLimit(resource int) float64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
		return math.Inf(1)
	}
	return float64(limit.Cur)
}

// addressSpaceLeft returns the bytes that are left under ulimit -v and ulimit -d.
func addressSpaceLeft(root fs.FS) float64 {
	const arenas = 128 << 20 // Go reserves address space in large pieces
	left := math.Inf(1)
	for resource, usage := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		if limit := softLimit(resource); !math.IsInf(limit, 1) {
			left = min(left, limit-kilobyte*readNumber(root, "proc/self/status", usage, 0)-arenas)
		}
	}
	return left
}

// systemThreads counts the threads of all users, which is far quicker than userThreads. The fourth
// field of /proc/loadavg is "running/total". If that cannot be read, the result is huge, so that
// the caller falls back on userThreads.
func systemThreads(root fs.FS) float64 {
	text, _ := fs.ReadFile(root, "proc/loadavg")
	_, afterRunning, _ := strings.Cut(string(text), "/")
	total := math.MaxInt32
	_, _ = fmt.Sscan(afterRunning, &total)
	return float64(total)
}

// userThreads counts the threads in all of this user's processes, which is what ulimit -u limits.
func userThreads() (threads float64) {
	processes, _ := os.ReadDir("/proc") // what cannot be seen cannot be counted
	user := uint32(os.Getuid())
	for _, process := range processes {
		var tasks unix.Stat_t
		if _, err := strconv.Atoi(process.Name()); err != nil {
			continue
		}
		if unix.Stat("/proc/"+process.Name()+"/task", &tasks) == nil && tasks.Uid == user {
			// A folder has two links, and one more for each subfolder: here, for each thread.
			threads += max(1, float64(tasks.Nlink)-2)
		}
	}
	return threads
}

// cgroups yields the folder of the process's control group for a controller, and then those of its
// ancestors, whose limits apply too. With each it yields whether the group is of cgroup version 1.
func cgroups(root fs.FS, controller string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		groups, _ := fs.ReadFile(root, "proc/self/cgroup") // with no file there is no limit
		for line := range strings.Lines(string(groups)) {
			// A line is "id:controller:path". The controller is empty in version 2.
			parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
			if len(parts) < 3 || parts[1] != "" && parts[1] != controller {
				continue
			}
			for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
				if !yield(path.Join("sys/fs/cgroup", parts[1], group), parts[1] != "") {
					return
				}
				if group == "/" {
					break
				}
			}
		}
	}
}

// cgroupMemoryLeft returns the least memory that is left in any of our control groups. Cached files
// count as free, since the kernel drops them when it needs the memory.
func cgroupMemoryLeft(root fs.FS) float64 {
	const unlimited = 1 << 60 // version 1 shows "no limit" as a number above this
	left := math.Inf(1)
	for folder, version1 := range cgroups(root, "memory") {
		limit, usage, stat, prefix := "/memory.max", "/memory.current", folder+"/memory.stat", ""
		if version1 {
			limit, usage, prefix = "/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_"
		}
		if most := readNumber(root, folder+limit, "", math.Inf(1)); most < unlimited {
			cached := readNumber(root, stat, prefix+"inactive_file ", 0) + readNumber(root, stat, prefix+"active_file ", 0)
			left = min(left, most-readNumber(root, folder+usage, "", 0)+cached)
		}
	}
	return left
}

// cgroupThreadsLeft returns how many more threads our control groups allow.
func cgroupThreadsLeft(root fs.FS) float64 {
	left := math.Inf(1)
	for folder := range cgroups(root, "pids") {
		left = min(left, readNumber(root, folder+"/pids.max", "", math.Inf(1))-readNumber(root, folder+"/pids.current", "",
			0))
	}
	return left
}

// readNumber returns the number that follows a label at the start of a line of a file, or the
// fallback if there is none. An empty label suits a file that holds just a number.
func readNumber(root fs.FS, file, label string, fallback float64) float64 {
	text, _ := fs.ReadFile(root, file) // a missing file has no such line
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, label); found {
			if value, err := strconv.ParseFloat(strings.TrimSuffix(strings.TrimSpace(rest), " kB"), 64); err == nil {
				return value
			}
		}
	}
	return fallback
}
