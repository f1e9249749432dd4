package numeric

import "math"

// Exp returns e to the power x, for a finite x.
func Exp(x float64) float64 {
	const (
		terms       = 13   // of the Taylor series, enough for double precision when |rest| <= ln(2)/2
		maxArgument = 2000 // well beyond where the result overflows or becomes 0
	)
	x = max(-maxArgument, min(x, maxArgument))
	// exp(x) = 2^doublings * exp(rest), where rest is small.
	doublings := math.Round(x / math.Ln2)
	rest, sum := x-float64(doublings*math.Ln2), 1.0
	for n := float64(terms); n > 0; n-- {
		sum = 1 + float64(sum*float64(rest/n))
	}
	return math.Ldexp(sum, int(doublings))
}

// Log returns the natural logarithm of a finite x above 0.
func Log(x float64) float64 {
	const lastPower = 19 // of the series below, enough for double precision when |s| < 0.18
	fraction, doublings := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, doublings = float64(2*fraction), doublings-1
	}
	// log(f) = 2 (s + s³/3 + s⁵/5 + ...), where s = (f - 1) / (f + 1).
	s, sum := (fraction-1)/(fraction+1), 0.0
	for power := float64(lastPower); power > 0; power -= 2 {
		sum = 1/power + float64(sum*float64(s*s))
	}
	return float64(2*s*sum) + float64(float64(doublings)*math.Ln2)
}

// Pow returns x to the power y, for x of at least 0 and y above 0.
func Pow(x, y float64) float64 {
	if x == 0 {
		return 0
	}
	return Exp(float64(y * Log(x)))
}
