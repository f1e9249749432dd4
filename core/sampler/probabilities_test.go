package sampler_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"baberuth/core/base/fault"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// unevenChances are ways to give a cell a probability, given whether the data has it.
var unevenChances = []func(r *rand.Rand, present float64) float64{
	func(*rand.Rand, float64) float64 { return 0.03 },
	func(r *rand.Rand, _ float64) float64 { return fixture.Logistic(r.NormFloat64()) },
	func(r *rand.Rand, _ float64) float64 { return fixture.Logistic(6 * r.NormFloat64()) },
	func(r *rand.Rand, present float64) float64 {
		return []float64{present, r.Float64(), r.Float64()}[r.IntN(3)]
	},
	func(r *rand.Rand, _ float64) float64 {
		return fixture.Logistic(r.NormFloat64() + 28*float64(r.IntN(3)-1))
	},
	func(r *rand.Rand, _ float64) float64 {
		return fixture.Logistic(r.NormFloat64() - 690*float64(r.IntN(2)))
	},
}

func withChances(data *matrix.Data, r *rand.Rand, way int) *matrix.Data {
	return fixture.WithProbabilities(data, func(i, j int) float64 {
		return unevenChances[way](r, map[bool]float64{true: 1}[data.Matrix.Has(i, j)])
	})
}

// fitOfNulls returns the p-value of the nulls of one seed, or of the first null of many, whichever is lower.
func fitOfNulls(t *testing.T, data *matrix.Data, chances map[string]float64, seeds int) float64 {
	s, notices := build(t, data, sampler.Options{Seed: 1})
	if len(notices) > 0 && notices[0].Topic != fault.Frozen {
		t.Errorf("%s: %v", fixture.Describe(data), notices)
	}
	var firsts []string
	for seed := range seeds {
		own := newSampler(t, data, sampler.Options{Seed: uint64(seed), Steps: s.Options().Steps})
		firsts = append(firsts, draw(t, own, 1)...)
	}
	return min(fixture.FitP(draw(t, s, 6000), chances), fixture.FitP(firsts, chances))
}

func TestProbabilitiesMatchEnumeration(t *testing.T) {
	each, r := 4, rand.New(rand.NewPCG(3, 2))
	if *allReferences {
		each = 200
	}
	for way := range unevenChances {
		for found := 0; found < each; {
			data := withChances(fixture.SmallMasked(t, r, matrix.NoGraph, []float64{0, 0.3}[found%2]), r, way)
			all := fixture.EnumerateAround(data, 60)
			if len(all) < 2 {
				continue
			}
			found++
			if p := fitOfNulls(t, data, fixture.Chances(data, all), 300+6*len(all)); p < fixture.Significance/float64(each) {
				t.Errorf("%s with %.3g: p = %g", fixture.Describe(data), data.Probabilities, p)
			}
		}
	}
}

// Cases so small get worms, so this asks for trades. Those need not connect the matrices under a mask, unless it is as
// slight as this.
func TestUnevenTradesMatchEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 2))
	for n, text := range slices.Repeat([]string{
		"1100 0110 0011 1001", "110 011 100 001 010", "11000 01101 10010", ".110 1001 0101 1#00",
	}, 3) {
		data := withChances(fixture.ParseMasked(t, text), r, n/4)
		s := newSampler(t, data, sampler.Options{StreamVersion: sampler.UsualStream, Steps: 300})
		chances := fixture.Chances(data, fixture.EnumerateAround(data, 200))
		if p := fixture.FitP(draw(t, s, 4000), chances); p < fixture.Significance {
			t.Errorf("%s with %.3g: p = %g", fixture.Describe(data), data.Probabilities, p)
		}
	}
}

func TestEnumerationRejectsNullsWeightedByProbabilitiesInPlaceOfOdds(t *testing.T) {
	data := withChances(fixture.Parse(t, "1100 0110 0011 1001"), rand.New(rand.NewPCG(1, 1)), 1)
	wrong := fixture.WithProbabilities(data, func(i, j int) float64 {
		return data.Probabilities[4*i+j] / (1 + data.Probabilities[4*i+j])
	})
	chances := fixture.Chances(data, fixture.EnumerateAround(data, 100))
	if p := fixture.FitP(draw(t, newSampler(t, wrong, sampler.Options{}), 6000), chances); p >= fixture.Significance {
		t.Errorf("passed with p = %g", p)
	}
}

// Only a loop through every line leads from one of the two likely matrices to the other.
func TestOddsNearZeroLeaveLongLoopsOpen(t *testing.T) {
	for _, size := range []int{3, 12, 40} {
		cycle := fixture.LongCycle(t, size)
		all, mask := fixture.EnumerateAround(cycle, 2), cycle.Fixed
		cycle.Fixed = nil
		data := fixture.WithProbabilities(cycle, func(i, j int) float64 {
			if mask.Matrix.Has(i, j) {
				return 1e-14
			} else if i+j == 0 {
				return 0.75
			}
			return 0.5
		})
		if p := fitOfNulls(t, data, fixture.Chances(data, all), 100); p < fixture.Significance {
			t.Errorf("a cycle through %d lines: p = %g", 2*size, p)
		}
	}
}

