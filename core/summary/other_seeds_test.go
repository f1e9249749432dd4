package summary_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

func TestAVerdictIsDoubtedOnlyNearTheLevel(t *testing.T) {
	for _, c := range []struct {
		nulls, above int
		doubt        string
	}{
		{999, 0, ""}, {999, 25, ""}, {999, 40, "n = 9999 should settle it"}, {999, 49, "n = 99999 or more"},
		{999, 60, "n = 9999 should settle it"}, {999, 80, ""}, {9999, 400, ""}, {9, 0, "n = 9 is too few"}, {9, 4, ""},
	} {
		simulated := make([]float64, c.nulls)
		for n := range simulated {
			simulated[n] = float64(n)
		}
		observed := float64(c.nulls-c.above) - 0.5
		note := summary.Compare(fixture.Task(t, 1), statistics.Statistic{}, observed, simulated, nil, summary.Greater).Note
		if _, doubt, _ := strings.Cut(note, "; "); !strings.Contains(doubt, c.doubt) || c.doubt == "" && doubt != "" {
			t.Errorf("%d of %d: %s", c.above, c.nulls, note)
		}
	}
}

// familyOf draws the p-values of 400 tests, of which 40 have that chance of an extreme null and the others one of 1/2.
func familyOf(task *work.Task, r *rand.Rand, nulls int, chance float64) (f summary.Family, found int) {
	f = summary.Family{Adjust: summary.NoAdjustment, Nulls: nulls, Rows: work.UpTo[uint32](task, 400)}
	for row := range f.Rows {
		extreme := 0
		for range nulls {
			if draw := r.Float64(); row < 40 && draw < chance || row >= 40 && draw < 0.5 {
				extreme++
			}
		}
		f.P = append(f.P, float64(extreme+1)/float64(nulls+1))
		if f.P[row] <= summary.Level {
			found++
		}
	}
	return f, found
}

func TestTheRangeOfACountHoldsWhatOtherSeedsGive(t *testing.T) {
	task, r, held, doubted := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 50 {
		f, found := familyOf(task, r, 199, 0.05)
		var low, high int
		doubt := f.Doubt(task, found, "sites")
		if _, err := fmt.Sscanf(doubt, "another seed could well give from %d to %d", &low, &high); err == nil {
			doubted++
		}
		if _, again := familyOf(task, r, 199, 0.05); low <= again && again <= high {
			held++
		}
		if f.Doubt(task, found+1, "sites") != "" {
			t.Error("p-values that do not give the count must not be judged")
		}
	}
	if doubted < 45 || held < 35 {
		t.Errorf("of 50 unsteady counts, %d were doubted, and %d ranges held the next", doubted, held)
	}
	if f, found := familyOf(task, r, 999, 0.005); f.Doubt(task, found, "sites") != "" {
		t.Error("a steady count was doubted")
	}
}
