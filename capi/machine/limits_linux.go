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

// allowedCPUs follows changes to the affinity mask after loading.
func allowedCPUs() int {
	var allowed unix.CPUSet
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return runtime.NumCPU()
	}
	return allowed.Count()
}

func unusedMemory() float64 {
	root := os.DirFS("/")
	return min(1024*field(root, "proc/meminfo", "MemAvailable:", math.Inf(1)), cgroupRoom(root), addressRoom(root))
}

// threadRoom returns how many more threads the limits allow, up to those wanted.
func threadRoom(wanted int) int {
	const mallocArena, usualStack = 64 << 20, 8 << 20 // glibc reserves both for each thread
	root, stack := os.DirFS("/"), softLimit(unix.RLIMIT_STACK)
	if math.IsInf(stack, 1) {
		stack = usualStack
	}
	room := min(float64(wanted), addressRoom(root)/(stack+mallocArena), cgroupThreadRoom(root))
	if limit := softLimit(unix.RLIMIT_NPROC); limit-systemThreads(root) < room {
		room = min(room, limit-userThreads())
	}
	return int(max(0, room))
}

func softLimit(resource int) float64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
		return math.Inf(1)
	}
	return float64(limit.Cur)
}

// addressRoom returns the bytes that are left under ulimit -v and ulimit -d.
func addressRoom(root fs.FS) float64 {
	const arenas = 128 << 20 // Go reserves address space in large pieces
	room := math.Inf(1)
	for resource, usage := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		if limit := softLimit(resource); !math.IsInf(limit, 1) {
			room = min(room, limit-1024*field(root, "proc/self/status", usage, 0)-arenas)
		}
	}
	return room
}

// systemThreads counts everyone's threads, which is far quicker than userThreads.
func systemThreads(root fs.FS) float64 {
	text, _ := fs.ReadFile(root, "proc/loadavg") // without it, the slow count is made
	_, afterRunning, _ := strings.Cut(string(text), "/")
	total := math.MaxInt32
	_, _ = fmt.Sscan(afterRunning, &total)
	return float64(total)
}

// userThreads counts what ulimit -u limits.
func userThreads() (threads float64) {
	processes, _ := os.ReadDir("/proc") // what cannot be seen cannot be counted
	user := uint32(os.Getuid())
	for _, process := range processes {
		var tasks unix.Stat_t
		if _, err := strconv.Atoi(process.Name()); err != nil {
			continue
		}
		if unix.Stat("/proc/"+process.Name()+"/task", &tasks) == nil && tasks.Uid == user {
			threads += max(1, float64(tasks.Nlink)-2) // the folder has a link from each thread's
		}
	}
	return threads
}

// cgroups yields the folders of our control group and those above it, and whether
// each is of version 1.
func cgroups(root fs.FS, controller string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		groups, _ := fs.ReadFile(root, "proc/self/cgroup") // with no file there is no limit
		for line := range strings.Lines(string(groups)) {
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

// cgroupRoom returns the least memory left in any of our control groups. Cached
// files count as room, since the kernel drops them.
func cgroupRoom(root fs.FS) float64 {
	room := math.Inf(1)
	for folder, version1 := range cgroups(root, "memory") {
		limit, usage, stat, prefix := "/memory.max", "/memory.current", folder+"/memory.stat", ""
		if version1 {
			limit, usage, prefix = "/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_"
		}
		if most := field(root, folder+limit, "", math.Inf(1)); most < 1<<60 {
			cached := field(root, stat, prefix+"inactive_file ", 0) + field(root, stat, prefix+"active_file ", 0)
			room = min(room, most-field(root, folder+usage, "", 0)+cached)
		}
	}
	return room
}

func cgroupThreadRoom(root fs.FS) float64 {
	room := math.Inf(1)
	for folder := range cgroups(root, "pids") {
		room = min(room, field(root, folder+"/pids.max", "", math.Inf(1))-field(root, folder+"/pids.current", "", 0))
	}
	return room
}

// field returns the number after the label that starts a line of a file.
func field(root fs.FS, file, label string, fallback float64) float64 {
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
