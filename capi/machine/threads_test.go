package machine

import "testing"

func TestThreads(t *testing.T) {
	cpus = func() int { return 64 }
	for _, c := range []struct {
		requested   int
		name, value string
		want        int // 0 for an error
	}{
		{0, "", "", min(64, allowedCPUs())},
		{0, "_R_CHECK_LIMIT_CORES_", "TRUE", min(2, allowedCPUs())},
		{0, "BABERUTH_THREADS", "5", 5},
		{3, "BABERUTH_THREADS", "5", 3},
		{0, "BABERUTH_THREADS", "many", 0},
		{-1, "", "", 0},
	} {
		got, err := Threads(c.requested, func(name string) string { return map[string]string{c.name: c.value}[name] })
		if got != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%+v: got %d, %v", c, got, err)
		}
	}
}
