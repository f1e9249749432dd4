//go:build linux

package machine

import (
	"io/fs"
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
	unused := min(1024*field(root, "proc/meminfo", "MemAvailable:", math.Inf(1)), cgroupRoom(root))
	for resource, usage := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur != unix.RLIM_INFINITY {
			const arenas = 128 << 20 // Go reserves address space in large pieces
			unused = min(unused, float64(limit.Cur)-1024*field(root, "proc/self/status", usage, 0)-arenas)
		}
	}
	return unused
}

// cgroupRoom returns the least room under the limits of our control group and
// those above it. Cached files count as room, since the kernel drops them.
func cgroupRoom(root fs.FS) float64 {
	room := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // with no file there is no limit
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && parts[1] != "memory" {
			continue
		}
		limit, usage, prefix := "memory.max", "memory.current", ""
		if parts[1] == "memory" {
			limit, usage, prefix = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			file := func(name string) string { return path.Join("sys/fs/cgroup", parts[1], group, name) }
			if most := field(root, file(limit), "", math.Inf(1)); most < 1<<60 {
				cached := field(root, file("memory.stat"), prefix+"inactive_file ", 0) + field(root, file("memory.stat"), prefix+"active_file ", 0)
				room = min(room, most-field(root, file(usage), "", 0)+cached)
			}
			if group == "/" {
				break
			}
		}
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
