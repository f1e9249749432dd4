package machine

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupMemoryLeft(t *testing.T) {
	for want, files := range map[float64]map[string]string{
		math.Inf(1): {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		750: {
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max": "1000\n", "sys/fs/cgroup/job/memory.current": "400\n",
			"sys/fs/cgroup/job/memory.stat": "anon 250\ninactive_file 100\nactive_file 50\n",
		},
		300: {
			"proc/self/cgroup":                           "3:cpu:/\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "500\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "200\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupMemoryLeft(root); got != want {
			t.Errorf("got %g, want %g", got, want)
		}
	}
}

func TestThreadCounts(t *testing.T) {
	root := fstest.MapFS{
		"proc/loadavg":                        {Data: []byte("0.16 0.65 0.74 2/116 24303\n")},
		"proc/self/cgroup":                    {Data: []byte("0::/job/step\n")},
		"sys/fs/cgroup/job/step/pids.max":     {Data: []byte("max\n")},
		"sys/fs/cgroup/job/step/pids.current": {Data: []byte("3\n")},
		"sys/fs/cgroup/job/pids.max":          {Data: []byte("100\n")},
		"sys/fs/cgroup/job/pids.current":      {Data: []byte("40\n")},
	}
	if left, total := cgroupThreadsLeft(root), systemThreads(root); left != 60 || total != 116 {
		t.Errorf("%g threads left, and %g running", left, total)
	}
}
