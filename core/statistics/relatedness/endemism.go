package relatedness

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

// The statistics that CANAPE classifies.
const (
	Endemism            = "pe"
	AlternativeEndemism = "pe_alt"
	RelativeEndemism    = "rpe"
)

func init() {
	registerEndemism(Endemism, statistics.AtMostOne, func(pe, _ float64) float64 { return pe })
	registerEndemism(AlternativeEndemism, statistics.AtMostOne, func(_, alt float64) float64 { return alt })
	registerEndemism(RelativeEndemism, largestRatio, func(pe, alt float64) float64 { return pe / alt })
}

// registerEndemism adds a statistic whose value follows from a site's endemism on the two scaled trees.
func registerEndemism(
	name string, bound func(*work.Task, statistics.Study) float64, value func(pe, alt float64) float64,
) {
	declared := statistics.Statistic{
		Name: name, Unit: statistics.PerSite, Needs: statistics.Tree, ReadsRoot: true, MaxValue: bound,
	}
	statistics.RegisterForLines(declared, func(*work.Task, statistics.Study) statistics.LineFormula {
		return func(t *work.Task, in *statistics.Input, values []float64) {
			for site, on := range endemismOfSites(t, in) {
				values[site] = value(on[actual], on[alternative])
			}
		}
	})
}

// endemism holds the phylogenetic endemism (PE) of each site, which three statistics share. PE is
// Faith's diversity after each branch's length has been divided by its range: the number of sites that
// have a species descending from that branch.
type endemism struct {
	ofSites [][2]float64 // each site's PE on each of the scaled trees

	trees         scaledTrees
	childrenFirst []uint32  // the nodes, each before its parent
	ranges        []int     // the range of the branch above each node
	depths        []float64 // the depth of each node, once the lengths are divided by the ranges
}

func endemismOfSites(t *work.Task, in *statistics.Input) [][2]float64 {
	e, current := statistics.Shared[endemism](in)
	if current {
		return e.ofSites
	}
	p := in.Tree
	if e.ofSites == nil {
		e.ofSites, e.trees, e.childrenFirst = work.Make[[2]float64](t, in.Count(statistics.PerSite)), scaledTreesOf(t, p),
			p.ChildrenFirst(t)
		e.ranges, e.depths = work.Make[int](t, len(p.Parents)), work.Make[float64](t, len(p.Parents))
	}
	e.countRanges(t, in)
	for which, lengths := range e.trees {
		for node, length := range lengths {
			e.depths[node] = length / float64(max(e.ranges[node], 1))
		}
		p.SumFromRoot(t, e.depths, e.depths)
		for site, c := range communitiesOf(t, in) {
			e.ofSites[site][which] = p.SpannedLength(e.depths, c.Positions)
			t.Spend(10 + 2*len(c.Positions))
		}
	}
	return e.ofSites
}

// countRanges finds the range of every branch, by summing counts from the tips towards the root. Each
// presence adds 1 at its tip, and each two consecutive species of a site subtract 1 at their last
// common ancestor. A site with k species in a clade has k - 1 such pairs within that clade, so it is
// counted exactly once.
func (e *endemism) countRanges(t *work.Task, in *statistics.Input) {
	ranges, p := e.ranges, in.Tree
	clear(ranges)
	for _, c := range communitiesOf(t, in) {
		for n, tip := range c.Positions {
			ranges[tip]++
			if n > 0 {
				ranges[p.CommonAncestor(c.Positions[n-1], tip)]--
			}
		}
		t.Spend(10 + 3*len(c.Positions))
	}
	for _, node := range e.childrenFirst {
		ranges[p.Parents[node]] += ranges[node]
	}
}
