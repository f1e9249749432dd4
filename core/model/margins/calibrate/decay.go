package calibrate

import "math"

// tolerance returns the excess overlap, in presences, that a mixed chain may still have, given the
// variance of the overlap. It is normally 0.02 standard deviations.
//
// It is stricter if the overlap hardly varies. There are then so few matrices that a user can
// count how often each one turns up, which reveals a far smaller bias.
func tolerance(variance float64) float64 {
	const (
		usual, strictest   = 0.02, 0.001 // in standard deviations
		perSquaredVariance = 0.0001      // moves between the two as the variance goes from about 14 to 3
	)
	return math.Sqrt(variance) * min(usual, max(strictest, perSquaredVariance*variance*variance))
}

// extrapolation says how cautiously the measured half-life of the excess overlap is extended below
// the noise, where it can no longer be measured.
type extrapolation struct {
	// slowdown multiplies the half-life. The decay slows as it goes on, because the parts of the
	// matrix that mix most slowly are the last ones left.
	slowdown float64
	// minHalfLife, in intervals, guards against a drop that was fast only by chance.
	minHalfLife float64
}

// defaultExtrapolation holds safety factors that were tuned on the reference matrices.
var defaultExtrapolation = extrapolation{slowdown: 1.4, minHalfLife: 0.55}

// These are added to the slowdown. They were tuned by runs with many seeds on real matrices.
const (
	nestedSlowdown  = 2   // for nested margins, where long runs of nested lines must break up
	oneSideSlowdown = 0.9 // if only one side trades, so that the other cannot help its slow lines
)

// typicalExcess is the excess overlap, in standard deviations, that few uniform draws exceed.
const typicalExcess = 4

// mixingTimes is what the pilots found, in intervals from their extreme starts.
type mixingTimes struct {
	toTypical float64 // until the excess overlap is down to typicalExcess
	toMixed   float64 // until it is within the tolerance
	settled   bool    // false if the pilots gave up, in which case toMixed is only how long they tried
}

// extrapolate estimates the mixing times from the excess overlap at the start and after each
// interval. The last value must be the first that is not above the noise.
func (e extrapolation) extrapolate(excess []float64, noise, variance float64) mixingTimes {
	// crossing returns when the excess first fell to a bound, interpolating on a log scale. The value
	// after the crossing may be zero or negative, so it counts as no less than half the bound.
	crossing := func(bound float64) float64 {
		if excess[0] <= bound {
			return 0
		}
		interval := 1
		for excess[interval] > bound {
			interval++
		}
		before := excess[interval-1]
		return float64(interval-1) + log2(before/bound)/log2(before/max(excess[interval], bound/2))
	}
	const measuredFall = 8 // the half-life is measured over at most the last three halvings
	earlier, reached := min(measuredFall*noise, excess[0]), crossing(noise)
	halfLife := max(e.slowdown*(reached-crossing(earlier))/log2(earlier/noise), e.minHalfLife)
	beyond := float64(max(0, log2(noise/tolerance(variance))) * halfLife)
	return mixingTimes{toTypical: crossing(typicalExcess * math.Sqrt(variance)), toMixed: reached + beyond, settled: true}
}

// log2 is within 0.01 of the binary logarithm. Unlike math.Log2, it is the same on every CPU.
func log2(x float64) float64 {
	const curvature = 0.346 // of the parabola that stands in for the logarithm between powers of two
	fraction, exponent := math.Frexp(x)
	above := float64(2*fraction) - 1
	return float64(exponent-1) + above + float64(curvature*above*(1-above))
}
