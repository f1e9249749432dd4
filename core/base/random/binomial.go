package random

import "math/bits"

// Binomial returns how many of n trials succeed, each with the given chance. Its time is
// proportional to the number of successes, not to n. It calls tick after each success, which lets
// the caller check for an interrupt.
func (s *Stream) Binomial(n int, chance float64, tick func()) int {
	if chance >= 1 {
		return n
	}
	successes := 0
	// If successes are common, simulate every trial. Otherwise skip from one success to the next.
	const commonChance = 1.0 / 16
	if chance >= commonChance {
		for range n {
			if s.Float64() < chance {
				successes++
				tick()
			}
		}
		return successes
	}
	// within[b] is the chance of a success within 2^b trials.
	var within [64]float64
	top := 0
	for within[0] = chance; top < bits.Len(uint(n)) && within[top] < 1; top++ {
		within[top+1] = within[top] * (2 - within[top])
	}
	for {
		// Draw the number of failures before the next success, by inverting the geometric
		// distribution function one binary digit at a time. This needs no logarithm.
		u, reached, failures := s.Float64(), 0.0, 0
		for b := top; b >= 0; b-- {
			if further := reached + float64((1-reached)*within[b]); further <= u {
				reached = further
				failures += 1 << b
			}
		}
		n -= failures + 1
		if n < 0 {
			return successes
		}
		successes++
		tick()
	}
}
