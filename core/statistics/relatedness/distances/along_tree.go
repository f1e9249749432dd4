package distances

import (
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
)

// AlongTree returns the metric in which a distance is the length of the path between two tips. It never
// builds a table of them. Sums within a community follow the subtree that connects its species, and
// sums between communities traverse the whole tree.
func AlongTree(t *work.Task, p *tree.Pruned) Metric {
	return &alongTree{Pruned: p, plan: newTraversalPlan(t, p)}
}

type alongTree struct {
	*tree.Pruned
	plan *traversalPlan
}

func (m *alongTree) Order() []uint32      { return m.Species }
func (m *alongTree) MaxDistance() float64 { return 2 * slices.Max(m.Depths) }

func (m *alongTree) From(t *work.Task, tip uint32, others []uint32, distances []float64) {
	for n, other := range others {
		distances[n] = 0
		if other != tip {
			top := m.Depths[m.CommonAncestor(min(tip, other), max(tip, other))]
			distances[n] = (m.Depths[tip] - top) + (m.Depths[other] - top)
		}
	}
	t.Spend(5 + 5*len(others))
}

func (m *alongTree) NewCalculator(t *work.Task) Calculator {
	tips := len(m.Species)
	return &treeCalculator{
		Pruned: m.Pruned, traverser: traverser{traversalPlan: m.plan}, joins: work.Make[tree.Join](t, 2*tips),
		ofGroup: work.Make[[2]float64](t, tips), ofJoin: work.Make[[2]float64](t, tips),
	}
}

type treeCalculator struct {
	*tree.Pruned
	traverser
	// Scratch space for the sums within a community: its joins, and two numbers for each group of
	// tips (see tree.Join) and for each join. Each method says what it keeps in those.
	joins           []tree.Join
	ofGroup, ofJoin [][2]float64
}

// SumOverPairs sums over branches instead of pairs. A branch lies on the path of every pair that has
// one species on each side of it, so it adds its length times the weight below it times the remaining
// weight.
func (r *treeCalculator) SumOverPairs(t *work.Task, c Community) (sum float64) {
	// For each group: the total weight of its species, and the depth of their last common ancestor.
	const weight, top = 0, 1
	groups := r.ofGroup[:len(c.Positions)]
	for n, tip := range c.Positions {
		groups[n] = [2]float64{c.Weights[n], r.Depths[tip]}
	}
	for _, join := range r.Joins(c.Positions, r.joins) {
		left, right, depth := &groups[join.Left], &groups[join.Right], r.Depths[join.Node]
		sum += float64((left[top]-depth)*left[weight]*(c.Total-left[weight])) +
			float64((right[top]-depth)*right[weight]*(c.Total-right[weight]))
		left[weight], left[top] = left[weight]+right[weight], depth
	}
	t.Spend(10 * len(groups))
	return sum
}

// SumOfNearest makes one pass up the community's subtree and one pass down. The distance between tips a
// and b with the last common ancestor c is depth(a) + depth(b) - 2 depth(c), so the nearest neighbour
// of a is the b that minimizes depth(b) - 2 depth(c).
func (r *treeCalculator) SumOfNearest(t *work.Task, c Community) (sum float64) {
	// For each group: the smallest depth of its tips, and the minimum of depth(b) - 2 depth(c) over the
	// tips b outside it.
	const shallowest, outside = 0, 1
	groups, joins := r.ofGroup[:len(c.Positions)], r.Joins(c.Positions, r.joins)
	for n, tip := range c.Positions {
		groups[n][shallowest] = r.Depths[tip]
	}
	// Going up, record for each join that minimum over its left group and over its right group.
	for n, join := range joins {
		left, right, twice := groups[join.Left][shallowest], groups[join.Right][shallowest], float64(2*r.Depths[join.Node])
		r.ofJoin[n], groups[join.Left][shallowest] = [2]float64{left - twice, right - twice}, min(left, right)
	}
	// Going down, the nearest tip outside a group is either in the group that it joins, or outside
	// both.
	groups[0][outside] = math.Inf(1)
	for n, join := range slices.Backward(joins) {
		beyond, into := groups[join.Left][outside], r.ofJoin[n]
		groups[join.Left][outside], groups[join.Right][outside] = min(beyond, into[1]), min(beyond, into[0])
	}
	for n, tip := range c.Positions {
		sum += float64(c.Weights[n] * (r.Depths[tip] + groups[n][outside]))
	}
	t.Spend(15 * len(groups))
	return sum
}
