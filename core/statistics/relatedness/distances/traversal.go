package distances

import (
	"math"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
)

// A traversal finds the distance from every tip to each community of a batch, in one pass up the tree
// and one pass down. Each node has a row of working values, with one lane for each community.
//
// The rows of a large tree would not fit in the CPU's cache, so the tree is cut into chunks. A chunk
// is a range of consecutive tips, together with the inner nodes whose leftmost tip is in that range.
// The chunks are processed one at a time, and all reuse the same rows. Only the root and the nodes with
// a child in another chunk have persistent rows, which carry values from chunk to chunk. The reused
// rows have been overwritten by the time that the downward pass reaches a chunk, so it first repeats
// the upward pass within that chunk.

// tipsPerChunk is small enough for the rows of a chunk to stay in one core's cache.
const tipsPerChunk = 1024

// chunk lists the branches above the nodes of one chunk, in the order of each pass.
type chunk struct {
	first, end uint32 // the range of its tips; tip i uses row i - first
	// upAgain is for the repeated upward pass. It leaves out the branches that lead into persistent
	// rows, since those rows already include what came up them.
	up, upAgain, down []kernel.Branch
}

// traversalPlan is a tree cut into chunks. Goroutines may share it.
type traversalPlan struct {
	chunks []chunk
	// The first reusedRows of the rows are reused by every chunk. The rest are persistent, and the
	// first of those is the root's.
	reusedRows, rows int
}

func newTraversalPlan(t *work.Task, p *tree.Pruned) *traversalPlan {
	tips, upward := p.Root(), p.ChildrenFirst(t)
	plan := &traversalPlan{
		chunks: make([]chunk, (tips+tipsPerChunk-1)/tipsPerChunk), reusedRows: 2 * min(int(tips), tipsPerChunk),
	}
	// Find the chunk of each node, and the nodes that need persistent rows.
	chunkOf, persistent := work.Make[uint32](t, len(p.Parents)), work.Make[bool](t, len(p.Parents))
	for node := range chunkOf {
		chunkOf[node] = min(uint32(node), tips-1) / tipsPerChunk
	}
	for _, node := range upward {
		chunkOf[p.Parents[node]] = min(chunkOf[p.Parents[node]], chunkOf[node])
	}
	for _, node := range upward {
		persistent[p.Parents[node]] = persistent[p.Parents[node]] || chunkOf[p.Parents[node]] != chunkOf[node]
	}
	persistent[tips] = true // the root
	// Assign the rows, and then list the branches of each chunk in terms of those.
	rowOf, used := work.Make[uint32](t, len(p.Parents)), make([]uint32, len(plan.chunks))
	plan.rows = plan.reusedRows
	for node, own := range chunkOf {
		t.Spend(30)
		if persistent[node] {
			rowOf[node], plan.rows = uint32(plan.rows), plan.rows+1
		} else {
			rowOf[node], used[own] = used[own], used[own]+1
		}
	}
	for _, node := range upward {
		own := &plan.chunks[chunkOf[node]]
		branch := kernel.Branch{From: rowOf[node], To: rowOf[p.Parents[node]], Length: p.Lengths[node]}
		own.up = work.Append(t, own.up, branch)
		if !persistent[p.Parents[node]] {
			own.upAgain = work.Append(t, own.upAgain, branch)
		}
		t.Spend(30)
	}
	for n := range plan.chunks {
		own := &plan.chunks[n]
		own.first, own.end, own.down = uint32(n)*tipsPerChunk, min(uint32(n+1)*tipsPerChunk, tips),
			work.Make[kernel.Branch](t, len(own.up))
		for k, branch := range own.up {
			own.down[len(own.up)-1-k] = kernel.Branch{From: branch.To, To: branch.From, Length: branch.Length}
		}
	}
	// The upward pass ends at chunk 0 and the downward pass starts there. That chunk therefore needs
	// only one upward pass, with all its branches.
	plan.chunks[0].upAgain = plan.chunks[0].up
	return plan
}

