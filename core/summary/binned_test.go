package summary

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func sumsOf(values []float64) (sums binnedSums) {
	for _, value := range values {
		sums.add(value)
	}
	return sums
}

// exactMoments works with fractions, so it rounds only at the end.
func exactMoments(values []float64) (mean, sd float64) {
	var sum, squares big.Rat
	n := big.NewRat(int64(len(values)), 1)
	for _, value := range values {
		sum.Add(&sum, new(big.Rat).SetFloat64(value))
	}
	sum.Quo(&sum, n)
	for _, value := range values {
		deviation := new(big.Rat).Sub(new(big.Rat).SetFloat64(value), &sum)
		squares.Add(&squares, deviation.Mul(deviation, deviation))
	}
	variance := new(big.Float).SetRat(squares.Quo(&squares, big.NewRat(int64(len(values)-1), 1)))
	mean, _ = sum.Float64()
	sd, _ = variance.Sqrt(variance).Float64()
	return mean, sd
}

func TestBinnedSumsAreAccurateInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-1e300, 1e300), 2, 30).Draw(t, "values")
		if rapid.Bool().Draw(t, "close together") {
			for n := range values[1:] {
				values[n+1] = values[0] * (1 + float64(rapid.IntRange(0, 9).Draw(t, "step"))*0x1p-52)
			}
		}
		shuffled, cut := rapid.Permutation(values).Draw(t, "order"), rapid.IntRange(0, len(values)).Draw(t, "cut")
		whole, merged := sumsOf(values), sumsOf(shuffled[:cut])
		merged.merge(sumsOf(shuffled[cut:]))
		if merged != whole {
			t.Fatalf("in another order the sums are %v, not %v", merged, whole)
		}
		const least = 2 * math.SmallestNonzeroFloat64
		n, largest := float64(len(values)), max(slices.Max(values), -slices.Min(values))
		mean, sd := exactMoments(values)
		if !(math.Abs(whole.mean(n)-mean) <= 1e-15*largest+least && math.Abs(whole.sd(n)-sd) <= 1e-14*sd+least) {
			t.Fatalf("got mean %g and sd %g, want %g and %g", whole.mean(n), whole.sd(n), mean, sd)
		}
	})
}
