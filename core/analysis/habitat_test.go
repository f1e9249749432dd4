package analysis_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

// alpineCommunity draws independent species with the probabilities of the real ones. If it is planted, the second
// species leaves three in four of the plots that it would share with the first.
func alpineCommunity(t *testing.T, r *rand.Rand, real *matrix.Data, isPlanted bool) *matrix.Data {
	rows, cols := real.Matrix.Dims()
	chance := func(i, j int) float64 { return real.Probabilities[i*cols+j] }
	hasFirst := false
	return fixture.WithProbabilities(fixture.FromCells(t, rows, cols, func(i, j int) bool {
		present := r.Float64() < chance(i, j) && (!isPlanted || j != 1 || !hasFirst || r.IntN(4) == 0)
		hasFirst = j == 0 && present
		return present
	}), chance)
}

// rejections returns the share of communities whose C-score is significantly low, and high.
func rejections(t *testing.T, communities int, options sampler.Options, knowsHabitat bool) (shares [2]float64) {
	const nulls = 19
	task, r, real := fixture.Task(t, 2), rand.New(rand.NewPCG(7, 7)), fixture.RealProbabilities(t)
	for options.Seed = range uint64(communities) {
		data := alpineCommunity(t, r, real, false)
		if !knowsHabitat {
			data.Probabilities = nil
		}
		observed, simulated := everyValue(task, newSampler(t, data, options), nulls, statistics.PerMatrix, "c_score")
		isLowest, isHighest := true, true
		for _, null := range simulated {
			isLowest, isHighest = isLowest && observed[0] < null[0], isHighest && observed[0] > null[0]
		}
		for tail, rejects := range []bool{isLowest, isHighest} {
			if rejects {
				shares[tail] += 1 / float64(communities)
			}
		}
	}
	return shares
}

func TestHabitatAloneIsNotSignificant(t *testing.T) {
	communities, all := 200, []sampler.Options{{Steps: 2, StreamVersion: sampler.UsualStream}, {Model: "columns"}}
	if *isLong {
		communities, all = 4000, append(all, sampler.Options{}, sampler.Options{Model: "rows"},
			sampler.Options{Steps: 2, StreamVersion: sampler.StreamVersion})
	}
	isTooHigh := func(share float64, of int) bool {
		return (distuv.Binomial{N: float64(of), P: summary.Level}).Survival(share*float64(of)-1.5) < 0.001
	}
	for _, options := range all {
		shares := rejections(t, communities, options, true)
		t.Logf("model %q, stream %d, steps %d: %.4f", options.Model, options.StreamVersion, options.Steps, shares)
		if isTooHigh(max(shares[0], shares[1]), communities) {
			t.Error("want at most 5%")
		}
	}
	if shares := rejections(t, 20, sampler.Options{}, false); !isTooHigh(shares[1], 20) {
		t.Errorf("nulls that ignore the habitat pass, with %v", shares)
	}
}

func TestAPlantedPairIsFoundBesideTheHabitat(t *testing.T) {
	communities, found, others := 5, 0, 0
	if *isLong {
		communities = 200
	}
	task, r, real := fixture.Task(t, 2), rand.New(rand.NewPCG(8, 8)), fixture.RealProbabilities(t)
	for seed := range uint64(communities) {
		s := newSampler(t, alpineCommunity(t, r, real, true), sampler.Options{Seed: seed})
		for pair, p := range runInParts(task, s, empiricalFDR, summary.Range{Count: 199})["p_less_adjusted"] {
			if p <= summary.Level && pair == 0 {
				found++
			} else if p <= summary.Level {
				others++
			}
		}
	}
	t.Logf("found in %d of %d, with %d others", found, communities, others)
	if 5*found < 4*communities || others > found/2 {
		t.Error("want it found in most, and few others")
	}
}
