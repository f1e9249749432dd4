package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

func logHypergeometric(good, bad, draws, k int) float64 {
	choose := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
	return choose(good, k) + choose(bad, draws-k) - choose(good+bad, draws)
}

func logBinomial(trials, share, rest, k int) float64 {
	return distuv.Binomial{N: float64(trials), P: float64(share) / float64(share+rest)}.LogProb(float64(k))
}

// The ratio-of-uniforms method is exact only if the hat function is nowhere below the
// probabilities.
func TestHatCoversTheChances(t *testing.T) {
	check := func(d unimodal, logChance func(k int) float64) {
		centre, width := d.hat()
		for k := max(d.low, d.mode-2000); k <= min(d.high, d.mode+2000); k++ {
			chance, reach := math.Exp(logChance(int(k))-logChance(int(d.mode))), max(centre-k, k+1-centre)
			if chance > (1+1e-7)*min(1, width*width/4/reach/reach) {
				t.Fatalf("%+v sticks out at %g", d, k)
			}
		}
	}
	sizes := []int{1, 2, 3, 5, 9, 10, 11, 14, 20, 37, 100, 1000, 20_000}
	for _, a := range sizes {
		for _, b := range sizes {
			for _, n := range sizes {
				check(binomial(n, float64(a), float64(b)), func(k int) float64 { return logBinomial(n, a, b, k) })
				for _, draws := range []int{n, a + b - n} {
					if n < a+b {
						check(hypergeometric(a, b, draws), func(k int) float64 { return logHypergeometric(a, b, draws, k) })
					}
				}
			}
		}
	}
}

// largestGap returns the Kolmogorov-Smirnov distance times the square root of the sample size. For
// a correct sampler it exceeds 2.3 less than once in 10,000 times.
func largestGap(draw func(*Stream) int, low, high int, logChance func(int) float64) (gap float64) {
	const n = 100_000
	stream, counts, ahead := Stream(1), map[int]float64{}, 0.0
	for range n {
		counts[draw(&stream)]++
	}
	for k := low; k <= high; k++ {
		ahead += counts[k]/n - math.Exp(logChance(k))
		gap = max(gap, math.Abs(ahead))
	}
	return gap * math.Sqrt(n)
}

func TestCountsHaveTheirDistributions(t *testing.T) {
	for _, c := range [][3]int{{3, 5, 4}, {5, 3, 7}, {40, 2, 30}, {9, 900, 9}, {30, 50, 70}, {5000, 9000, 4000},
		{9, 9, 9}, {1, 30_000, 900_000}, {1, 1_000_000, 2_000_000}} {
		a, b, n := c[0], c[1], c[2]
		without := func(s *Stream) int { return s.Hypergeometric(a, b, n) }
		with := func(s *Stream) int { return s.Successes(n, a, b) }
		logWithout := func(k int) float64 { return logHypergeometric(a, b, n, k) }
		if gap := largestGap(without, max(0, n-b), min(a, n), logWithout); gap > 2.3 {
			t.Errorf("hypergeometric %v: gap %g", c, gap)
		}
		if gap := largestGap(with, 0, n, func(k int) float64 { return logBinomial(n, a, b, k) }); gap > 2.3 {
			t.Errorf("binomial %v: gap %g", c, gap)
		}
		byWeight := func(s *Stream) int { return s.SuccessesByWeight(n, float64(a)/7, float64(b)/7) }
		if gap := largestGap(byWeight, 0, n, func(k int) float64 { return logBinomial(n, a, b, k) }); gap > 2.3 {
			t.Errorf("binomial by weight %v: gap %g", c, gap)
		}
		if 4*n > a+b && n <= a+b && largestGap(with, max(0, n-b), min(a, n), logWithout) < 2.3 {
			t.Errorf("%v: draws with replacement passed for draws without", c)
		}
	}
}

func TestHugeCountsHaveTheirMeanAndSpread(t *testing.T) {
	const good, bad, draws, n = 1 << 60, 3 << 59, 1_000_000, 4000
	stream, sum, squares := Stream(2), 0.0, 0.0
	for range n {
		z := (float64(stream.Hypergeometric(good, bad, draws)) - 0.4*draws) / math.Sqrt(0.24*draws)
		sum, squares = sum+z, squares+z*z
	}
	if math.Abs(sum/n) > 0.06 || math.Abs(squares/n-1) > 0.09 {
		t.Errorf("in standard units the mean is %g and the variance %g", sum/n, squares/n)
	}
}
