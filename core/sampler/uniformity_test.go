package sampler_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/matrix"
	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

const (
	oneTwoOne = "010 101 010"
	allTwos   = "1100 1100 0011 0011"
)

func TestDefaultsAreUniformOverAllMatrices(t *testing.T) {
	for text, count := range map[string]int{
		"10 01": 2, oneTwoOne: 5, allTwos: 90, "100 010 001": 6, "1000 0100 0010 0001": 24,
		"111000 000111": 20, "10 10 01 01 11 00": 6, "1110 1101 1000 0100": 4,
		"111101 111010 110100 101000 010000 100000": 0, "111110 111001 100100 010000 100000": 0,
		"10000 01000 00100 00010 00001": 120, "11110 11101 11011 10111 01111": 120,
	} {
		data := fixture.Parse(t, text)
		all := fixture.Enumerate(data.Margins)
		if count != 0 && len(all) != count {
			t.Fatalf("%q has %d matrices, want %d", text, len(all), count)
		}
		for _, method := range unbiasedMethods {
			s := newSampler(t, data, sampler.Options{Seed: 1, Method: method})
			if p := fixture.UniformP(draw(t, s, 60_000), len(all)); p < fixture.Significance {
				t.Errorf("%q, %v, %d steps: p = %g", text, method, s.Options().Steps, p)
			}
		}
	}
}

func TestStrataAreUniformAndIndependent(t *testing.T) {
	data, strata := fixture.Parse(t, "010 100 101 010 010 001"), []int32{0, 1, 0, 1, 0, 2}
	for _, method := range unbiasedMethods {
		s := newSampler(t, data, sampler.Options{Method: method, Strata: strata})
		if p := fixture.UniformP(draw(t, s, 20_000), 5*2); p < fixture.Significance {
			t.Errorf("%v: p = %g", method, p)
		}
	}
}

func TestUniformityTestRejectsBiasedSamplers(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		options sampler.Options
	}{
		"the swap":       {oneTwoOne, sampler.Options{Method: margins.Swap, Steps: 101}},
		"a short chain":  {allTwos, sampler.Options{Method: margins.Curveball, Steps: 8}},
		"too few rounds": {allTwos, sampler.Options{Steps: 2}},
	} {
		data := fixture.Parse(t, c.text)
		nulls := draw(t, newSampler(t, data, c.options), 20_000)
		if p := fixture.UniformP(nulls, len(fixture.Enumerate(data.Margins))); p >= fixture.Significance {
			t.Errorf("%s passed with p = %g", name, p)
		}
	}
}

// The swap visits each matrix in proportion to its checkerboards. The staircase makes it draw swaps
// from counts, and not by random attempts.
func TestSwapHasItsKnownBias(t *testing.T) {
	nulls := draw(t, newSampler(t, fixture.Parse(t, oneTwoOne), sampler.Options{Method: margins.Swap, Steps: 101}), 20_000)
	if share := float64(strings.Count(strings.Join(nulls, ","), oneTwoOne)) / 20_000; share < 0.24 || share > 0.26 {
		t.Errorf("the matrix with 4 of the 16 checkerboards has a share of %.3f", share)
	}
	stairs := fixture.Staircase(t, 60)
	for _, null := range draw(t, newSampler(t, stairs, sampler.Options{Method: margins.Swap}), 2) {
		m := fixture.Parse(t, null)
		if !slices.Equal(m.Margins.Cols, stairs.Margins.Cols) || null == fixture.Format(stairs.Matrix) {
			t.Error("swaps drawn from counts changed the margins, or nothing")
		}
	}
}

func TestFreeCornerOfAFrozenMatrixMixes(t *testing.T) {
	data := fixture.FromCells(t, 300, 300, func(i, j int) bool {
		if (i == 150 || i == 151) && (j == 147 || j == 148) {
			return i-j == 3
		}
		return i+j < 299
	})
	for _, method := range unbiasedMethods {
		overlaps, _ := overlapsAndCheckerboards(t, newSampler(t, data, sampler.Options{Method: method}), 2000)
		if p := fixture.UniformP(overlaps, 2); p < fixture.Significance {
			t.Errorf("%v: p = %g", method, p)
		}
	}
}

// rankP tests that the observed matrix has a uniform rank among its nulls when it is itself a
// uniform draw, and returns the p-value. Each matrix is scored by its similarity to all the others.
func rankP(t *testing.T, options sampler.Options) float64 {
	return rankAmong(t, fixture.Enumerate(matrix.Margins{Rows: []int{3, 2, 2, 1, 1}, Cols: []int{3, 2, 2, 2}}),
		&matrix.Data{}, options, 8000)
}

