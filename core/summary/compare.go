package summary

import (
	"math"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

// Alternative is the alternative hypothesis: which tail, or both, counts as extreme.
type Alternative int

// The alternatives.
const (
	TwoSided Alternative = iota
	Less
	Greater
)

var alternativeNames = []string{TwoSided: "two-sided", Less: "less", Greater: "greater"}

// ParseAlternative accepts SciPy's "two-sided" and R's "two.sided", "less" and "greater", or a prefix.
func ParseAlternative(t *work.Task, name string) Alternative {
	if name != "" && strings.HasPrefix("two.sided", name) {
		return TwoSided
	}
	return Alternative(t.ChooseByPrefix("alternative", name, alternativeNames))
}

func (a Alternative) String() string { return alternativeNames[a] }

// The tolerances within which two values count as tied. See tieTolerance.
const (
	// absoluteTolerance is vegan's tolerance, the square root of the machine epsilon.
	absoluteTolerance = 0x1p-26
	// relativeTolerance, times the largest value, allows for the rounding error of a long sum.
	relativeTolerance = 1e-13
)

// roundingNoise is the size of what rounding can leave of a difference that should be 0. Values that
// are all smaller than this count as tied.
const roundingNoise = 1e-14

// tieTolerance returns how close two values must be to count as tied, where size is the largest finite
// magnitude among the values compared. It is vegan's tolerance for sizes from 1 to about 150,000, and
// is proportional to the size below and above that range.
func tieTolerance(size float64) float64 {
	switch {
	case size < roundingNoise:
		return 2 * roundingNoise
	case size <= 1:
		return float64(absoluteTolerance * size)
	}
	return max(absoluteTolerance, float64(relativeTolerance*size))
}

// AreTied reports whether two values differ by no more than rounding would explain.
func AreTied(a, b float64) bool {
	return a == b || math.Abs(a-b) <= max(tieTolerance(max(finiteSize(a), finiteSize(b))), relativeTolerance)
}

// Level is the significance level that notes and notices use. A p-value at or below it is significant.
const Level = 0.05

// Comparison is the result of comparing an observed value with its values on the nulls, as
// vegan::oecosimu does. SES is the standardized effect size.
type Comparison struct {
	Mean, SD, SES, PValue float64
	Missing               int    // nulls on which the statistic was NaN; they are left out
	Note                  string // what the result means, in words
	// noteFor gives the note for another p-value, such as an adjusted one. It is nil if that changes nothing.
	noteFor func(p float64) string
}

// Compare compares the observed value of a statistic with its simulated values, one for each null.
// weights holds the weights of the nulls, or is nil if they are equal. The statistic supplies the
// wording of the note; for the user's own statistic, only its Name is set.
func Compare(
	t *work.Task, statistic statistics.Statistic, observed float64, simulated, weights []float64, alternative Alternative,
) Comparison {
	known, size := work.Make[float64](t, len(simulated))[:0], finiteSize(observed)
	for _, value := range simulated {
		if !math.IsNaN(value) {
			known, size = append(known, value), max(size, finiteSize(value))
		}
	}
	weight := weightsOfKnown(t, simulated, weights)
	tie, allTie := tieTolerance(size), true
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
	case statistic.IsDiagnostic():
		s.Note = "a diagnostic of mixing, with no p-value"
	case math.IsNaN(observed) || len(known) == 0:
		s.Note = "undefined for this matrix"
	case allTie:
		s.SES, s.PValue = 0, 1
		s.Note = "constant: every null has the observed value, so the model may fix this statistic"
	default:
		extreme := []float64{TwoSided: 2 * min(atMost, atLeast), Less: atMost, Greater: atLeast}[alternative]
		s.SES, s.PValue = effectSize(observed, s.Mean, s.SD), pValue(extreme, float64(len(known)))
		s.noteFor = func(p float64) string {
			v := verdict{nulls: len(known), tails: 1, extreme: extreme, ses: s.SES, level: Level * s.PValue / p}
			if alternative == TwoSided {
				v.tails, v.extreme = 2, extreme/2
			}
			if p == 1 { // an adjusted one that was cut off there
				v.level = 0
			}
			return interpret(statistic, p, atLeast < atMost) + v.doubt()
		}
		s.Note = s.noteFor(s.PValue)
	}
	return s
}

// weightsOfKnown returns a function that gives the weight of the ith simulated value that is not NaN.
// Those weights are scaled to a mean of 1.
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

// NotifyOfMissing tells the user on how many of the nulls each named statistic was missing. A user's
// statistic with a value for each site can have hundreds of names, so more than a few share one notice.
func NotifyOfMissing(t *work.Task, names []string, missing []int, nulls int) {
	const maxSeparateNotices = 4
	if len(names) > maxSeparateNotices {
		t.Notify(fault.Undefined, "%s were each missing (NA) on up to %d of %s, which were left out",
			fault.List(names, fault.Quote), slices.Max(missing), fault.Count(nulls, "null"))
		return
	}
	for i, name := range names {
		t.Notify(fault.Undefined, "%s was missing (NA) on %d of %s, which were left out",
			name, missing[i], fault.Count(nulls, "null"))
	}
}

// finiteSize returns the magnitude of a value, or 0 if it is NaN or infinite.
func finiteSize(value float64) float64 {
	if size := math.Abs(value); size <= math.MaxFloat64 {
		return size
	}
	return 0
}

// meanAndSD returns the weighted mean and standard deviation by the corrected two-pass algorithm. It
// sums in order and rounds every product, so that the result is identical on every CPU. The values are
// first divided by a power of 2 near size, their largest magnitude, so that their squares neither
// overflow nor underflow.
func meanAndSD(values []float64, weight func(int) float64, size float64) (mean, sd float64) {
	const minSize = 0x1p-1000 // keeps the scale, which is about 1 / size, from overflowing
	_, exponent := math.Frexp(max(size, minSize))
	n, scale := float64(len(values)), math.Ldexp(1, -exponent) // scaling by a power of 2 is exact
	for i, value := range values {
		mean += float64(value * scale * weight(i))
	}
	mean /= n
	if math.IsInf(mean, 0) {
		return mean, math.NaN()
	}
	// The deviations would add up to 0 if the mean were exact, so their sum measures its rounding
	// error.
	var lost, squares float64
	for i, value := range values {
		deviation := float64(value*scale) - mean
		weighted := float64(deviation * weight(i))
		lost, squares = lost+weighted, squares+float64(weighted*deviation)
	}
	return (mean + lost/n) / scale, math.Sqrt(max(0, squares-lost*lost/n)/(n-1)) / scale
}

// effectSize returns the standardized effect size. It is +Inf or -Inf if the nulls all have one value
// and the data has another.
func effectSize(observed, mean, sd float64) float64 {
	if observed == mean {
		return 0
	}
	return (observed - mean) / sd
}

// pValue returns the Monte Carlo p-value when that many of n nulls are at least as extreme as the data.
// It counts the data as one more draw, which makes it valid for any n.
func pValue(extreme, n float64) float64 { return min(1, (extreme+1)/(n+1)) }

// interpret puts a result into words. high says whether the observed value lies in the upper tail.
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
