package temperature

import (
	"math"

	"baberuth/core/numeric"
	"baberuth/core/work"
)

// isocline is the curve x^p + y^p = 1 in the unit square, where x and y are measured from the
// empty corner of the packed matrix. p is such that the area beyond the curve is the fill.
//
// It is kept as a table of where each diagonal x - y = offset crosses it. The entries are
// evenly spaced in the root of the offset, since the curve bends most near the main diagonal.
type isocline struct{ larger []float64 } // of x and y there

// isoclineSteps keeps the error of interpolating far under the 1e-4 to which vegan finds a crossing.
const isoclineSteps = 1024

func newIsocline(t *work.Task, fill float64) isocline {
	p, larger := exponentFor(fill), work.Make[float64](t, isoclineSteps+2)
	for step := range isoclineSteps {
		root := float64(step) / isoclineSteps
		larger[step] = crossing(p, float64(root*root))
		t.Spend(1000)
	}
	larger[isoclineSteps], larger[isoclineSteps+1] = 1, 1
	return isocline{larger}
}

// beyond returns how far a point lies on the full side of the curve, as a share of its diagonal.
// It is negative on the empty side.
func (c isocline) beyond(x, y float64) float64 {
	offset := math.Abs(x - y)
	place := float64(math.Sqrt(offset) * isoclineSteps)
	step := int(place)
	low, high := c.larger[step], c.larger[step+1]
	onCurve := low + float64((place-float64(step))*(high-low))
	return (float64((x+y+offset)/2) - onCurve) / (1 - offset)
}

// exponentFor bisects, on the scale of logarithms, for the p with that fill.
func exponentFor(fill float64) float64 {
	const halvings = 48
	low, high := 1e-2, 1e10
	for range halvings {
		if middle := math.Sqrt(low * high); 1-areaWithin(middle) > fill {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// areaWithin is Γ(1 + q)² / Γ(1 + 2q) for q = 1/p, which is the product of 1 - q²/(k + q)² over
// k from 1. The factors after the first few are close to an exponential.
func areaWithin(p float64) float64 {
	const factors = 100
	q, area := 1/p, 1.0
	for k := 1.0; k <= factors; k++ {
		ratio := q / (k + q)
		area *= 1 - float64(ratio*ratio)
	}
	return area * numeric.Exp(-q*q/(factors+0.5+q))
}

// crossing returns the x at which x^p + (x - offset)^p = 1. Newton's steps converge fast,
// and one that leaves the known bounds is replaced by halving those.
func crossing(p, offset float64) float64 {
	const mostSteps, closeEnough = 60, 1e-12
	low, high := offset, 1.0
	x := min(1, offset+numeric.Pow(0.5, 1/p))
	for range mostSteps {
		y := x - offset
		xPower, yPower := numeric.Pow(x, p), numeric.Pow(y, p)
		excess := xPower + yPower - 1
		if excess > 0 {
			high = x
		} else {
			low = x
		}
		if math.Abs(excess) < closeEnough || high-low < closeEnough {
			break
		}
		x -= excess / (p * (xPower/x + yPower/y))
		if within := x > low && x < high; !within {
			x = float64((low + high) / 2)
		}
	}
	return x
}