func TestTheHubMakesDataAndNullsExchangeableUnderProbabilities(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	data := withChances(fixture.Parse(t, "1110 1100 0011 1000 0001"), r, 1)
	var pool []string // each matrix, in proportion to its chance
	all := fixture.EnumerateAround(data, 1000)
	chances := fixture.Chances(data, all)
	for _, text := range all {
		pool = append(pool, slices.Repeat([]string{text}, int(1e4*chances[text]))...)
	}
	for _, stream := range []int{sampler.UsualStream, sampler.StreamVersion} {
		if p := rankAmong(t, pool, data, sampler.Options{Steps: 2, StreamVersion: stream}, 3000); p < fixture.Significance {
			t.Errorf("stream %d: p = %g", stream, p)
		}
	}
	if p := rankAmong(t, all, data, sampler.Options{Steps: 1}, 4000); p >= fixture.Significance {
		t.Errorf("data that ignores the probabilities passed with p = %g", p)
	}
}

// linesWithTotals lists the matrices that have the data's row totals.
func linesWithTotals(data *matrix.Data) []string {
	all, cols := []string{""}, len(data.Margins.Cols)
	for _, total := range data.Margins.Rows {
		var longer []string
		withComplement := matrix.Margins{Rows: []int{total, cols - total}, Cols: slices.Repeat([]int{1}, cols)}
		for _, pair := range fixture.Enumerate(withComplement) {
			for _, start := range all {
				longer = append(longer, strings.TrimSpace(start+" "+pair[:cols]))
			}
		}
		all = longer
	}
	return all
}

func TestProbabilitiesMatchEnumerationWithTheTotalsOfOneSide(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for n := range 6 * len(unevenChances) {
		data := withChances(fixture.Random(t, 2, 5, 0.5, r.Uint64()), r, n%len(unevenChances))
		chances := fixture.Chances(data, linesWithTotals(data))
		byRows := draw(t, newSampler(t, data, sampler.Options{Model: "rows"}), 3000)
		flipped := fixture.WithProbabilities(data.Transposed(fixture.Task(t, 1)), func(i, j int) float64 {
			return data.Probabilities[5*j+i]
		})
		for _, null := range draw(t, newSampler(t, flipped, sampler.Options{Model: "columns", Seed: 1}), 3000) {
			byRows = append(byRows, fixture.Format(fixture.Parse(t, null).Transposed(fixture.Task(t, 1)).Matrix))
		}
		if p := fixture.FitP(byRows, chances); p < fixture.Significance {
			t.Errorf("%s with %.3g: p = %g", fixture.Describe(data), data.Probabilities, p)
		}
	}
}

// With two odds in a line, its presences in the first part have Fisher's noncentral hypergeometric distribution. A
// second row that is its complement makes "margins" draw the same.
func TestLongLinesHaveTheirKnownDistribution(t *testing.T) {
	const first, second, total, ratio = 700, 1300, 900, 30
	logChoose := func(n, k int) float64 {
		all, _ := math.Lgamma(float64(n + 1))
		some, _ := math.Lgamma(float64(k + 1))
		others, _ := math.Lgamma(float64(n - k + 1))
		return all - some - others
	}
	chances := map[int]float64{}
	for k := range first + 1 {
		chances[k] = math.Exp(logChoose(first, k) + logChoose(second, total-k) + float64(k)*math.Log(ratio) - 3000)
	}
	data := fixture.FromCells(t, 2, first+second, func(i, j int) bool { return (j >= first+second-total) == (i == 0) })
	data = fixture.WithProbabilities(data, func(i, j int) float64 {
		if i == 0 && j < first {
			return ratio * 1e-200
		}
		return 1e-200
	})
	for _, name := range []string{"rows", "margins"} {
		var counts []int
		for _, null := range draw(t, newSampler(t, data, sampler.Options{Model: name}), 3000) {
			counts = append(counts, strings.Count(null[:first], "1"))
		}
		if p := fixture.FitP(counts, chances); p < fixture.Significance {
			t.Errorf("%s: p = %g", name, p)
		}
	}
}

func TestEqualProbabilitiesGiveTheUniformNull(t *testing.T) {
	data := fixture.Real(t, "matrices/montane_mammals.csv")
	equal := fixture.WithProbabilities(data, func(int, int) float64 { return 0.9 })
	uniform := newSampler(t, data, sampler.Options{Seed: 1})
	compareSamples(t, "equal", newSampler(t, equal, sampler.Options{}), uniform, 4000)
}

func TestTheLengthUnderProbabilitiesIgnoresTheFreeCells(t *testing.T) {
	data := withChances(fixture.Random(t, 30, 12, 0.3, 1), rand.New(rand.NewPCG(1, 1)), 3)
	s := newSampler(t, data, sampler.Options{})
	for _, null := range draw(t, s, 5) {
		other := fixture.Parse(t, null)
		other.Probabilities = data.Probabilities
		if steps := newSampler(t, other, sampler.Options{Seed: 7}).Options().Steps; steps != s.Options().Steps {
			t.Errorf("%d rounds for the data, and %d for one of its nulls", s.Options().Steps, steps)
		}
	}
}
