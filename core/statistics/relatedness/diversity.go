package relatedness

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/tree"
)

func init() {
	wholeLength := func(_ *work.Task, study statistics.Study) float64 { return numeric.Sum(study.Tree.Lengths) }
	registerForCommunities(
		statistics.Statistic{Name: "pd", Needs: statistics.Tree, ReadsRoot: true, MaxValue: wholeLength}, faithsDiversity)
	registerForCommunities(statistics.Statistic{Name: "pd_unrooted", Needs: statistics.Tree, MaxValue: wholeLength},
		unrootedDiversity)
	registerForCommunities(
		statistics.Statistic{Name: "rpd", Needs: statistics.Tree, ReadsRoot: true, MaxValue: largestRatio}, relativeDiversity)
}

// faithsDiversity (PD) is the total length of the branches that connect a site's species to the root.
func faithsDiversity(_ *work.Task, study statistics.Study) communityFormula {
	return func(_ *work.Task, c distances.Community) float64 {
		return study.Tree.SpannedLength(study.Tree.Depths, c.Positions)
	}
}

// unrootedDiversity is faithsDiversity without the path from the root to the last common ancestor of
// the site's species.
func unrootedDiversity(_ *work.Task, study statistics.Study) communityFormula {
	p := study.Tree
	return func(_ *work.Task, c distances.Community) float64 {
		switch len(c.Positions) {
		case 0:
			return 0
		case 1:
			return math.NaN()
		}
		return p.SpannedLength(p.Depths,
			c.Positions) - p.Depths[p.CommonAncestor(c.Positions[0], c.Positions[len(c.Positions)-1])]
	}
}

// relativeDiversity (RPD) is Faith's diversity on the actual scaled tree, divided by that on the
// alternative.
func relativeDiversity(t *work.Task, study statistics.Study) communityFormula {
	p, depths := study.Tree, scaledTreesOf(t, study.Tree)
	for _, lengths := range depths {
		p.SumFromRoot(t, lengths, lengths)
	}
	return func(_ *work.Task, c distances.Community) float64 {
		return p.SpannedLength(depths[actual], c.Positions) / p.SpannedLength(depths[alternative], c.Positions)
	}
}

// scaledTrees holds the branch lengths of the two trees that Mishler et al. (2014) compare. Both have
// the shape of the pruned tree and start at the last common ancestor of all its species. Both are
// scaled to a total length of 1.
type scaledTrees [2][]float64

// The indices of the trees in scaledTrees.
const (
	actual      = iota // the branches keep their relative lengths
	alternative        // all the branches are equal, except that those of length 0 stay so
)

func scaledTreesOf(t *work.Task, p *tree.Pruned) scaledTrees {
	trees := scaledTrees{actual: work.Make[float64](t, len(p.Lengths)), alternative: work.Make[float64](t, len(p.Lengths))}
	root := p.Root()
	// If the root has a single child, the branch between them lies above the species' last common
	// ancestor, and is left out.
	rootIsAncestor := root > 1 && p.CommonAncestor(0, root-1) == root
	for node, length := range p.Lengths {
		if length > 0 && (rootIsAncestor || p.Parents[node] != root) {
			trees[actual][node], trees[alternative][node] = length, 1
		}
	}
	for _, lengths := range trees {
		whole := numeric.Sum(lengths)
		if whole == 0 {
			t.Fail(fault.Data,
				"the branches that connect the species have no length, so the tree cannot be scaled to a length of 1")
		}
		for node := range lengths {
			lengths[node] /= whole
		}
	}
	t.Spend(20 * len(p.Lengths))
	return trees
}

// largestRatio returns an upper bound on the ratio of a value on the actual tree to that on the
// alternative. It is the largest such ratio for a single branch.
func largestRatio(t *work.Task, study statistics.Study) float64 {
	trees := scaledTreesOf(t, study.Tree)
	return slices.Max(trees[actual]) / slices.Max(trees[alternative])
}
