package sampler_test

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/matrix"
	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

var (
	allReferences   = flag.Bool("all", false, "compare with every reference matrix, not a quick subset")
	referenceSeed   = flag.Uint64("seed", 1, "the seed of the nulls that are compared with the references")
	referenceMethod = flag.String("method", "global", "the method to compare with the references")
)

// overlapsAndCheckerboards measures the first n nulls.
func overlapsAndCheckerboards(t *testing.T, s *sampler.Sampler, n int) (overlaps, checkerboards []float64) {
	task, values, m := fixture.Task(t, 2), make([]float64, 2*n), s.Data().Margins
	set := analysis.NewStatisticSet(task, statistics.Study{Data: s.Data()}, statistics.PerMatrix, "perturbation",
		"checkerboards")
	s.Each(task, sampler.Selection{Count: n}, set.Visitors(set.Grid(values)))
	for i := range n {
		overlaps = append(overlaps, math.Round(float64(m.Presences())-values[2*i]*float64(len(m.Rows)*len(m.Cols))/200))
		checkerboards = append(checkerboards, values[2*i+1])
	}
	return overlaps, checkerboards
}

// departure is how far a sample's mean (bias) and sd (spread) lie from a reference, with the
// standard error of the bias. All are in units of the reference's sd.
type departure struct{ bias, spread, error float64 }

func depart(sample []float64, mean, sd, draws float64) departure {
	ownMean, ownSD := stat.MeanStdDev(sample, nil)
	if sd == 0 {
		return departure{bias: 1e6 * math.Abs(ownMean-mean), spread: 1e6 * ownSD} // so that any difference fails
	}
	return departure{
		bias: math.Abs(ownMean-mean) / sd, spread: math.Abs(ownSD/sd - 1), error: math.Sqrt(1/float64(len(sample)) + 1/draws),
	}
}

// acceptable allows 0.1 sd and 10%, beyond three standard errors.
func (d departure) acceptable() bool {
	return d.bias <= 0.1+3*d.error && d.spread <= 0.1+3*d.error/math.Sqrt2
}

func departures(t *testing.T, reference fixture.Reference, s *sampler.Sampler, n int) []departure {
	overlaps, checkerboards := overlapsAndCheckerboards(t, s, n)
	v := reference.Values
	return []departure{
		depart(overlaps, v["overlap_mean"], v["overlap_sd"], v["draws"]),
		depart(checkerboards, v["checkerboards_mean"], v["checkerboards_sd"], v["draws"]),
	}
}

func TestDefaultsMatchTheReferences(t *testing.T) {
	method := *referenceMethod
	var ratios []float64
	var worst departure
	var worstFile string
	for number, reference := range fixture.References(t) {
		named, large := strings.HasPrefix(reference.File, "matrices/"), reference.Values["ones"] > 5000
		if !*allReferences && (large || !named && number%10 != 0) {
			continue
		}
		n := int(reference.Values["draws"])
		if method != margins.Global {
			n /= 10
		}
		s := newSampler(t, fixture.Real(t, reference.File), sampler.Options{Seed: *referenceSeed, Method: method})
		found := departures(t, reference, s, n)
		for _, d := range found {
			if !d.acceptable() {
				t.Errorf("%s after %d steps: overlap and checkerboards depart by %.3f", reference.File, s.Options().Steps, found)
			}
			if d.bias > worst.bias {
				worstFile = reference.File
			}
			worst.bias, worst.spread = max(worst.bias, d.bias), max(worst.spread, d.spread)
		}
		ratios = append(ratios, float64(s.Options().Steps)/reference.Values["rounds_needed"])
		if named {
			t.Logf("%-42s %9d steps, bias %.3f and %.3f sd", reference.File, s.Options().Steps, found[0].bias, found[1].bias)
		}
	}
	slices.Sort(ratios)
	median := ratios[len(ratios)/2]
	t.Logf("%d matrices: worst bias %.3f sd (%s), worst sd off by %.1f%%, median steps over rounds needed %.2f",
		len(ratios), worst.bias, worstFile, 100*worst.spread, median)
	if method == margins.Global && median > 2 {
		t.Errorf("the median length is %.2f times what is needed", median)
	}
}

// The customary chain must show the bias that was measured for it, which proves
// both that the comparison can fail and that our curveball is the literature's.
func TestCustomaryChainHasItsKnownBias(t *testing.T) {
	for _, reference := range fixture.References(t)[:7] {
		data := fixture.Real(t, reference.File)
		steps := 5 * min(len(data.Margins.Totals(matrix.Rows)), len(data.Margins.Totals(matrix.Cols)))
		found := departures(t, reference, newSampler(t, data, sampler.Options{Method: margins.Curveball, Steps: steps}),
			4000)[0]
		if want := reference.Values["short_bias_overlap"]; found.acceptable() || math.Abs(found.bias-want) > 0.08+0.02*want {
			t.Errorf("%s: bias %.2f sd, want %.2f", reference.File, found.bias, want)
		}
	}
}
