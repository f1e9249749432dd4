package abundance

import (
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/model"
)

// sharesForPool returns what each of the data's presences gives to the pool under RegionalShares: its share of its
// segment, in whole units. Where the segments have equal sums, the counts are already that, and so the nulls are
// those of Regional.
func sharesForPool(t *work.Task, parts *model.Partition) []float64 {
	const unitsInPool = 1 << 52 // as many as floats count exactly; this is part of the random stream
	given := work.Append(t, nil, parts.Values...)
	for _, sub := range parts.Submatrices {
		sumOf := func(segment model.Segment) int { return parts.IndividualsIn(t, segment.Span) }
		first := sumOf(sub.Segments[0])
		if !slices.ContainsFunc(sub.Segments, func(segment model.Segment) bool { return sumOf(segment) != first }) {
			continue
		}
		for _, segment := range sub.Segments {
			unitsEach := float64(unitsInPool/len(sub.Segments)) / float64(sumOf(segment))
			for at := segment.Low; at < segment.High; at++ {
				given[at] = math.Ceil(given[at] * unitsEach)
			}
		}
	}
	return given
}

// drawFromPool draws the regional abundances of a submatrix. Each presence gets one individual, and
// the rest of its line's sum is shared out at random in proportion to what the crossing lines have in the pool
// (Stegen et al. 2013).
func (n *null) drawFromPool(t *work.Task, sub model.Submatrix) {
	places := n.partition.PlacesIn(sub.Span)
	for at, given := range n.givenToPool[sub.Low:sub.High] {
		n.pool[places[at]] += int(given)
		t.Spend(3)
	}
	for _, segment := range sub.Segments {
		individuals := n.partition.IndividualsIn(t, segment.Span) - segment.Count()
		n.dealIndividuals(t, individuals, n.order.Places[segment.Low:segment.High], n.assigned[segment.Low:segment.High])
	}
	for _, place := range places {
		n.pool[place] = 0
	}
}

// dealIndividuals shares individuals among the places of a segment, and sets each count to 1 plus
// its share. The shares are multinomial, with the pool as weights. They are drawn as a series of
// binomials: each place against all the later ones, for the individuals that remain.
func (n *null) dealIndividuals(t *work.Task, individuals int, places []uint32, counts []float64) {
	laterWeight, uniform := 0, 0
	for _, place := range places {
		laterWeight += n.pool[place]
	}
	// A model that does not keep the crossing totals can put all of a line's presences in crossing
	// lines that are empty in the data. The places then get equal weights.
	if laterWeight == 0 {
		laterWeight, uniform = len(places), 1
	}
	for at, place := range places {
		weight := n.pool[place] + uniform
		laterWeight -= weight
		drawn := n.stream.Successes(individuals, weight, laterWeight)
		counts[at], individuals = float64(1+drawn), individuals-drawn
		t.Spend(50 + int(math.Sqrt(float64(drawn))))
	}
}
