package calibrate

import "math"

// tolerance is the memory, in presences, that a chain may leave: about a
// fiftieth of the overlap's standard deviation. An overlap that hardly varies
// means few matrices, and counting how often each turns up shows a far smaller bias.
func tolerance(variance float64) float64 {
	return math.Sqrt(variance) * min(0.02, max(0.001, 0.0001*variance*variance))
}

// tail says how cautiously a measured half-life, in sweeps, is carried forward.
type tail struct {
	// slowdown allows for the slowest patterns being the last that are left.
	slowdown float64
	// leastHalfLife keeps a lucky drop from being believed.
	leastHalfLife float64
}

var usualTail = tail{1.4, 0.55}

// More is allowed where long runs of nested lines must break up, and where no
// other side helps out. Runs with many seeds on real matrices set these.
const nestedSlowdown, oneSideSlowdown = 2, 0.9

// typical is the memory, in standard deviations, that few uniform draws exceed.
const typical = 4

// decay is how many sweeps bring the memory down to a typical matrix's, and within the tolerance.
type decay struct {
	toTypical, toForgotten float64
	settled                bool
}

// extrapolate follows the memory, whose last value is the first that is not above the noise.
func (c tail) extrapolate(memory []float64, noise, variance float64) decay {
	// crossing returns when the memory first fell to a bound, between sweeps if need be.
	crossing := func(bound float64) float64 {
		if memory[0] <= bound {
			return 0
		}
		sweep := 1
		for memory[sweep] > bound {
			sweep++
		}
		before := memory[sweep-1]
		return float64(sweep-1) + log2(before/bound)/log2(before/max(memory[sweep], bound/2))
	}
	earlier, reached := min(8*noise, memory[0]), crossing(noise)
	halfLife := max(c.slowdown*(reached-crossing(earlier))/log2(earlier/noise), c.leastHalfLife)
	beyond := float64(max(0, log2(noise/tolerance(variance))) * halfLife)
	return decay{crossing(typical * math.Sqrt(variance)), reached + beyond, true}
}

// log2 is within 0.01 of the logarithm. Unlike math.Log2, it is the same on every CPU.
func log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	above := float64(2*fraction) - 1
	return float64(exponent-1) + above + float64(0.346*above*(1-above))
}
