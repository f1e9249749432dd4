package summary

// scale sets a pair's dissimilarities against their mean on the nulls, and their upper limit.
type scale struct{ mean, limit float64 }

// within moves a value that only rounding parts from an end of the scale to that end, where ratios are 0 / 0.
func (s scale) within(d float64) float64 {
	switch noise := float64(relativeTolerance * s.limit); {
	case d < noise:
		return 0
	case d > s.limit-noise:
		return s.limit
	}
	return d
}

// st is the stochasticity ratio: 1 at the mean, and less on either side.
func (s scale) st(d float64) float64 {
	d = s.within(d)
	if d <= s.mean {
		return quotient(s.limit-s.mean, s.limit-d)
	}
	return s.mean / d
}

// least is st at the end of the scale that lies on the same side of the mean.
func (s scale) least(d float64) float64 {
	if s.within(d) <= s.mean {
		return (s.limit - s.mean) / s.limit
	}
	return s.mean / s.limit
}

// mst is the modified ratio, which falls to 0 at either end.
func (s scale) mst(d float64) float64 {
	d = s.within(d)
	odds := float64(quotient(d, s.mean) * quotient(s.limit-s.mean, s.limit-d))
	return min(odds, 1/odds)
}

// quotient takes 0 / 0 for 1.
func quotient(a, b float64) float64 {
	if a == b {
		return 1
	}
	return a / b
}
