package random_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/random"
	"baberuth/internal/fixture"
)

func TestStreamIsSplitMix64(t *testing.T) {
	stream := random.Stream(0)
	for _, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := stream.Uint64(); got != want {
			t.Errorf("got %#x, want %#x", got, want)
		}
	}
}

// Without rejection, a bound of 3/8 of 2^64 would favour some residues by half.
func TestBelowIsUnbiasedOnLargeBounds(t *testing.T) {
	stream, residues := random.Stream(1), make([]int, 30_000)
	for i := range residues {
		residues[i] = stream.Below(3<<61) % 3
	}
	if p := fixture.UniformP(residues, 3); p < fixture.Significance {
		t.Errorf("p = %g", p)
	}
}

func TestChildrenOfNearbySeedsDiffer(t *testing.T) {
	seen := map[random.Stream]bool{}
	for seed := range random.Stream(300) {
		for i := range uint64(300) {
			seen[seed.Child(i)] = true
		}
	}
	if len(seen) != 300*300 {
		t.Errorf("only %d distinct streams", len(seen))
	}
}

func TestBinomialHasTheRightMoments(t *testing.T) {
	stream := random.Stream(2)
	for n, chance := range map[int]float64{1: 0.05, 20: 0.3, 100: 0.04, 1e15: 3e-15} {
		draws := make([]float64, 20_000)
		for i := range draws {
			draws[i] = float64(stream.Binomial(n, chance, func() {}))
		}
		mean, variance := stat.MeanVariance(draws, nil)
		want := float64(n) * chance
		if math.Abs(mean-want) > 4*math.Sqrt(want/20_000) || math.Abs(variance/(want*(1-chance))-1) > 0.1 {
			t.Errorf("n = %d, chance %g: mean %g, variance %g", n, chance, mean, variance)
		}
	}
}
