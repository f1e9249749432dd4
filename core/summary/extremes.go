package summary

import (
	"math"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
)

// Extremes computes the single-step adjustment of Westfall & Young (1993) for a Tallies. Each value on
// each matrix gets a score that says how extreme it is. The adjusted p-value of an observed value is
// the share of the nulls whose highest score, over all their values, is at least as high as its own.
//
// A score depends on the value's mean and variance, so scoring takes a second pass over the nulls. The
// mean and variance are taken over the nulls and the data together. The data is then scored exactly as
// a null is, which keeps the p-values valid.
type Extremes struct {
	observed []float64
	moments  []moments
	ifZero   []float64              // the lower-tail score that each value gets when it is 0
	highest  [Greater + 1][]float64 // the highest score of each null, indexed by tail (Less or Greater)
}

type moments struct{ mean, variance float64 }

// NewExtremes prepares the second pass. All the nulls must already have been added to the tallies.
func NewExtremes(t *work.Task, s *Tallies, nulls int) *Extremes {
	count, n := len(s.Observed), float64(nulls+1)
	e := &Extremes{observed: s.Observed, moments: work.Make[moments](t, count), ifZero: work.Make[float64](t, count)}
	e.highest[Less], e.highest[Greater] = work.Make[float64](t, nulls), work.Make[float64](t, nulls)
	for i, observed := range s.Observed {
		sum := s.Sums[i*TallyFields+sumOfValues] + observed
		squares := s.Sums[i*TallyFields+sumOfSquares] + float64(observed*observed)
		e.moments[i] = moments{mean: sum / n, variance: squaredDeviations(sum, squares, n) / n}
		e.ifZero[i] = e.moments[i].score(0, Less)
		t.Spend(50)
	}
	return e
}

// score approximates -log P, where P is the probability of a count at least that far out in that tail.
// It is 0 for a value on the other side of the mean.
//
// For a normal variable that would be z²/2. But two rare species that share one site have a huge z, and
// such pairs would swamp all the others. So the count is treated as a sum of independent jumps, as in
// Bennett's inequality. That gives z² h(u) / u², where h(u) = (1 + u) log(1 + u) - u and u = jump ×
// distance / variance. In the upper tail the jump is 1, as for a Poisson count. In the lower tail it is
// chosen to match the skewness of a binomial count with this mean and variance.
func (m moments) score(value float64, tail Alternative) float64 {
	distance, jump := value-m.mean, 1.0
	if tail == Less {
		distance, jump = -distance, max(-1, 1-2*m.variance/m.mean)
	}
	if distance <= 0 || m.variance == 0 {
		return 0
	}
	// The factor h(u) / u² tends to 1/2 as u nears 0, where the formula loses its precision, and to 1
	// as u nears -1, beyond which the formula is undefined. Those limits are used instead.
	const nearlyNormal = 1e-4
	factor, u := 0.5, jump*distance/m.variance
	if u <= -1 {
		factor = 1
	} else if math.Abs(u) > nearlyNormal {
		factor = min(1, (float64((1+u)*numeric.Log(1+u))-u)/float64(u*u))
	}
	return float64(factor * m.squaredZ(value))
}

// squaredZ returns the squared z-score. It is an upper bound on score, and is faster to compute.
func (m moments) squaredZ(value float64) float64 {
	return (value - m.mean) * (value - m.mean) / m.variance
}

// Expect is like Summary.Expect, for one range of nulls in the second pass. before is the number of
// nulls in the earlier ranges.
func (e *Extremes) Expect(t *work.Task, before int) func() Receiver {
	return func() Receiver {
		return &scorer{Extremes: e, before: before, given: work.Make[uint64](t, kernel.Words(len(e.observed)))}
	}
}

// scorer is the receiver of an Extremes. It finds the highest score of each null in each tail.
type scorer struct {
	*Extremes
	before, position int
	given            []uint64             // a bit for each value, set once it is put; values never put are 0
	best             [Greater + 1]float64 // the current null's highest score so far in each tail
	_                cacheLinePadding
}

func (s *scorer) Select(position, _ int) { s.position = position }

func (s *scorer) Put(offset int, indices []uint32, values []float64) {
	for n, index := range indices {
		at, value := uint(offset+int(index)), values[n]
		s.given[at/64] |= 1 << (at % 64)
		m := s.moments[at]
		// The tail is Less if the value is below the mean. The sign bit tests this without a branch,
		// which the CPU would often mispredict.
		tail := Greater - Alternative(math.Float64bits(value-m.mean)>>63)
		if m.squaredZ(value) > s.best[tail] {
			s.best[tail] = max(s.best[tail], m.score(value, tail))
		}
	}
}

// Finish scores the values that were not put, which are 0, and records the null's highest scores.
func (s *scorer) Finish(t *work.Task) {
	lower := s.best[Less]
	for at, score := range s.ifZero {
		if score > lower && s.given[at/64]>>(at%64)&1 == 0 {
			lower = score
		}
	}
	s.highest[Less][s.before+s.position], s.highest[Greater][s.before+s.position] = lower, s.best[Greater]
	clear(s.best[:])
	clear(s.given)
	t.Spend(len(s.ifZero))
}

// adjust returns the adjusted p-values of one tail, once every null has been scored.
func (e *Extremes) adjust(t *work.Task, tail Alternative) adjustedFamily {
	highest := e.highest[tail]
	slices.Sort(highest)
	family := adjustedFamily{tests: len(e.observed), at: func(i int) float64 {
		lower, _ := slices.BinarySearch(highest, e.moments[i].score(e.observed[i], tail))
		return pValue(float64(len(highest)-lower), float64(len(highest)))
	}}
	for i := range e.observed {
		if family.at(i) <= Level {
			family.passed++
		}
		t.Spend(50)
	}
	return family
}
