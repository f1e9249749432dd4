package distances

import (
	"math"
	"slices"

	"baberuth/core/tree"
	"baberuth/core/work"
)

// AlongTree returns the lengths of the paths between tips. It never lists them: work within a
// community follows the tree that connects its species, and work between them sweeps the whole tree.
func AlongTree(t *work.Task, p *tree.Pruned) Metric { return &alongTree{p, newRoute(t, p)} }

type alongTree struct {
	*tree.Pruned
	route *route
}

func (m *alongTree) Order() []uint32  { return m.Species }
func (m *alongTree) Largest() float64 { return 2 * slices.Max(m.Depths) }

func (m *alongTree) NewRuler(t *work.Task) Ruler {
	tips := len(m.Species)
	return &treeRuler{
		Pruned: m.Pruned, sweeper: sweeper{route: m.route}, joins: work.Make[tree.Join](t, 2*tips),
		ofRun: work.Make[[2]float64](t, tips), ofJoin: work.Make[[2]float64](t, tips),
	}
}

type treeRuler struct {
	*tree.Pruned
	sweeper
	joins         []tree.Join
	ofRun, ofJoin [][2]float64
}

// SumOverPairs counts each branch once for every pair that has one species on either side of it.
func (r *treeRuler) SumOverPairs(t *work.Task, c Community) (sum float64) {
	const weight, top = 0, 1 // of a run: its species' weights, and the depth at which they all meet
	runs := r.ofRun[:len(c.Places)]
	for n, tip := range c.Places {
		runs[n] = [2]float64{c.Weights[n], r.Depths[tip]}
	}
	for _, join := range r.Joins(c.Places, r.joins) {
		left, right, depth := &runs[join.Left], &runs[join.Right], r.Depths[join.Node]
		sum += float64((left[top]-depth)*left[weight]*(c.Total-left[weight])) + float64((right[top]-depth)*right[weight]*(c.Total-right[weight]))
		left[weight], left[top] = left[weight]+right[weight], depth
	}
	t.Spend(10 * len(runs))
	return sum
}

// SumOfNearest uses that the path between two tips is their depths, less twice that of their join.
func (r *treeRuler) SumOfNearest(t *work.Task, c Community) (sum float64) {
	const shallowest, outside = 0, 1 // of a run: its least depth, and what the best path out of it adds to a tip's depth
	runs, joins := r.ofRun[:len(c.Places)], r.Joins(c.Places, r.joins)
	for n, tip := range c.Places {
		runs[n][shallowest] = r.Depths[tip]
	}
	for n, join := range joins {
		left, right, twice := runs[join.Left][shallowest], runs[join.Right][shallowest], float64(2*r.Depths[join.Node])
		r.ofJoin[n], runs[join.Left][shallowest] = [2]float64{left - twice, right - twice}, min(left, right)
	}
	runs[0][outside] = math.Inf(1)
	for n, join := range slices.Backward(joins) {
		beyond, into := runs[join.Left][outside], r.ofJoin[n]
		runs[join.Left][outside], runs[join.Right][outside] = min(beyond, into[1]), min(beyond, into[0])
	}
	for n, tip := range c.Places {
		sum += float64(c.Weights[n] * (r.Depths[tip] + runs[n][outside]))
	}
	t.Spend(15 * len(runs))
	return sum
}
