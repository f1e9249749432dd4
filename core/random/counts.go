package random

import "math"

// fewDraws are quicker made one by one.
const fewDraws = 8

// Hypergeometric returns how many good items are among some that are drawn, without
// replacement, from the good and the bad. Its cost follows the root of the draws.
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
	return s.under(hypergeometric(good, bad, draws))
}

// Successes is Binomial for any number of successes: its cost follows their root. The chance
// is share / (share + rest).
func (s *Stream) Successes(trials, share, rest int) (successes int) {
	if share == 0 || rest == 0 {
		return trials * min(share, 1)
	}
	if trials > fewDraws {
		return s.under(binomial(trials, share, rest))
	}
	for range trials {
		successes -= (s.Below(share+rest) - share) >> 63 // adds 1 if the pick is below share, with no branch
	}
	return successes
}

// bell is a distribution on the whole numbers from low to high, in which the chance of k + 1
// over that of k is (a - k)(b - slope k) / ((k + 1)(c + slope (k + 1))).
type bell struct {
	low, high, mode, mean, variance float64
	a, b, c, slope                  float64
}

func hypergeometric(good, bad, draws int) bell {
	g, n, all := float64(good), float64(draws), float64(good+bad)
	mean := n * g / all
	return bell{
		low: float64(max(0, draws-bad)), high: min(g, n), mode: math.Floor((n + 1) * (g + 1) / (all + 2)),
		mean: mean, variance: mean * float64(bad) / all * (all - n) / (all - 1),
		a: g, b: n, c: float64(bad - draws), slope: 1,
	}
}

func binomial(trials, share, rest int) bell {
	n, all := float64(trials), float64(share+rest)
	mean := n * float64(share) / all
	return bell{
		high: n, mode: min(n, math.Floor((n+1)*float64(share)/all)), mean: mean, variance: mean * float64(rest) / all,
		a: n, b: float64(share), c: float64(rest),
	}
}

// hat returns the centre and width of a curve that lies over the chances, when those are scaled
// to 1 at the mode: min(1, (width / 2 / (x - centre))^2). The constants are Stadlober's (1990).
func (d *bell) hat() (centre, width float64) {
	const perSD, least = 1.7155277699214135, 0.8989161620588988 // 2 sqrt(2/e), and 3 - 2 sqrt(3/e)
	return d.mean + 0.5, float64(perSD*math.Sqrt(d.variance+0.5)) + least
}

// reaches reports whether the chance of k is at least that share of the mode's. It multiplies
// its way out from the mode, since logarithms differ between CPUs in their last digit.
func (d *bell) reaches(k, share float64) bool {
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

func (d *bell) ratio(k float64) (up, down float64) {
	return (d.a - k) * (d.b - float64(d.slope*k)), (k + 1) * (d.c + float64(d.slope*(k+1)))
}

// under draws by the ratio of uniforms: it picks points under the hat until one is under the chances.
func (s *Stream) under(d bell) int {
	centre, width := d.hat()
	for {
		u := 1 - float64(s.Float64())
		k := math.Floor(centre + width*(float64(s.Float64())-0.5)/u)
		if k >= d.low && k <= d.high && d.reaches(k, u*u) {
			return int(k)
		}
	}
}
