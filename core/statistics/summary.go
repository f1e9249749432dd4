package statistics

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/fault"
	"baberuth/core/work"
)

// Alternative is the tail, or both, that counts as extreme.
type Alternative int

// The alternatives.
const (
	TwoSided Alternative = iota
	Less
	Greater
)

// ParseAlternative accepts SciPy's spelling and R's.
func ParseAlternative(name string) (Alternative, error) {
	if name == "two.sided" {
		return TwoSided, nil
	}
	i, err := fault.Choose("alternative", name, []string{"two-sided", "less", "greater"})
	return Alternative(i), err
}

// tie is the square root of the machine epsilon: values closer than this are equal.
const tie = 0x1p-26

// level is the p-value below which a result is put into words.
const level = 0.05

// Summary compares an observed value with the nulls, as vegan::oecosimu does.
type Summary struct {
	Mean, SD, SES, PValue float64
	Missing               int    // nulls on which the statistic was NaN; they are left out
	Note                  string // what the result means, in words
}

// Summarize compares observed with simulated. The statistic
// needs only a name if it is the user's own.
func Summarize(t *work.Task, statistic Statistic, observed float64, simulated []float64, alternative Alternative) Summary {
	known, atMost, atLeast := work.Make[float64](t, len(simulated))[:0], 0, 0
	for _, value := range simulated {
		if !math.IsNaN(value) {
			known = append(known, value)
		}
		if value <= observed+tie {
			atMost++
		}
		if value >= observed-tie {
			atLeast++
		}
	}
	nan := math.NaN()
	s := Summary{Mean: nan, SD: nan, SES: nan, PValue: nan, Missing: len(simulated) - len(known)}
	if s.Missing > 0 {
		t.Notify(fault.Undefined, "%s was missing (NA) on %d of %s, which were left out",
			statistic.Name, s.Missing, fault.Count(len(simulated), "null"))
	}
	if len(known) > 0 {
		s.Mean, s.SD = stat.MeanStdDev(known, nil)
	}
	switch {
	case statistic.measure != nil && statistic.High == "":
		s.Note = "a diagnostic of mixing, with no p-value"
	case math.IsNaN(observed) || len(known) == 0:
		s.Note = "undefined for this matrix"
	case atMost == len(known) && atLeast == len(known):
		s.SES, s.PValue = 0, 1
		s.Note = "constant: every null has the observed value, so the margins may fix this statistic"
	default:
		extreme := []int{TwoSided: 2 * min(atMost, atLeast), Less: atMost, Greater: atLeast}[alternative]
		s.SES, s.PValue = effectSize(observed, s.Mean, s.SD), pValue(extreme, len(known))
		s.Note = statistic.interpret(s.PValue, atLeast < atMost)
	}
	return s
}

func effectSize(observed, mean, sd float64) float64 {
	if sd < tie {
		return 0
	}
	return (observed - mean) / sd
}

// pValue counts the observed matrix among the draws, which makes it valid for any n.
func pValue(extreme, n int) float64 { return min(1, float64(extreme+1)/float64(n+1)) }

func (s Statistic) interpret(p float64, high bool) string {
	direction, meaning := "lower", s.Low
	if high {
		direction, meaning = "higher", s.High
	}
	switch {
	case p > level:
		return "not significantly different from the nulls at the 5% level"
	case meaning == "":
		return direction + " than in the nulls"
	}
	return direction + " than in the nulls: " + meaning
}
