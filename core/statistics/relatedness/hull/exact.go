package hull

import (
	"math"
	"math/big"
	"math/bits"

	"baberuth/core/base/work"
)

// exactMinors is the scratch space for findPlane's expansion in whole numbers.
type exactMinors struct {
	minors [1 << MaxDimensions]big.Int
	edge   [MaxDimensions]big.Int
	term   big.Int
}

// expandExactly finds the minors of the edges from the first of some places to the others.
func (h *Hull) expandExactly(t *work.Task, first int32, others []int32) {
	e, all := &h.exact, uint8(1)<<h.dimensions-1
	e.minors[0].SetInt64(1)
	for row, end := range others {
		for axis := range h.dimensions {
			e.edge[axis].SetInt64(int64(h.places[end].at[axis] - h.places[first].at[axis]))
		}
		for _, axes := range subsets[row+1] {
			if axes > all {
				break
			}
			minor := e.minors[axes].SetInt64(0)
			for left := axes; left != 0; left &= left - 1 {
				axis := bits.TrailingZeros8(left)
				minor.Sub(e.term.Mul(&e.edge[axis], &e.minors[axes&^(1<<axis)]), minor)
			}
		}
	}
	t.Spend(300 << h.dimensions)
}

// sharpen rounds a facet's normal from the exact one.
func (h *Hull) sharpen(t *work.Task, f *facet) {
	const fewerRoundings = 4 // a term of a height then has under 8
	h.expandExactly(t, f.corners[0], f.corners[1:h.dimensions])
	cofactors, size := Point{}, 0.0
	for axis := range h.dimensions {
		cofactors[axis], _ = h.exact.minors[(1<<h.dimensions-1)&^(1<<axis)].Float64()
		size += math.Abs(cofactors[axis])
	}
	h.setPlane(f, &cofactors, size/fewerRoundings)
}

// seesExactly reports whether a place is above a facet.
func (h *Hull) seesExactly(t *work.Task, f *facet, index int32) bool {
	var others [MaxDimensions]int32
	others[copy(others[:], f.corners[1:h.dimensions])] = index
	h.expandExactly(t, f.corners[0], others[:h.dimensions])
	sign := h.exact.minors[1<<h.dimensions-1].Sign()
	return sign != 0 && (sign < 0) == f.isTurned
}