// rankAmong draws the data from a list, and gives it the fixed cells and the probabilities of like.
func rankAmong(t *testing.T, all []string, like *matrix.Data, options sampler.Options, trials int) float64 {
	r := rand.New(rand.NewPCG(1, 2))
	ranks := make([]int, trials)
	for trial := range ranks {
		observed := all[r.IntN(len(all))]
		options.Seed = uint64(trial)
		data := fixture.Parse(t, observed)
		data.Fixed, data.Probabilities = like.Fixed, like.Probabilities
		group := append(draw(t, newSampler(t, data, options), 4), observed)
		scores := make([]float64, len(group))
		for i, a := range group {
			scores[i] = r.Float64()
			for _, b := range group {
				for cell := range a {
					if a[cell] == b[cell] {
						scores[i]++
					}
				}
			}
		}
		own := scores[len(scores)-1]
		slices.Sort(scores)
		ranks[trial] = slices.Index(scores, own)
	}
	return fixture.UniformP(ranks, 5)
}

func TestHubMakesDataAndNullsExchangeable(t *testing.T) {
	for steps := 1; steps <= 3; steps++ {
		if p := rankP(t, sampler.Options{Steps: steps}); p < fixture.Significance {
			t.Errorf("%d rounds: p = %g", steps, p)
		}
	}
	if p := rankP(t, sampler.Options{Method: margins.Curveball, Steps: 2}); p >= fixture.Significance {
		t.Errorf("a short chain with no hub passed with p = %g", p)
	}
}

func compareSamples(t *testing.T, name string, s, reference *sampler.Sampler, n int) {
	t.Helper()
	overlaps, checkerboards := overlapsAndCheckerboards(t, s, n)
	wantOverlaps, wantCheckerboards := overlapsAndCheckerboards(t, reference, n)
	for _, samples := range [][2][]float64{{overlaps, wantOverlaps}, {checkerboards, wantCheckerboards}} {
		mean, sd := stat.MeanStdDev(samples[1], nil)
		if d := depart(samples[0], mean, sd, float64(n)); !d.acceptable() {
			t.Errorf("%s, %v, %d steps: departs by %.3f", name, s.Options().Method, s.Options().Steps, d)
		}
	}
}

func TestChainsAgreeWithExactDraws(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for name, data := range map[string]*matrix.Data{
		"nested":  fixture.FromCells(t, 18, 20, func(i, j int) bool { return float64(i+j)+4*r.NormFloat64() < 16 }),
		"modules": fixture.FromCells(t, 12, 16, func(i, j int) bool { return i/4 == j/6 }),
		"very rich rows": fixture.FromCells(t, 22, 60, func(i, j int) bool {
			return i == j/20 && i < 2 || j == i+38 && i >= 2
		}),
		"stairs": fixture.Staircase(t, 20),
	} {
		exact := newSampler(t, data, sampler.Options{Method: margins.Exact})
		for _, method := range unbiasedMethods[:4] {
			compareSamples(t, name, newSampler(t, data, sampler.Options{Method: method}), exact, 3000)
		}
	}
}

func TestDefaultsAgreeWithLongChainsOnAwkwardMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for name, data := range map[string]*matrix.Data{
		"stairs": fixture.Staircase(t, 150),
		"band": fixture.FromCells(t, 150, 150, func(i, j int) bool {
			return float64(i+j)+3*r.NormFloat64() < 150
		}),
		"modules by total": fixture.FromCells(t, 240, 240, func(i, j int) bool { return i*i/7200 == j*j/7200 }),
		"gradient":         fixture.FromCells(t, 200, 300, func(i, j int) bool { return j >= i && j <= i+i/2 }),
		"very rich rows":   fixture.FromCells(t, 300, 900, func(i, j int) bool { return i == j/300 || j == 3*i }),
		"stairs and noise": fixture.FromCells(t, 160, 160, func(i, j int) bool {
			if i >= 140 && j < 20 {
				return r.IntN(2) == 0
			}
			return i+j < 158 || i+j == 159
		}),
	} {
		s := newSampler(t, data, sampler.Options{Seed: 1})
		compareSamples(t, name, s, newSampler(t, data, sampler.Options{Steps: 6 * s.Options().Steps}), 1500)
		t.Logf("%s: %d rounds", name, s.Options().Steps)
	}
}