// traverser holds one goroutine's rows, which it allocates on first use.
type traverser struct {
	*traversalPlan
	distances, weights []kernel.Lanes
	summed             []int // for each site, how many of its species have been added to its sum
}

// traversalOps holds the operations in which SumsToNearest and SumsToAll differ.
type traversalOps struct {
	// reset gives the first so many rows their starting value.
	reset func(rows int)
	// mark enters some tips of one community in its lane. Tip i uses row i - first.
	mark func(lane int, first uint32, tips []uint32, weights []float64)
	// up and down propagate the values along some branches, in order.
	up, down func(branches []kernel.Branch)
}

func (s *traverser) SumsToNearest(t *work.Task, sums []kernel.Lanes, sites, batch []Community) {
	s.distances = work.Resize(t, s.distances, s.rows)
	shorten := func(branches []kernel.Branch) { kernel.RelaxBranches(s.distances, branches) }
	s.traverse(t, sums, sites, batch, traversalOps{
		reset: func(rows int) { fill(s.distances[:rows], math.Inf(1)) },
		mark: func(lane int, first uint32, tips []uint32, _ []float64) {
			for _, tip := range tips {
				s.distances[tip-first][lane] = 0
			}
		},
		up: shorten, down: shorten,
	})
}

func (s *traverser) SumsToAll(t *work.Task, sums []kernel.Lanes, sites, batch []Community) {
	s.distances, s.weights = work.Resize(t, s.distances, s.rows), work.Resize(t, s.weights, s.rows)
	s.traverse(t, sums, sites, batch, traversalOps{
		reset: func(rows int) { clear(s.distances[:rows]); clear(s.weights[:rows]) },
		mark: func(lane int, first uint32, tips []uint32, weights []float64) {
			for n, tip := range tips {
				s.weights[tip-first][lane] = weights[n]
			}
		},
		up: func(branches []kernel.Branch) { kernel.SumUpward(s.distances, s.weights, branches) },
		down: func(branches []kernel.Branch) {
			kernel.SumDownward(s.distances, s.weights, branches, &s.weights[s.reusedRows])
		},
	})
}

// traverse makes both passes. As the downward pass finishes each chunk, the distances at its tips are
// added to the sums of the sites that have those species.
func (s *traverser) traverse(t *work.Task, sums []kernel.Lanes, sites, batch []Community, p traversalOps) {
	s.summed = work.Resize(t, s.summed, len(sites))
	clear(s.summed)
	clear(sums)
	p.reset(s.rows)
	goUp := func(own chunk, branches []kernel.Branch) {
		for lane, c := range batch {
			low, _ := slices.BinarySearch(c.Positions, own.first)
			count, _ := slices.BinarySearch(c.Positions[low:min(low+tipsPerChunk, len(c.Positions))], own.end)
			p.mark(lane, own.first, c.Positions[low:][:count], c.Weights[low:])
		}
		p.up(branches)
		t.Spend(8 * len(own.up))
	}
	for _, own := range slices.Backward(s.chunks[1:]) {
		goUp(own, own.up)
		p.reset(s.reusedRows)
	}
	for _, own := range s.chunks {
		goUp(own, own.upAgain)
		p.down(own.down)
		for site, summed := range s.summed {
			c := &sites[site]
			added := kernel.AddRows(&sums[site], s.distances[:own.end-own.first], own.first, c.Positions[summed:],
				c.Weights[summed:])
			s.summed[site] += added
			t.Spend(10 + added)
		}
		p.reset(s.reusedRows)
	}
}

// fill sets every lane of every row to value, by copying rows that are already filled.
func fill(rows []kernel.Lanes, value float64) {
	const maxCopiedRows = 64 // 4 KB, so that the source of the copies stays in the L1 cache
	for lane := range rows[0] {
		rows[0][lane] = value
	}
	for filled := 1; filled < len(rows); {
		filled += copy(rows[filled:], rows[:min(filled, maxCopiedRows)])
	}
}
