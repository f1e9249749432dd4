package hull

import (
	"math"
	"math/big"
	"math/bits"

	"baberuth/core/base/work"
)

// exactMinors is the scratch space of seesExactly.
type exactMinors struct {
	minors [1 << MaxDimensions]big.Int
	edge   [MaxDimensions]big.Int
	term   big.Int
}

// seesExactly reports whether a place is above a facet, by findPlane's expansion in whole numbers. It also sharpens
// the facet's normal, since a sliver would otherwise come back here for every point.
func (h *Hull) seesExactly(t *work.Task, f *facet, index int32) bool {
	e, all, first := &h.exact, uint8(1)<<h.dimensions-1, &h.places[f.corners[0]].at
	e.minors[0].SetInt64(1)
	for row := 1; row <= h.dimensions; row++ {
		end := index
		if row < h.dimensions {
			end = f.corners[row]
		}
		for axis := range h.dimensions {
			e.edge[axis].SetInt64(int64(h.places[end].at[axis] - first[axis]))
		}
		for _, axes := range subsets[row] {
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
	if !f.isSharp {
		cofactors, size := Point{}, 0.0
		for axis := range h.dimensions {
			cofactors[axis], _ = e.minors[all&^(1<<axis)].Float64()
			size += math.Abs(cofactors[axis])
		}
		h.setPlane(f, &cofactors, size/sharpening)
		f.isSharp = true
	}
	t.Spend(300 << h.dimensions)
	sign := e.minors[all].Sign()
	return sign != 0 && (sign < 0) == f.isTurned
}

// sharpening is how many times fewer roundings a term has once the normal is exact.
const sharpening = 4
