package hull

import (
	"math"

	"baberuth/core/base/work"
)

// corner is a place that some facets have.
type corner struct {
	outward Point // the sum of their unit normals
	place   int32
	isUsed  bool
}

// findVertices returns the corners that stand out from the others.
//
// A corner can also lie in the middle of a flat side or a straight edge. The sum of its facets' normals is then at
// right angles to that, so another corner reaches as far in that direction. At a true vertex none does.
func (h *Hull) findVertices(t *work.Task) []int {
	h.corners = work.Resize(t, h.corners, len(h.places))
	clear(h.corners)
	for n := range h.facets {
		f := &h.facets[n]
		weight := 1 / math.Sqrt(dot(&f.normal, &f.normal)) // so that a huge facet does not drown a small one
		for _, index := range f.corners[:h.dimensions] {
			c := &h.corners[index]
			c.outward.add(weight, &f.normal)
			c.place, c.isUsed = index, true
		}
		t.Spend(5 * h.dimensions)
	}
	corners := h.corners[:0]
	for n := range h.corners {
		if h.corners[n].isUsed {
			corners = append(corners, h.corners[n])
		}
	}
	h.vertices = work.Resize(t, h.vertices, len(corners))[:0]
	// A corner that fails is removed at once. So of two that hide each other, the second can pass.
	for n := len(corners) - 1; n >= 0; n-- {
		if own := corners[n]; h.standsOut(corners, n) {
			h.vertices = append(h.vertices, h.places[own.place].index)
		} else {
			corners[n], corners = corners[len(corners)-1], corners[:len(corners)-1]
			h.handOn(&own, corners)
		}
		t.Spend(5 * len(corners))
	}
	return h.vertices
}

func (h *Hull) standsOut(corners []corner, own int) bool {
	outward := &corners[own].outward
	level := dot(outward, &h.places[corners[own].place].at) - h.toleranceAlong(outward)
	for n := range corners {
		if n != own && dot(outward, &h.places[corners[n].place].at) >= level {
			return false
		}
	}
	return true
}

// handOn gives the normals of a removed corner to the nearest one on the same side. A vertex that noise has split in
// two would otherwise be lost, since each half has the normals of only some of its sides.
func (h *Hull) handOn(removed *corner, corners []corner) {
	const sameSide = 1000 // tolerances
	at := &h.places[removed.place].at
	level := dot(&removed.outward, at) - float64(sameSide*h.toleranceAlong(&removed.outward))
	heir, least := removed, math.Inf(1)
	for n := range corners {
		other := h.places[corners[n].place].at
		isOnSide := dot(&removed.outward, &other) >= level
		other.add(-1, at)
		if distance := dot(&other, &other); isOnSide && distance < least {
			heir, least = &corners[n], distance
		}
	}
	heir.outward.add(1, &removed.outward)
}
