package summary

import (
	"math"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/numeric"
	"baberuth/core/work"
)

// Extremes is the single-step adjustment of Westfall & Young (1993) for some Tallies. Each value
// gets a score of how extreme it is. Its adjusted p-value is the share of the nulls whose highest
// score, among all their values, is as high.
//
// A score rests on the value's mean and variance, so the nulls must be gone through a second time.
// Those two are taken over the nulls and the data alike. The data is then scored just as a null is,
// which keeps the p-values valid.
type Extremes struct {
	observed []float64
	moments  []moments
	ifZero   []float64              // each value's score in the lower tail if it is 0
	highest  [Greater + 1][]float64 // for each tail, and each null
}

type moments struct{ mean, variance float64 }

// NewExtremes is for tallies to which all their nulls have been added.
func NewExtremes(t *work.Task, s *Tallies, nulls int) *Extremes {
	count, n := len(s.Observed), float64(nulls+1)
	e := &Extremes{observed: s.Observed, moments: work.Make[moments](t, count), ifZero: work.Make[float64](t, count)}
	e.highest[Less], e.highest[Greater] = work.Make[float64](t, nulls), work.Make[float64](t, nulls)
	for i, observed := range s.Observed {
		sum, squares := s.Sums[i*TallyFields+sumOfValues]+observed, s.Sums[i*TallyFields+sumOfSquares]+float64(observed*observed)
		e.moments[i] = moments{sum / n, squaredDeviations(sum, squares, n) / n}
		e.ifZero[i] = e.moments[i].score(0, Less)
		t.Spend(50)
	}
	return e
}

// score is about minus the logarithm of the chance of a count that lies as far out in that tail.
//
// Half the squared z-score would be that for a normal count. But two rare species that meet once
// have a huge z, and such pairs would swamp all others. So the count is taken for a sum of small
// jumps, as in Bennett's inequality. Upwards the jumps are 1, as for a Poisson count. Downwards
// they have the skew of a binomial count with this mean and variance.
func (m moments) score(value float64, tail Alternative) float64 {
	distance, jump := value-m.mean, 1.0
	if tail == Less {
		distance, jump = -distance, max(-1, 1-2*m.variance/m.mean)
	}
	if distance <= 0 || m.variance == 0 {
		return 0
	}
	// The score is z² times a factor, which is 1/2 where the jumps are small beside the variance.
	const nearlyNormal = 1e-4
	factor, u := 0.5, jump*distance/m.variance
	if u <= -1 {
		factor = 1
	} else if math.Abs(u) > nearlyNormal {
		factor = min(1, (float64((1+u)*numeric.Log(1+u))-u)/float64(u*u))
	}
	return float64(factor * m.squaredZ(value))
}

// squaredZ is at least the score, and is quicker.
func (m moments) squaredZ(value float64) float64 {
	return (value - m.mean) * (value - m.mean) / m.variance
}

// Expect returns what makes the receivers for a range of nulls, after that many others.
func (e *Extremes) Expect(t *work.Task, before int) func() Receiver {
	return func() Receiver {
		return &scorer{Extremes: e, before: before, given: work.Make[uint64](t, kernel.Words(len(e.observed)))}
	}
}

// scorer finds the highest scores of one null after another.
type scorer struct {
	*Extremes
	before, position int
	given            []uint64 // a bit for each value; the others are 0
	best             [Greater + 1]float64
	_                [64]byte // keeps the scorers of two goroutines off one cache line
}

func (s *scorer) Turn(position, _ int) { s.position = position }

func (s *scorer) Put(offset int, places []uint32, values []float64) {
	for n, place := range places {
		at, value := uint(offset+int(place)), values[n]
		s.given[at/64] |= 1 << (at % 64)
		m := s.moments[at]
		tail := Greater - Alternative(math.Float64bits(value-m.mean)>>63) // Less if negative, with no branch to mispredict
		if m.squaredZ(value) > s.best[tail] {
			s.best[tail] = max(s.best[tail], m.score(value, tail))
		}
	}
}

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

func (e *Extremes) adjust(t *work.Task, tail Alternative) adjusted {
	highest := e.highest[tail]
	slices.Sort(highest)
	family := adjusted{tests: len(e.observed), at: func(i int) float64 {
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
