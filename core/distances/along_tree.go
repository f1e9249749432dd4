package distances

import (
	"math"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/tree"
	"baberuth/core/work"
)

// AlongTree returns the lengths of the paths between tips. It never lists them: work within a
// community follows the tree that connects its species, and other work passes up and down the whole tree.
func AlongTree(t *work.Task, p *tree.Pruned) Metric {
	m := &alongTree{Pruned: p, up: work.Make[kernel.Step](t, len(p.Parents)-1), down: work.Make[kernel.Step](t, len(p.Parents)-1)}
	for n, node := range p.Upward(t) {
		m.up[n] = kernel.Step{From: node, To: p.Parents[node], Length: p.Lengths[node]}
		m.down[len(m.down)-1-n] = kernel.Step{From: p.Parents[node], To: node, Length: p.Lengths[node]}
	}
	return m
}

type alongTree struct {
	*tree.Pruned
	up, down []kernel.Step // every branch: from the tips to the root, and back
}

func (m *alongTree) Order() []uint32  { return m.Species }
func (m *alongTree) Largest() float64 { return 2 * slices.Max(m.Depths) }

func (m *alongTree) NewRuler(t *work.Task) Ruler {
	tips := len(m.Species)
	return &treeRuler{
		alongTree: m, joins: work.Make[tree.Join](t, 2*tips),
		ofRun: work.Make[[2]float64](t, tips), ofJoin: work.Make[[2]float64](t, tips),
	}
}

type treeRuler struct {
	*alongTree
	joins         []tree.Join
	ofRun, ofJoin [][2]float64
	rows, weights []kernel.Lanes // for each node; made when first needed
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

// stepsAtOnce keeps the kernel's calls short enough to be interrupted between them.
const stepsAtOnce = 1 << 16

func (r *treeRuler) ToNearest(t *work.Task, few []Community) []kernel.Lanes {
	r.rows = work.Resize(t, r.rows, len(r.Parents))
	fill(r.rows, math.Inf(1))
	for lane, c := range few {
		for _, tip := range c.Places {
			r.rows[tip][lane] = 0
		}
	}
	for _, steps := range [][]kernel.Step{r.up, r.down} {
		for some := range slices.Chunk(steps, stepsAtOnce) {
			kernel.Shorten(r.rows, some)
			t.Spend(5 * len(some))
		}
	}
	return r.rows
}

func fill(rows []kernel.Lanes, value float64) {
	var row kernel.Lanes
	for lane := range row {
		row[lane] = value
	}
	for i := range rows {
		rows[i] = row
	}
}

// ToAll first sums the distances to the species that descend from each node, and then on the way
// back adds those to the rest. Each subtraction takes away a term of the very sum, so 0 comes out exactly.
func (r *treeRuler) ToAll(t *work.Task, few []Community) []kernel.Lanes {
	r.rows, r.weights = work.Resize(t, r.rows, len(r.Parents)), work.Resize(t, r.weights, len(r.Parents))
	sums, weights := r.rows, r.weights
	clear(sums)
	clear(weights)
	for lane, c := range few {
		for n, tip := range c.Places {
			weights[tip][lane] = c.Weights[n]
		}
	}
	for _, step := range r.up {
		sum, weight, parentsSum, parentsWeight := &sums[step.From], &weights[step.From], &sums[step.To], &weights[step.To]
		for lane := range sum {
			parentsSum[lane] += sum[lane] + float64(step.Length*weight[lane])
			parentsWeight[lane] += weight[lane]
		}
		t.Spend(8)
	}
	total := weights[r.Root()]
	for _, step := range r.down {
		sum, weight, parentsSum := &sums[step.To], &weights[step.To], &sums[step.From]
		for lane := range sum {
			fromRest := parentsSum[lane] - (sum[lane] + float64(step.Length*weight[lane]))
			sum[lane] += fromRest + float64(step.Length*(total[lane]-weight[lane]))
		}
		t.Spend(8)
	}
	return sums
}
