package hull

import (
	"math"
	"slices"

	"baberuth/core/base/work"
)

// gridSteps is how many steps of the grid the points reach out from the origin, along each axis. A step is far
// larger than the rounding of a height, so the exact arithmetic is seldom needed.
const gridSteps = 1 << 41

// frame holds the points in coordinates of their own. Its axes follow a large simplex among them, and each is
// stretched to the same extent. However flat the hull is, it is then plump, and floats resolve its facets.
type frame struct {
	places []place // the corners of that simplex come first
	scale  Point   // the grid steps in a unit of length, along each axis

	order  []uint64 // scratch space for sorting the places
	sorted []place
}

type place struct {
	at, rest Point   // its coordinates, and the part of the point that the axes so far do not account for
	size     float64 // the squared length of the rest
	index    int     // among the caller's points
}

func dot(a, b *Point) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2]) +
		(float64(a[3]*b[3]) + float64(a[4]*b[4]) + float64(a[5]*b[5]))
}

// add adds that many times another point.
func (p *Point) add(times float64, other *Point) {
	p[0], p[1], p[2] = p[0]+float64(times*other[0]), p[1]+float64(times*other[1]), p[2]+float64(times*other[2])
	p[3], p[4], p[5] = p[3]+float64(times*other[3]), p[4]+float64(times*other[4]), p[5]+float64(times*other[5])
}

// findFrame chooses the axes, by the method of Gram and Schmidt. Each leads to the point that is farthest from the
// earlier ones. It reports whether the points fill all the dimensions.
func (h *Hull) findFrame(t *work.Task, points []Point) bool {
	h.places = work.Resize(t, h.places, len(points))
	for n := range points {
		h.places[n] = place{index: n}
	}
	// The point that is farthest from any other is a vertex, and becomes the origin.
	h.measureFrom(points[0], points, 0)
	h.measureFrom(points[h.places[0].index], points, 1)
	for axis := range h.dimensions {
		farthest := &h.places[axis+1]
		direction, length := Point{}, math.Sqrt(farthest.size)
		if length <= h.tolerance {
			return false
		}
		direction.add(1/length, &farthest.rest)
		h.scale[axis], farthest.at[axis] = gridSteps/length, length
		for n := range h.places[axis+2:] {
			p := &h.places[axis+2+n]
			p.at[axis] = dot(&p.rest, &direction)
			p.rest.add(-p.at[axis], &direction)
		}
		h.bringFarthestTo(axis + 2)
		t.Spend(15 * len(points))
	}
	return true
}

// measureFrom gives the places from the first on that origin, and brings the farthest of them to the front.
func (h *Hull) measureFrom(origin Point, points []Point, first int) {
	for n := range h.places[first:] {
		p := &h.places[first+n]
		p.rest = points[p.index]
		p.rest.add(-1, &origin)
	}
	h.bringFarthestTo(first)
}

func (h *Hull) bringFarthestTo(first int) {
	places, farthest := h.places[first:], 0
	for n := range places {
		places[n].size = dot(&places[n].rest, &places[n].rest)
		if places[n].size > places[farthest].size {
			farthest = n
		}
	}
	if farthest > 0 {
		places[0], places[farthest] = places[farthest], places[0]
	}
}

// moveToGrid makes the coordinates whole numbers. It puts the outer points first, so that few are taken in only to
// be buried later.
func (h *Hull) moveToGrid(t *work.Task) {
	var centre Point
	for n := range h.places {
		at := &h.places[n].at
		for axis := range h.dimensions {
			at[axis] = math.RoundToEven(at[axis] * h.scale[axis])
		}
		centre.add(1/float64(len(h.places)), at)
	}
	h.order = work.Resize(t, h.order, len(h.places))[:0]
	for n := h.dimensions + 1; n < len(h.places); n++ {
		fromCentre := h.places[n].at
		fromCentre.add(-1, &centre)
		// The bits of positive floats sort as the floats do.
		h.order = append(h.order, ^math.Float64bits(dot(&fromCentre, &fromCentre))>>32<<32|uint64(n))
	}
	slices.Sort(h.order)
	h.sorted = append(work.Resize(t, h.sorted, len(h.places))[:0], h.places[:h.dimensions+1]...)
	for _, key := range h.order {
		h.sorted = append(h.sorted, h.places[uint32(key)])
	}
	h.places, h.sorted = h.sorted, h.places
	t.Spend(100 * len(h.places))
}
