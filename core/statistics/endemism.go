package statistics

import "baberuth/core/work"

// The statistics that CANAPE classifies.
const (
	Endemism            = "pe"
	AlternativeEndemism = "pe_alt"
	RelativeEndemism    = "rpe"
)

func init() {
	of := func(value func(onActual, onAlternative float64) float64) func(*work.Task, Study) siteFormula {
		return func(*work.Task, Study) siteFormula {
			return func(t *work.Task, in *Input, values []float64) {
				for site, on := range in.endemismOfSites(t) {
					values[site] = value(on[actual], on[alternative])
				}
			}
		}
	}
	registerForSites(Statistic{Name: Endemism, Needs: Tree}, of(func(pe, _ float64) float64 { return pe }))
	registerForSites(Statistic{Name: AlternativeEndemism, Needs: Tree}, of(func(_, alt float64) float64 { return alt }))
	registerForSites(Statistic{Name: RelativeEndemism, Needs: Tree, MaxValue: largestRatio}, of(func(pe, alt float64) float64 { return pe / alt }))
}

// endemism holds the phylogenetic endemism (PE) of each site, which three statistics share. PE is
// Faith's diversity after each branch's length has been divided by its range: the number of sites that
// have a species descending from that branch.
type endemism struct {
	current bool         // whether ofSites is up to date with the input's matrix
	ofSites [][2]float64 // each site's PE on each of the scaled trees

	trees         scaledTrees
	childrenFirst []uint32  // the nodes, each before its parent
	ranges        []int     // the range of the branch above each node
	depths        []float64 // the depth of each node, once the lengths are divided by the ranges
}

func (in *Input) endemismOfSites(t *work.Task) [][2]float64 {
	e, p := &in.endemism, in.Tree
	if e.current {
		return e.ofSites
	}
	if e.ofSites == nil {
		e.ofSites, e.trees, e.childrenFirst = work.Make[[2]float64](t, in.Count(PerSite)), scaledTreesOf(t, p), p.ChildrenFirst(t)
		e.ranges, e.depths = work.Make[int](t, len(p.Parents)), work.Make[float64](t, len(p.Parents))
	}
	in.countRanges(t)
	for which, lengths := range e.trees {
		for node, length := range lengths {
			e.depths[node] = length / float64(max(e.ranges[node], 1))
		}
		p.SumFromRoot(t, e.depths, e.depths)
		for site, c := range in.communities(t) {
			e.ofSites[site][which] = p.SpannedLength(e.depths, c.Positions)
			t.Spend(10 + 2*len(c.Positions))
		}
	}
	e.current = true
	return e.ofSites
}

// countRanges finds the range of every branch, by summing counts from the tips towards the root. Each
// presence adds 1 at its tip, and each two consecutive species of a site subtract 1 at their last
// common ancestor. A site with k species in a clade has k - 1 such pairs within that clade, so it is
// counted exactly once.
func (in *Input) countRanges(t *work.Task) {
	ranges, p := in.endemism.ranges, in.Tree
	clear(ranges)
	for _, c := range in.communities(t) {
		for n, tip := range c.Positions {
			if ranges[tip]++; n > 0 {
				ranges[p.CommonAncestor(c.Positions[n-1], tip)]--
			}
		}
		t.Spend(10 + 3*len(c.Positions))
	}
	for _, node := range in.endemism.childrenFirst {
		ranges[p.Parents[node]] += ranges[node]
	}
}
