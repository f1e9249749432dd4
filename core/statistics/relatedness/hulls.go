package relatedness

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/hull"
)

// Functional richness (fric) is the volume of the convex hull of a site's species. Divergence (fdiv) is high if the
// abundant ones lie far from the hull's centre (Villéger et al. 2008).
func init() {
	register := func(declared statistics.Statistic, of func(*hulls) []float64) {
		declared.Needs |= statistics.Space
		statistics.RegisterForLines(declared, func(*work.Task, statistics.Study) statistics.LineFormula {
			return func(t *work.Task, in *statistics.Input, values []float64) { copy(values, of(hullsOfSites(t, in))) }
		})
	}
	richness := functional("fric")
	richness.ReadsValues = false
	register(richness, func(h *hulls) []float64 { return h.volumes })
	register(functional("fdiv"), func(h *hulls) []float64 { return h.divergences })
}

// hulls holds what the two statistics find in the hull of each site.
type hulls struct {
	volumes, divergences []float64

	hull   *hull.Hull
	points []hull.Point // of one site's species
	radii  []float64    // the distance of each from the centre
}

func hullsOfSites(t *work.Task, in *statistics.Input) *hulls {
	h, current := statistics.Shared[hulls](in)
	if current {
		return h
	}
	if h.hull == nil {
		sites := in.Count(statistics.PerSite)
		h.hull = hull.New(in.Space.Axes, in.Space.Tolerance)
		h.volumes, h.divergences = work.Make[float64](t, sites), work.Make[float64](t, sites)
	}
	order := in.Distances.Order()
	for site, c := range communitiesOf(t, in) {
		h.points = work.Resize(t, h.points, len(c.Positions))
		for n, position := range c.Positions {
			h.points[n] = in.Space.Points[order[position]]
		}
		volume, vertices := h.hull.Measure(t, h.points)
		h.volumes[site], h.divergences[site] = volume, h.divergence(t, c, vertices)
		t.Spend(10 + 20*len(c.Positions))
	}
	return h
}

func (h *hulls) divergence(t *work.Task, c distances.Community, vertices []int) float64 {
	if len(vertices) == 0 {
		return math.NaN()
	}
	var centre hull.Point
	for _, vertex := range vertices {
		numeric.AddScaled(centre[:], 1/float64(len(vertices)), h.points[vertex][:])
	}
	h.radii = work.Resize(t, h.radii, len(h.points))
	for n := range h.points {
		h.radii[n] = math.Sqrt(distances.SquaredBetween(centre[:], h.points[n][:]))
	}
	mean, signed, absolute := numeric.Sum(h.radii)/float64(len(h.radii)), 0.0, 0.0
	for n, radius := range h.radii {
		deviation := float64(c.Weights[n] * (radius - mean))
		signed, absolute = signed+deviation, absolute+math.Abs(deviation)
	}
	return (signed/c.Total + mean) / (absolute/c.Total + mean)
}
