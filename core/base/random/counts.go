package random

import "math"

// Up to fewDraws draws or trials are simulated one by one, which is faster than rejection sampling.
const fewDraws = 8

// Hypergeometric draws items without replacement from a mix of good and bad ones, and returns how
// many of those drawn are good. Its time grows with the square root of the number of draws.
func (s *Stream) Hypergeometric(good, bad, draws int) int {
	all := good + bad
	if good == 0 || bad == 0 || draws == all {
		return min(good, draws)
	}
	// The distribution stays the same if the good and the drawn change roles.
	if few, left := min(good, draws), max(good, draws); few <= fewDraws {
		for n := range few {
			left += (s.Below(all-n) - left) >> 63 // -1 if the pick is below left, else 0, with no branch
		}
		return max(good, draws) - left
	}
	return s.ratioOfUniforms(hypergeometric(good, bad, draws))
}

// Successes returns how many of the trials succeed, each with chance share / (share + rest). Unlike
// Binomial it suits large counts, because its time grows only with the square root of the number of
// successes.
func (s *Stream) Successes(trials, share, rest int) (successes int) {
	if share == 0 || rest == 0 {
		return trials * min(share, 1)
	}
	if trials > fewDraws {
		return s.ratioOfUniforms(binomial(trials, float64(share), float64(rest)))
	}
	for range trials {
		successes -= (s.Below(share+rest) - share) >> 63 // adds 1 if the pick is below share, with no branch
	}
	return successes
}

// SuccessesByWeight is Successes for weights that need not be whole, or fit an int. It is also faster where few
// trials succeed.
func (s *Stream) SuccessesByWeight(trials int, share, rest float64) int {
	// Inversion takes a step for each success, and its rounding error grows with the trials.
	const mostExpected, mostTrials = 32, 1 << 20
	switch {
	case share > rest:
		return trials - s.SuccessesByWeight(trials, rest, share)
	case trials == 0 || share == 0:
		return 0
	case trials > mostTrials || float64(trials)*share > mostExpected*rest:
		return s.ratioOfUniforms(binomial(trials, share, rest))
	}
	none, odds := 1.0, share/rest
	for bits, square := trials, rest/(share+rest); bits > 0; bits, square = bits/2, square*square {
		none *= [2]float64{1, square}[bits%2]
	}
	for { // once more only if rounding left the chances short of 1
		u, chance := s.Float64(), none
		for successes := 0; chance > 0; successes++ {
			if u < chance {
				return successes
			}
			u, chance = u-chance, float64(chance*(odds*float64(trials-successes)/float64(successes+1)))
		}
	}
}

// unimodal is a binomial or hypergeometric distribution on the integers from low to high. Both are
// described by the ratio of consecutive probabilities:
//
//	P(k+1) / P(k) = (a - k)(b - slope*k) / ((k + 1)(c + slope*(k + 1)))
type unimodal struct {
	low, high, mode, mean, variance float64
	a, b, c, slope                  float64
}

func hypergeometric(good, bad, draws int) unimodal {
	g, n, all := float64(good), float64(draws), float64(good+bad)
	mean := n * g / all
	return unimodal{
		low: float64(max(0, draws-bad)), high: min(g, n), mode: math.Floor((n + 1) * (g + 1) / (all + 2)),
		mean: mean, variance: mean * float64(bad) / all * (all - n) / (all - 1),
		a: g, b: n, c: float64(bad - draws), slope: 1,
	}
}

func binomial(trials int, share, rest float64) unimodal {
	n, all := float64(trials), share+rest
	mean := n * share / all
	return unimodal{
		high: n, mode: min(n, math.Floor((n+1)*share/all)), mean: mean, variance: mean * rest / all,
		a: n, b: share, c: rest,
	}
}

// hat returns the centre and width of the hat function for rejection sampling, which is min(1,
// (width / 2 / (x - centre))^2). It is nowhere below the probabilities, when those are scaled to be
// 1 at the mode. The constants are Stadlober's (1990).
func (d *unimodal) hat() (centre, width float64) {
	const perSD, least = 1.7155277699214135, 0.8989161620588988 // 2 sqrt(2/e), and 3 - 2 sqrt(3/e)
	return d.mean + 0.5, float64(perSD*math.Sqrt(d.variance+0.5)) + least
}

// chanceIsAtLeast reports whether P(k) / P(mode) is at least share. It multiplies the ratios of
// consecutive probabilities outward from the mode, which needs no logarithms.
func (d *unimodal) chanceIsAtLeast(k, share float64) bool {
	chance := 1.0
	for j := d.mode; j < k && chance >= share; j++ {
		up, down := d.ratio(j)
		chance *= up / down
	}
	for j := d.mode - 1; j >= k && chance >= share; j-- {
		up, down := d.ratio(j)
		chance *= down / up
	}
	return chance >= share
}

// ratio returns the numerator and denominator of P(k+1) / P(k).
func (d *unimodal) ratio(k float64) (up, down float64) {
	return (d.a - k) * (d.b - float64(d.slope*k)), (k + 1) * (d.c + float64(d.slope*(k+1)))
}

// ratioOfUniforms draws from d by the ratio-of-uniforms method. It picks random points under the
// hat function until one also lies under the scaled probabilities.
func (s *Stream) ratioOfUniforms(d unimodal) int {
	centre, width := d.hat()
	for {
		u := 1 - float64(s.Float64())
		k := math.Floor(centre + width*(float64(s.Float64())-0.5)/u)
		if k >= d.low && k <= d.high && d.chanceIsAtLeast(k, u*u) {
			return int(k)
		}
	}
}
