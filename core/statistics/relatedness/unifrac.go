package relatedness

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/tree"
)

// These statistics give each site an amount of each branch: its length if the site has a species below it, or that
// times the site's share of such species. Two sites have the smaller of their amounts in common.

func init() {
	declare := func(name string) statistics.Statistic {
		return statistics.Statistic{Name: name, Needs: statistics.Tree, ReadsRoot: true, MaxValue: statistics.AtMostOne}
	}
	uniqueOfUnion := func(common, both float64) float64 { return (both - float64(2*common)) / (both - common) }
	uniqueOfBoth := func(common, both float64) float64 { return (both - float64(2*common)) / both }
	statistics.RegisterDissimilarity(declare("unifrac"), ofCommonBranches(uniqueOfUnion, false))
	statistics.RegisterDissimilarity(declare("phylosor"), ofCommonBranches(uniqueOfBoth, false))
	weighted := declare("weighted_unifrac").OfAbundances("unifrac")
	statistics.RegisterDissimilarity(weighted, ofCommonBranches(uniqueOfBoth, true))
}

// ofCommonBranches returns the formula for an index of what two sites have in common, and of the sum of all that
// both have. It spreads a batch of sites out over the whole tree, and reads each later site's branches from that.
func ofCommonBranches(
	index func(common, both float64) float64, byShares bool,
) func(*work.Task, statistics.Study) statistics.PairFormula {
	return func(t *work.Task, study statistics.Study) statistics.PairFormula {
		count, nodes := study.Count(statistics.PerSite), len(study.Tree.Parents)
		held := &branchAmounts{
			byShares: byShares, starts: work.Make[int](t, count+1), totals: work.Make[float64](t, count),
			waiting: work.Make[float64](t, nodes),
		}
		spread, common := work.Make[kernel.Lanes](t, nodes), work.Make[kernel.Lanes](t, count)
		values := work.Make[float64](t, count)
		return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
			held.list(t, in.Tree, communitiesOf(t, in))
			for first := 0; first < count; first += distances.BatchSize {
				batch := min(distances.BatchSize, count-first)
				held.spreadOut(t, spread, first, batch)
				for other := first + 1; other < count; other++ {
					branches, amounts := held.of(other)
					common[other] = kernel.SumOfSmaller(spread, branches, amounts)
					t.Spend(10 + 2*len(branches))
				}
				held.gatherUp(spread, first, batch)
				for lane := range batch {
					site := first + lane
					for other := site + 1; other < count; other++ {
						values[other] = index(common[other][lane], held.totals[site]+held.totals[other])
					}
					t.Spend(3 * (count - site))
					visit(site, values[site+1:])
				}
			}
		}
	}
}

// branchAmounts lists the branches of each site, by the nodes at their lower ends. Every site has them in the same
// order, so two like sites have exactly their totals in common.
type branchAmounts struct {
	byShares bool
	branches []uint32
	amounts  []float64
	starts   []int     // of each site in those two, and then their length
	totals   []float64 // NaN for a site that is empty, and so has no shares
	waiting  []float64 // for each node, the shares that have reached it so far; all 0 between sites
}

func (b *branchAmounts) of(site int) ([]uint32, []float64) {
	low, high := b.starts[site], b.starts[site+1]
	return b.branches[low:high], b.amounts[low:high]
}

func (b *branchAmounts) list(t *work.Task, p *tree.Pruned, sites []distances.Community) {
	for site, c := range sites {
		start := b.starts[site]
		room := start + len(p.Parents)
		b.branches, b.amounts = work.Resize(t, b.branches, room), work.Resize(t, b.amounts, room)
		count, total := b.climb(p, c, b.branches[start:], b.amounts[start:])
		if b.byShares && count == 0 {
			total = math.NaN()
		}
		b.starts[site+1], b.totals[site] = start+count, total
		t.Spend(10 + 5*count)
	}
}

// climb goes up from each tip until it meets the path of the next one, and leaves its share there for that to
// carry on.
func (b *branchAmounts) climb(
	p *tree.Pruned, c distances.Community, branches []uint32, amounts []float64,
) (count int, total float64) {
	parents, lengths, waiting := p.Parents, p.Lengths, b.waiting
	for n, node := range c.Positions {
		meeting, share := p.Root(), 1.0
		if n+1 < len(c.Positions) {
			meeting = p.CommonAncestor(node, c.Positions[n+1])
		}
		if b.byShares {
			share = c.Weights[n]
		}
		for ; node != meeting; node = parents[node] {
			share, waiting[node] = share+waiting[node], 0
			amount := float64(share * lengths[node])
			branches[count], amounts[count], total = node, amount, total+amount
			count++
		}
		if b.byShares {
			waiting[meeting] += share
		}
	}
	waiting[p.Root()] = 0
	return count, total
}

// spreadOut gives each site of a batch a lane of the rows, which must all be 0.
func (b *branchAmounts) spreadOut(t *work.Task, rows []kernel.Lanes, first, batch int) {
	for lane := range batch {
		branches, amounts := b.of(first + lane)
		for n, node := range branches {
			rows[node][lane] = amounts[n]
		}
		t.Spend(10 + 4*len(branches))
	}
}

// gatherUp undoes spreadOut.
func (b *branchAmounts) gatherUp(rows []kernel.Lanes, first, batch int) {
	used := b.branches[b.starts[first]:b.starts[first+batch]]
	if 2*len(used) > len(rows) {
		clear(rows)
		return
	}
	for _, node := range used {
		rows[node] = kernel.Lanes{}
	}
}
