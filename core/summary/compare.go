package summary

import (
	"math"
	"slices"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/statistics"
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

var alternativeNames = []string{TwoSided: "two-sided", Less: "less", Greater: "greater"}

// ParseAlternative accepts SciPy's spelling and R's.
func ParseAlternative(name string) (Alternative, error) {
	if name != "" && strings.HasPrefix("two.sided", name) {
		return TwoSided, nil
	}
	i, err := fault.ChooseByPrefix("alternative", name, alternativeNames)
	return Alternative(i), err
}

func (a Alternative) String() string { return alternativeNames[a] }

// Two values tie within the larger of these.
const (
	// vegansTie, the root of the machine epsilon, shrinks with values that are all under 1.
	vegansTie = 0x1p-26
	// relativeTie, times the largest value, allows for the rounding of a long sum.
	relativeTie = 1e-13
)

// roundingNoise is what is left of a difference that should be 0. Values that are all under it tie.
const roundingNoise = 1e-14

// tieWithin returns how close values must be to tie, when the largest finite one has that size.
func tieWithin(size float64) float64 {
	switch {
	case size < roundingNoise:
		return 2 * roundingNoise
	case size <= 1:
		return float64(vegansTie * size)
	}
	return max(vegansTie, float64(relativeTie*size))
}

// Level is the p-value below which a result is put into words.
const Level = 0.05

// Comparison sets an observed value against the nulls, as vegan::oecosimu does.
type Comparison struct {
	Mean, SD, SES, PValue float64
	Missing               int    // nulls on which the statistic was NaN; they are left out
	Note                  string // what the result means, in words
}

// Compare compares observed with simulated, which has those weights or with nil equal ones.
// The statistic needs only a name if it is the user's own.
func Compare(t *work.Task, statistic statistics.Statistic, observed float64, simulated, weights []float64, alternative Alternative) Comparison {
	known, size := work.Make[float64](t, len(simulated))[:0], finiteSize(observed)
	for _, value := range simulated {
		if !math.IsNaN(value) {
			known, size = append(known, value), max(size, finiteSize(value))
		}
	}
	weight := weightsOfKnown(t, simulated, weights)
	tie, allTie := tieWithin(size), true
	var atMost, atLeast float64
	for i, value := range known {
		if value <= observed+tie {
			atMost += weight(i)
		}
		if value >= observed-tie {
			atLeast += weight(i)
		}
		allTie = allTie && value <= observed+tie && value >= observed-tie
	}
	nan := math.NaN()
	s := Comparison{Mean: nan, SD: nan, SES: nan, PValue: nan, Missing: len(simulated) - len(known)}
	if len(known) > 0 {
		s.Mean, s.SD = meanAndSD(known, weight, size)
	}
	if len(known) > 1 && slices.Max(known)-slices.Min(known) <= tie {
		s.SD = 0
	}
	switch {
	case statistic.Bind != nil && statistic.High == "":
		s.Note = "a diagnostic of mixing, with no p-value"
	case math.IsNaN(observed) || len(known) == 0:
		s.Note = "undefined for this matrix"
	case allTie:
		s.SES, s.PValue = 0, 1
		s.Note = "constant: every null has the observed value, so the model may fix this statistic"
	default:
		extreme := []float64{TwoSided: 2 * min(atMost, atLeast), Less: atMost, Greater: atLeast}[alternative]
		s.SES, s.PValue = effectSize(observed, s.Mean, s.SD), pValue(extreme, float64(len(known)))
		s.Note = interpret(statistic, s.PValue, atLeast < atMost)
	}
	return s
}

// weightsOfKnown returns the weight of each value that is not missing, scaled to a mean of 1.
func weightsOfKnown(t *work.Task, simulated, weights []float64) func(int) float64 {
	if weights == nil {
		return func(int) float64 { return 1 }
	}
	known := work.Make[float64](t, len(weights))[:0]
	for i, value := range simulated {
		if !math.IsNaN(value) {
			known = append(known, weights[i])
		}
	}
	scaleToMeanOfOne(known)
	return func(i int) float64 { return known[i] }
}

func scaleToMeanOfOne(weights []float64) {
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}
	for i := range weights {
		weights[i] *= float64(len(weights)) / sum
	}
}

// NotifyOfMissing tells on how many of the nulls each named statistic was missing. A statistic
// for each site can have hundreds of such names, so many are told in one notice.
func NotifyOfMissing(t *work.Task, names []string, missing []int, nulls int) {
	const mostApart = 4
	if len(names) > mostApart {
		t.Notify(fault.Undefined, "%s were each missing (NA) on up to %d of %s, which were left out",
			fault.List(names, fault.Quote), slices.Max(missing), fault.Count(nulls, "null"))
		return
	}
	for i, name := range names {
		t.Notify(fault.Undefined, "%s was missing (NA) on %d of %s, which were left out", name, missing[i], fault.Count(nulls, "null"))
	}
}

func finiteSize(value float64) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return math.Abs(value)
}

// meanAndSD sums in order and rounds every product, so that its digits are the same on
// every CPU. It works in units near size, so that squares neither overflow nor vanish.
func meanAndSD(values []float64, weight func(int) float64, size float64) (mean, sd float64) {
	_, exponent := math.Frexp(max(size, 0x1p-1000))
	n, scale := float64(len(values)), math.Ldexp(1, -exponent) // a power of 2 changes no digit
	for i, value := range values {
		mean += float64(value * scale * weight(i))
	}
	if mean /= n; math.IsInf(mean, 0) {
		return mean, math.NaN()
	}
	// The deviations add up to what the first sum lost to rounding.
	var lost, squares float64
	for i, value := range values {
		deviation := float64(value*scale) - mean
		weighted := float64(deviation * weight(i))
		lost, squares = lost+weighted, squares+float64(weighted*deviation)
	}
	return (mean + lost/n) / scale, math.Sqrt(max(0, squares-lost*lost/n)/(n-1)) / scale
}

// effectSize is infinite, with its sign, if the nulls all have one value and the data another.
func effectSize(observed, mean, sd float64) float64 {
	if observed == mean {
		return 0
	}
	return (observed - mean) / sd
}

// pValue counts the observed matrix among the draws, which makes it valid for any n.
func pValue(extreme, n float64) float64 { return min(1, (extreme+1)/(n+1)) }

func interpret(s statistics.Statistic, p float64, high bool) string {
	direction, meaning := "lower", s.Low
	if high {
		direction, meaning = "higher", s.High
	}
	switch {
	case p > Level:
		return "not significantly different from the nulls at the 5% level"
	case meaning == "":
		return direction + " than in the nulls"
	}
	return direction + " than in the nulls: " + meaning
}
