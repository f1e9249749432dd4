package hull

import (
	"math"

	"baberuth/core/base/work"
)

// MaxDimensions is the most that a hull can have. Each further one multiplies the facets by about five.
const MaxDimensions = 6

// Point has 0 for the dimensions that are not in use.
type Point [MaxDimensions]float64

// Hull is the scratch space for one goroutine.
type Hull struct {
	dimensions int
	tolerance  float64

	frame
	facets, seen []facet // those of the hull so far, and those that the latest point has replaced
	horizon      horizon
	exact        exactMinors
	corners      []corner
	vertices     []int
}

// New returns a hull for points with that many dimensions. Lengths within the tolerance are taken for rounding.
func New(dimensions int, tolerance float64) *Hull {
	return &Hull{dimensions: dimensions, tolerance: tolerance}
}

// Measure returns the volume of the points' hull and the indices of its vertices, which are valid until the next
// call. Of points that coincide, one is listed. If the points do not fill all the dimensions, it returns NaN and nil.
func (h *Hull) Measure(t *work.Task, points []Point) (volume float64, vertices []int) {
	if len(points) <= h.dimensions || !h.findFrame(t, points) {
		return math.NaN(), nil
	}
	h.moveToGrid(t)
	volume = h.startSimplex(t)
	for index := h.dimensions + 1; index < len(h.places); index++ {
		volume += h.takeIn(t, int32(index))
	}
	// Those were determinants, each of which is the volume of a simplex times a factorial.
	for axis := range h.dimensions {
		volume /= float64(h.scale[axis] * float64(axis+1))
	}
	return volume, h.findVertices(t)
}

// startSimplex makes the hull of the first points, and returns its determinant.
func (h *Hull) startSimplex(t *work.Task) (determinant float64) {
	h.facets = work.Resize(t, h.facets, h.dimensions+1)
	// The frame makes the simplex triangular, with a positive diagonal. So the facet without its last point faces
	// that point unless it is turned over, and the others alternate.
	for without := range h.facets {
		f := &h.facets[without]
		for n := range h.dimensions {
			f.corners[n] = int32(n)
			if n >= without {
				f.corners[n]++
			}
		}
		f.isTurned = (h.dimensions-without)%2 == 0
		h.findPlane(t, f)
	}
	return -h.facets[h.dimensions].height(&h.places[h.dimensions].at)
}

// takeIn extends the hull to a point, unless that lies within the tolerance of it. It returns the sum of the
// determinants of the simplices that it adds.
func (h *Hull) takeIn(t *work.Task, index int32) (added float64) {
	at := &h.places[index].at
	t.Spend(4 * len(h.facets))
	if !h.isOutside(at) {
		return 0
	}
	h.seen = h.seen[:0]
	for n := len(h.facets) - 1; n >= 0; n-- {
		f := &h.facets[n]
		height := f.height(at)
		if height < -f.rounding || height <= f.rounding && !h.seesExactly(t, f, index) {
			continue
		}
		added, h.seen = added+height, work.Resize(t, h.seen, len(h.seen)+1)
		last := len(h.facets) - 1
		h.seen[len(h.seen)-1], h.facets[n], h.facets = *f, h.facets[last], h.facets[:last]
	}
	h.addCone(t, index)
	return added
}

func (h *Hull) isOutside(at *Point) bool {
	for n := range h.facets {
		if f := &h.facets[n]; f.height(at) > f.clearance {
			return true
		}
	}
	return false
}

// addCone joins a point to each ridge of the horizon.
func (h *Hull) addCone(t *work.Task, apex int32) {
	last, ridges := h.dimensions-1, h.horizon.of(t, h.seen, h.dimensions)
	for n := range ridges {
		r := &ridges[n]
		if r.isShared {
			continue
		}
		h.facets = work.Resize(t, h.facets, len(h.facets)+1)
		f := &h.facets[len(h.facets)-1]
		f.corners, f.isTurned = r.corners, r.isTurned
		f.corners[last] = apex
		h.findPlane(t, f)
		t.Spend(10 << h.dimensions)
	}
}
