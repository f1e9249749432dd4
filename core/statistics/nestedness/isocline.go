package nestedness

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
)

// isocline is the curve x^p + y^p = 1 in the unit square, where x and y are measured from the empty
// corner of the packed matrix. The exponent p is chosen so that the area on the full side of the curve
// equals the fill.
//
// Distances to the curve are measured along the diagonals |x - y| = offset, so it is stored as a table
// of where it crosses those. The entries are evenly spaced in the square root of the offset, since the
// curve bends most near the main diagonal.
type isocline struct {
	larger []float64 // the larger of x and y at each crossing
}

// tableIntervals keeps the error of interpolating in the table far below 1e-4, the tolerance to which
// vegan finds a crossing.
const tableIntervals = 1024

func newIsocline(t *work.Task, fill float64) isocline {
	p, larger := exponentFor(fill), work.Make[float64](t, tableIntervals+2)
	for entry := range tableIntervals {
		root := float64(entry) / tableIntervals
		larger[entry] = crossing(p, float64(root*root))
		t.Spend(1000)
	}
	// At an offset of 1 the curve ends in a corner. The entry after that is padding for the
	// interpolation.
	larger[tableIntervals], larger[tableIntervals+1] = 1, 1
	return isocline{larger: larger}
}

// signedDistance returns the distance from a point to the curve along the point's diagonal, as a
// fraction of the length of that diagonal. It is positive on the full side and negative on the empty
// side.
func (c isocline) signedDistance(x, y float64) float64 {
	offset := math.Abs(x - y)
	position := float64(math.Sqrt(offset) * tableIntervals)
	entry := int(position)
	low, high := c.larger[entry], c.larger[entry+1]
	onCurve := low + float64((position-float64(entry))*(high-low))
	// (x + y + offset) / 2 is the larger of x and y.
	return (float64((x+y+offset)/2) - onCurve) / (1 - offset)
}

// exponentFor finds the p that gives that fill, by bisection on a logarithmic scale.
func exponentFor(fill float64) float64 {
	const (
		// The curve gives a fill of almost 1 at the lowest exponent, and almost 0 at the highest.
		lowestExponent, highestExponent = 1e-2, 1e10
		// This many halvings narrow that range to a relative width of about 1e-13.
		halvings = 48
	)
	low, high := lowestExponent, highestExponent
	for range halvings {
		if middle := math.Sqrt(low * high); 1-areaWithin(middle) > fill {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// areaWithin returns the area on the empty side of the curve. That is Γ(1 + q)² / Γ(1 + 2q) for q =
// 1/p, which equals the infinite product of 1 - q²/(k + q)² over k = 1, 2, and so on.
func areaWithin(p float64) float64 {
	// This many factors are multiplied out. The product of the rest is approximated by an exponential.
	const factors = 100
	q, area := 1/p, 1.0
	for k := 1.0; k <= factors; k++ {
		ratio := q / (k + q)
		area *= 1 - float64(ratio*ratio)
	}
	return area * numeric.Exp(-q*q/(factors+0.5+q))
}

// crossing solves x^p + (x - offset)^p = 1 for x by Newton's method. It keeps an interval that contains
// the root, and bisects that whenever Newton's method would leave it.
func crossing(p, offset float64) float64 {
	// The tolerance is far below the error of interpolating. The limit on iterations is a safeguard:
	// bisection alone would reach the tolerance in 40.
	const maxIterations, tolerance = 60, 1e-12
	low, high := offset, 1.0
	x := min(1, offset+numeric.Pow(0.5, 1/p))
	for range maxIterations {
		y := x - offset
		xPower, yPower := numeric.Pow(x, p), numeric.Pow(y, p)
		excess := xPower + yPower - 1
		if excess > 0 {
			high = x
		} else {
			low = x
		}
		if math.Abs(excess) < tolerance || high-low < tolerance {
			break
		}
		x -= excess / (p * (xPower/x + yPower/y))
		if within := x > low && x < high; !within {
			x = float64((low + high) / 2)
		}
	}
	return x
}
