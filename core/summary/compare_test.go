package summary_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

func summarize(t *testing.T, observed float64, simulated ...float64) summary.Comparison {
	return summary.Compare(fixture.Task(t, 1), statistics.Statistic{}, observed, simulated, nil, summary.Greater)
}

func TestSummaryDoesNotDependOnTheScale(t *testing.T) {
	for _, scale := range []float64{1e-13, 1e-9, 1, 1e12, 1e200, 4e307} {
		s := summarize(t, 4*scale, scale, 2*scale, 3*scale)
		if s.PValue != 0.25 || math.Abs(s.SES-2) > 1e-12 || math.Abs(s.Mean/scale-2) > 1e-12 {
			t.Errorf("scale %g: %+v", scale, s)
		}
	}
}

func TestRoundingIsNoDifference(t *testing.T) {
	for _, values := range [][]float64{
		{5e14 + 0.25, 5e14, 5e14 - 0.125, 5e14 + 0.0625}, {1 + 1e-8, 1, 1, 1}, {9e-15, -9e-15, 0, 1e-17}, {0, 0, 0},
		{math.Inf(1), math.Inf(1), math.Inf(1)},
	} {
		s := summarize(t, values[0], values[1:]...)
		if s.SES != 0 || s.PValue != 1 || !strings.HasPrefix(s.Note, "constant") {
			t.Errorf("%v: %+v", values, s)
		}
	}
}

func TestEffectIsInfiniteWhenOnlyTheDataDiffers(t *testing.T) {
	for observed, sign := range map[float64]int{0.4: 1, 0.2: -1} {
		if s := summarize(t, observed, 0.3, math.Nextafter(0.3, 1), 0.3); !math.IsInf(s.SES, sign) || s.SD != 0 {
			t.Errorf("observed %g: %+v", observed, s)
		}
	}
}

// The test requires the exact digits, because they must be the same on every CPU.
func TestMeanIsExactToItsLastDigit(t *testing.T) {
	r, values, sum := rand.New(rand.NewPCG(1, 1)), make([]float64, 1001), new(big.Rat)
	for i := range values {
		values[i] = 1e6 + r.Float64()
		sum.Add(sum, new(big.Rat).SetFloat64(values[i]))
	}
	want, _ := sum.Quo(sum, big.NewRat(int64(len(values)), 1)).Float64()
	if s := summarize(t, 0, values...); s.Mean != want || s.SD != 0.28995912471024704 {
		t.Errorf("mean %v and sd %v, want a mean of %v", s.Mean, s.SD, want)
	}
}

func TestFewNullsNoticeSaysHowManyPairsCouldPass(t *testing.T) {
	const pairs = 15 // none of which shares a site
	for adjust, want := range map[summary.Adjustment]string{
		summary.BenjaminiHochberg: "at least 3 extreme pairs together",
		summary.Hochberg:          "at least 11 extreme pairs together",
		summary.Holm:              "too small for any pair", summary.Bonferroni: "too small for any pair",
	} {
		notices, err := work.Run(work.Host{}, func(t *work.Task) {
			tallies := summary.Tallies{
				Observed: make([]float64, pairs), Sums: make([]float64, pairs*summary.TallyFields), Adjust: adjust, Noun: "pair",
			}
			tallies.Tabulate(t, 100)
		})
		if err != nil || len(notices) != 1 || !strings.Contains(notices[0].Message, want) ||
			!strings.Contains(notices[0].Message, "n = 299") {
			t.Errorf("adjustment %d: %v, %v", adjust, notices, err)
		}
	}
}

func TestSummaryCountsTiesAndSkipsMissingValues(t *testing.T) {
	for alternative, want := range map[summary.Alternative]float64{summary.Less: 1, summary.Greater: 0.4,
		summary.TwoSided: 0.6} {
		simulated := []float64{1, 2, math.NaN(), 2, 3 - 1e-10}
		s := summary.Compare(fixture.Task(t, 1), statistics.Statistic{}, 3, simulated, nil, alternative)
		if s.PValue != want || s.Missing != 1 || math.Abs(s.SES-math.Sqrt(1.5)) > 1e-9 {
			t.Errorf("alternative %d: %+v", alternative, s)
		}
	}
}

func TestMain(m *testing.M) { fixture.RunSeeded(m) }
