package hull

import (
	"math/bits"

	"baberuth/core/base/work"
)

// ridge is a facet less one of its corners.
type ridge struct {
	corners  [MaxDimensions]int32 // ascending, and then 0
	isTurned bool                 // what a facet must be that has these corners and then a new point
	isShared bool                 // whether two of the facets have it, so that it is not on their rim
}

// horizon finds the rim of some facets, by matching their ridges in a hash table. Go's map takes several times as
// long for so few.
type horizon struct {
	ridges []ridge
	slots  []int32 // 1 more than the index of a ridge, or 0
}

// of returns each ridge of the facets once.
func (z *horizon) of(t *work.Task, facets []facet, dimensions int) []ridge {
	const multiplier = 0x9e3779b97f4a7c15 // Fibonacci hashing
	slotBits := bits.Len(uint(2 * dimensions * len(facets)))
	z.slots, z.ridges = work.Resize(t, z.slots, 1<<slotBits), work.Resize(t, z.ridges, dimensions*len(facets))
	clear(z.slots)
	count := int32(0)
	for n := range facets {
		f := &facets[n]
		for without := range dimensions {
			// The new point takes the place of that corner, and each swap on its way to the end turns the facet.
			r, hash := &z.ridges[count], uint64(0)
			*r = ridge{isTurned: f.isTurned != ((dimensions-1-without)%2 == 1)}
			for k := range dimensions - 1 {
				r.corners[k] = f.corners[k]
				if k >= without {
					r.corners[k] = f.corners[k+1]
				}
				hash = (hash + uint64(r.corners[k]) + 1) * multiplier
				hash ^= hash >> 32
			}
			slot := int(hash * multiplier >> (64 - slotBits))
			for z.slots[slot] != 0 && z.ridges[z.slots[slot]-1].corners != r.corners {
				slot = (slot + 1) & (len(z.slots) - 1)
			}
			if z.slots[slot] == 0 {
				count++
				z.slots[slot] = count
			} else {
				z.ridges[z.slots[slot]-1].isShared = true
			}
		}
		t.Spend(20 * dimensions)
	}
	return z.ridges[:count]
}
