package sampler_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// sharesOf returns how much of the sample each matrix has, with the sampler's weights if it has any.
func sharesOf(t *testing.T, text string, options sampler.Options) map[string]float64 {
	const n = 200_000
	s, shares := newSampler(t, fixture.Parse(t, text), options), map[string]float64{}
	weights := s.Weights(fixture.Task(t, 1), []sampler.Selection{{Count: n}})
	if weights == nil {
		weights = slices.Repeat([]float64{1}, n)
	}
	all := sum(weights)
	for i, null := range draw(t, s, n) {
		shares[null] += weights[i] / all
	}
	return shares
}

// One of the paper's five matrices has 4 checkerboards, and the others have 3 each.
func TestSequentialSwapIsBiasedAndWeightsRemoveThat(t *testing.T) {
	for _, start := range fixture.Enumerate(fixture.Parse(t, oneTwoOne).Margins) {
		biased := sharesOf(t, start, sampler.Options{Method: margins.SequentialSwap})
		corrected := sharesOf(t, start, sampler.Options{Method: margins.ReweightedSwap})
		for null, share := range biased {
			want := 3.0 / 16
			if null == oneTwoOne {
				want = 4.0 / 16
			}
			if len(biased) != 5 || math.Abs(share-want) > 0.004 || math.Abs(corrected[null]-0.2) > 0.004 {
				t.Errorf("from %q, %q has a share of %.4f, and %.4f with weights", start, null, share, corrected[null])
			}
		}
	}
}

// A swap in every stratum for each null would flip the last two strata together, and miss half the matrices.
func TestReweightedSwapIsUniformWithStrata(t *testing.T) {
	options := sampler.Options{Method: margins.ReweightedSwap, Strata: []int32{0, 0, 0, 1, 1, 2, 2}}
	shares := sharesOf(t, oneTwoOne+" 100 010 100 001", options)
	for null, share := range shares {
		if len(shares) != 5*2*2 || math.Abs(share-1.0/20) > 0.003 {
			t.Errorf("%q is one of %d, with a share of %.4f", null, len(shares), share)
		}
	}
}

func TestEachSequentialNullIsOneSwapFromTheLast(t *testing.T) {
	for _, shape := range [][2]int{{9, 70}, {70, 9}, {900, 1000}} {
		data := fixture.Random(t, shape[0], shape[1], 2.0/float64(min(shape[0], shape[1])), 1)
		s := newSampler(t, data, sampler.Options{Method: margins.SequentialSwap, Steps: 100})
		nulls := draw(t, s, 6)
		for i := 1; i < len(nulls); i++ {
			changed := 0
			for cell := range len(nulls[i]) {
				changed += int(nulls[i][cell] ^ nulls[i-1][cell])
			}
			if changed != 4 || strings.Count(nulls[i], "1") != data.Margins.Presences() {
				t.Errorf("%v: null %d changed %d cells", shape, i, changed)
			}
		}
		picked := drawSelection(t, s, 2, sampler.Selection{Count: 4, Numbers: []int64{5, 0, 5, 2}})
		if !slices.Equal(picked, []string{nulls[5], nulls[0], nulls[5], nulls[2]}) {
			t.Errorf("%v: the nulls depend on the order of drawing", shape)
		}
	}
}
