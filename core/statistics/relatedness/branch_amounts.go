package relatedness

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/tree"
)

// branchAmounts lists the branches of each site. They are numbered in postorder, each after those below it, so that
// every pass goes straight through memory. Two like sites then also have exactly their totals in common.
type branchAmounts struct {
	byShares bool
	parents  []uint32 // of each branch; the root comes last
	lengths  []float64
	waiting  []float64 // the shares that have reached each branch so far; all 0 between sites
	ofTip    []uint32  // the branch above each tip

	branches []uint32
	amounts  []float64
	starts   []int     // of each site in those two, and then their length
	totals   []float64 // by shares, NaN for a site that is empty

	rows    []kernel.Lanes // for the branches of one chunk; all 0 between chunks
	cursors []int          // the first of each site's branches that compare has not reached
}

func newBranchAmounts(t *work.Task, p *tree.Pruned, sites int, byShares bool) *branchAmounts {
	lastTips, numbers := work.Make[uint32](t, len(p.Parents)), work.Make[uint32](t, len(p.Parents))
	for _, node := range p.ChildrenFirst(t) {
		if node < p.Root() {
			lastTips[node] = node
		}
		lastTips[p.Parents[node]] = max(lastTips[p.Parents[node]], lastTips[node])
	}
	lastTips[p.Root()] = math.MaxUint32 // so that it is numbered last
	count := uint32(0)
	for tip := range p.Root() {
		for node := tip; lastTips[node] == tip; node = p.Parents[node] {
			numbers[node], count = count, count+1
		}
	}
	numbers[p.Root()] = count
	b := &branchAmounts{
		byShares: byShares, ofTip: numbers[:p.Root()], parents: work.Make[uint32](t, len(numbers)),
		lengths: work.Make[float64](t, len(numbers)), waiting: work.Make[float64](t, len(numbers)),
		starts: work.Make[int](t, sites+1), totals: work.Make[float64](t, sites), cursors: work.Make[int](t, sites),
		rows: work.Make[kernel.Lanes](t, min(len(numbers), branchesPerChunk)),
	}
	for node, number := range numbers {
		b.parents[number], b.lengths[number] = numbers[p.Parents[node]], p.Lengths[node]
	}
	t.Spend(20 * len(numbers))
	return b
}

func (b *branchAmounts) list(t *work.Task, sites []distances.Community) {
	for site, c := range sites {
		start := b.starts[site]
		room := start + len(b.parents)
		b.branches, b.amounts = work.Resize(t, b.branches, room), work.Resize(t, b.amounts, room)
		count, total := b.climb(c, b.branches[start:], b.amounts[start:])
		if b.byShares && len(c.Positions) == 0 {
			total = math.NaN()
		}
		b.starts[site+1], b.totals[site] = start+count, total
		t.Spend(10 + 5*count)
	}
}

// climb goes up from each tip until it meets the path of the next one, and leaves its share there for that to
// carry on.
func (b *branchAmounts) climb(c distances.Community, branches []uint32, amounts []float64) (count int, total float64) {
	parents, lengths, waiting, root := b.parents, b.lengths, b.waiting, uint32(len(b.parents)-1)
	for n, tip := range c.Positions {
		next := root // in postorder, the branches that lead to the next tip too come after it
		if n+1 < len(c.Positions) {
			next = b.ofTip[c.Positions[n+1]]
		}
		branch := b.ofTip[tip]
		if !b.byShares {
			for ; branch < next; branch, count = parents[branch], count+1 {
				branches[count], amounts[count], total = branch, lengths[branch], total+lengths[branch]
			}
			continue
		}
		share := c.Weights[n]
		for ; branch < next; branch, count = parents[branch], count+1 {
			share, waiting[branch] = share+waiting[branch], 0
			amount := float64(share * lengths[branch])
			branches[count], amounts[count], total = branch, amount, total+amount
		}
		waiting[branch] += share
	}
	waiting[root] = 0
	return count, total
}

// branchesPerChunk is few enough for their rows to stay in one core's cache.
const branchesPerChunk = 2048

// compare finds what each later site has in common with each of a batch of sites. It goes through the tree in chunks,
// and spreads the batch out over the rows of each, a site to a lane.
func (b *branchAmounts) compare(t *work.Task, common []kernel.Lanes, first, batch int) {
	clear(common[first:])
	copy(b.cursors[first:], b.starts[first:])
	for low := uint32(0); int(low) < len(b.parents); low += branchesPerChunk {
		for lane := range batch {
			for n := b.cursors[first+lane]; n < b.starts[first+lane+1] && b.branches[n]-low < branchesPerChunk; n++ {
				b.rows[b.branches[n]-low][lane] = b.amounts[n]
			}
		}
		for site := first; site < len(common); site++ {
			from, end := b.cursors[site], b.starts[site+1]
			added := kernel.AddSmaller(&common[site], b.rows, low, b.branches[from:end], b.amounts[from:end])
			b.cursors[site] += added
			t.Spend(10 + 2*added)
		}
		clear(b.rows)
	}
}
