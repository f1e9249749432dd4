package relatedness

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

func init() { registerForCommunities(functional("feve"), functionalEvenness) }

// functionalEvenness (Villéger et al. 2008) is 1 if the branches of a site's minimum spanning tree are all equal,
// once each is divided by the abundance at its ends.
func functionalEvenness(t *work.Task, study statistics.Study) communityFormula {
	tree := newSpanningTree(t, study.Distances)
	return func(t *work.Task, c distances.Community) (sum float64) {
		if len(c.Positions) < 3 {
			return math.NaN()
		}
		branches := tree.weightedBranches(t, c)
		whole, even := numeric.Sum(branches), 1/float64(len(branches))
		for _, branch := range branches {
			sum += min(branch/whole, even)
		}
		return max(0, sum-even) / (1 - even)
	}
}

// spanningTree finds minimum spanning trees by Prim's method.
//
// Categorical traits give many equal distances, and so many such trees. It then prefers the branch between the more
// abundant species, so that the result does not depend on the order of the species.
type spanningTree struct {
	metric   distances.Metric
	perStep  float64  // lengths are compared in whole steps, so that rounding breaks no tie
	outside  []uint32 // the positions of the species that the tree has not reached
	links    []link   // for each of those
	row      []float64
	branches []float64
}

// link is the best branch so far from a species to the tree.
type link struct {
	steps                 int64
	length, weight, joint float64 // weight is the species' own, and joint that of both ends
}

func (l *link) beats(other *link) bool {
	return l.steps < other.steps || l.steps == other.steps && l.joint > other.joint
}

func newSpanningTree(t *work.Task, metric distances.Metric) *spanningTree {
	const stepBits = 40 // about 12 digits of the largest distance
	_, exponent := math.Frexp(metric.MaxDistance())
	species := len(metric.Order())
	return &spanningTree{
		metric: metric, perStep: math.Ldexp(1, stepBits-exponent), outside: work.Make[uint32](t, species),
		links: work.Make[link](t, species), row: work.Make[float64](t, species), branches: work.Make[float64](t, species),
	}
}

// weightedBranches returns the length of each branch, divided by the weight of its two species.
func (s *spanningTree) weightedBranches(t *work.Task, c distances.Community) []float64 {
	outside, links, branches := append(s.outside[:0], c.Positions...), s.links[:len(c.Positions)], s.branches[:0]
	for n, weight := range c.Weights {
		links[n] = link{steps: math.MaxInt64, weight: weight}
	}
	for next := 0; len(outside) > 1; {
		position, weight, last := outside[next], links[next].weight, len(outside)-1
		outside[next], links[next] = outside[last], links[last]
		outside, links, next = outside[:last], links[:last], 0
		s.metric.From(t, position, outside, s.row)
		for n, length := range s.row[:last] {
			own := &links[n]
			offered := link{int64(float64(length*s.perStep) + 0.5), length, own.weight, own.weight + weight}
			if offered.beats(own) {
				*own = offered
			}
			if own.beats(&links[next]) {
				next = n
			}
		}
		branches = append(branches, links[next].length/links[next].joint)
		t.Spend(3 * last)
	}
	return branches
}
