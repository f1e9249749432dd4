package hull

import (
	"math"
	"math/bits"

	"baberuth/core/base/work"
)

// facet is a piece of the hull's surface. The height of a point above it is the determinant of the edges from its
// first corner to the other corners and to that point, with the sign changed if it is turned.
type facet struct {
	normal Point   // points outward, with a length in proportion to the facet's area
	offset float64 // the dot product of the normal with any corner
	// A computed height is off by at most rounding. One above clearance is beyond the tolerance too.
	rounding, clearance float64
	corners             [MaxDimensions]int32 // indices of places, ascending
	isTurned            bool
}

func (f *facet) height(at *Point) float64 { return dot(&f.normal, at) - f.offset }

// roundingOfTerm bounds the relative error of a term of a height, which passes through under 32 roundings.
const roundingOfTerm = 0x1p-48

// subsets lists the sets of that many axes, as bit masks, in ascending order.
var subsets = func() (ofSize [MaxDimensions + 1][]uint8) {
	for mask := range uint8(1 << MaxDimensions) {
		ofSize[bits.OnesCount8(mask)] = append(ofSize[bits.OnesCount8(mask)], mask)
	}
	return ofSize
}()

// findPlane completes a facet from its corners. The normal's entries are minors of the matrix of edges. Laplace's
// expansion builds those of each set of axes from the minors of one edge fewer.
func (h *Hull) findPlane(t *work.Task, f *facet) {
	var minors [1 << MaxDimensions]float64
	all := uint8(1)<<h.dimensions - 1
	size := 1.0 // the terms of all the minors add up, without their signs, to no more than this
	minors[0] = 1
	for row := 1; row < h.dimensions; row++ {
		var edge Point
		// Edges from each corner to the next give the same minors as edges from the first, and are often shorter.
		corner, before, length := &h.places[f.corners[row]].at, &h.places[f.corners[row-1]].at, 0.0
		for axis := range h.dimensions {
			edge[axis] = corner[axis] - before[axis]
			length += math.Abs(edge[axis])
		}
		size *= length
		for _, axes := range subsets[row] {
			if axes > all {
				break
			}
			minor := 0.0
			for left := axes; left != 0; left &= left - 1 { // the last axis gets a plus, and the signs alternate
				axis := bits.TrailingZeros8(left)
				minor = float64(edge[axis]*minors[axes&^(1<<axis)]) - minor
			}
			minors[axes] = minor
		}
	}
	var cofactors Point
	for axis := range h.dimensions {
		cofactors[axis] = minors[all&^(1<<axis)]
	}
	h.setPlane(f, &cofactors, size)
	// In a thin facet the terms nearly cancel. The bound is far above the usual error, so some tolerances will do.
	const mostTolerances = 64
	if f.rounding > mostTolerances*(f.clearance-f.rounding) {
		h.sharpen(t, f)
	}
}

// setPlane takes the minor without each axis, and the size of the terms that rounding can have changed.
func (h *Hull) setPlane(f *facet, minors *Point, size float64) {
	sign := 1.0
	if f.isTurned {
		sign = -1
	}
	f.normal = Point{}
	for axis := h.dimensions - 1; axis >= 0; axis-- {
		f.normal[axis], sign = sign*minors[axis], -sign
	}
	// No coordinate of the point or the corner is over gridSteps. Twice that leaves room for the grid's own rounding.
	f.offset, f.rounding = dot(&f.normal, &h.places[f.corners[0]].at), float64(roundingOfTerm*4*gridSteps*size)
	f.clearance = f.rounding + h.toleranceAlong(&f.normal)
}

// toleranceAlong returns how much a shift by the tolerance can change a point's dot product with a direction.
func (h *Hull) toleranceAlong(direction *Point) float64 {
	reach := 0.0
	for axis := range h.dimensions {
		reach += float64(math.Abs(direction[axis]) * h.scale[axis])
	}
	return float64(reach * h.tolerance)
}
