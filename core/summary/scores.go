package summary

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Two adjustments of a Tallies compare each value with all the values of the nulls. For that each value on each matrix
// gets a score, which says how extreme it is. A score depends on the value's mean and variance, so scoring takes a
// second pass over the nulls. The mean and variance are of the nulls and the data together. The data is then scored
// exactly as a null is, which keeps the p-values valid.

// SecondPass gathers the scores of the nulls, in any order. Its receivers are like those of Tallies.
type SecondPass interface {
	Gatherer
	// adjust returns the adjusted p-values of one tail, once every null has been scored.
	adjust(t *work.Task, tail Alternative) adjustedFamily
}

// SecondPassBytes is a rough estimate of the memory that it needs for one of very many values.
const SecondPassBytes = 64

// NewSecondPass prepares that of the tallies' adjustment. All the nulls must already have been added to them.
func NewSecondPass(t *work.Task, s *Tallies, nulls int) SecondPass {
	n, all := float64(nulls+1), scores{observed: s.Observed, moments: work.Make[moments](t, len(s.Observed))}
	s.Settle(t)
	for i, observed := range s.Observed {
		sum := s.Sums[i*TallyFields+sumOfValues] + observed
		squares := s.Sums[i*TallyFields+sumOfSquares] + float64(observed*observed)
		all.moments[i] = moments{mean: sum / n, variance: squaredDeviations(sum, squares, n) / n}
		t.Spend(20)
	}
	if s.Adjust == EmpiricalFDR {
		return newDiscoveries(t, all, nulls)
	}
	return newExtremes(t, all)
}

// scores has what both adjustments need.
type scores struct {
	observed []float64
	moments  []moments
}

// scoreCost is about how many nanoseconds a score takes.
const scoreCost = 40

// family counts the findings among adjusted p-values.
func (s scores) family(t *work.Task, adjusted func(i int) float64) adjustedFamily {
	p := work.Make[float64](t, len(s.observed))
	record.Column{Length: len(p), At: adjusted}.Write(t, p)
	family := adjustedFamily{tests: len(p), at: func(i int) float64 { return p[i] }}
	for _, own := range p {
		if own <= Level {
			family.passed++
		}
	}
	return family
}

type moments struct{ mean, variance float64 }

// tailOf returns the only tail in which a value can score.
func (m moments) tailOf(value float64) Alternative {
	if value < m.mean {
		return Less
	}
	return Greater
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
