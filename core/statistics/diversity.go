package statistics

import (
	"math"
	"slices"

	"baberuth/core/distances"
	"baberuth/core/fault"
	"baberuth/core/tree"
	"baberuth/core/work"
)

func init() {
	wholeLength := func(_ *work.Task, study Study) float64 { return sumInOrder(study.Tree.Lengths) }
	registerForCommunities(Statistic{Name: "pd", Needs: Tree, Largest: wholeLength}, faithsDiversity)
	registerForCommunities(Statistic{Name: "pd_unrooted", Needs: Tree, Largest: wholeLength}, unrootedDiversity)
	registerForCommunities(Statistic{Name: "rpd", Needs: Tree, Largest: largestRatio}, relativeDiversity)
}

// faithsDiversity is the length of the branches between the root and a site's species.
func faithsDiversity(_ *work.Task, study Study) communityFormula {
	return func(_ *work.Task, c distances.Community) float64 {
		return study.Tree.SpannedLength(study.Tree.Depths, c.Positions)
	}
}

// unrootedDiversity leaves out the path from the root to the species' last common ancestor.
func unrootedDiversity(_ *work.Task, study Study) communityFormula {
	p := study.Tree
	return func(_ *work.Task, c distances.Community) float64 {
		switch len(c.Positions) {
		case 0:
			return 0
		case 1:
			return math.NaN()
		}
		return p.SpannedLength(p.Depths, c.Positions) - p.Depths[p.CommonAncestor(c.Positions[0], c.Positions[len(c.Positions)-1])]
	}
}

func relativeDiversity(t *work.Task, study Study) communityFormula {
	p, depths := study.Tree, scaledTreesOf(t, study.Tree)
	for _, lengths := range depths {
		p.SumFromRoot(t, lengths, lengths)
	}
	return func(_ *work.Task, c distances.Community) float64 {
		return p.SpannedLength(depths[actual], c.Positions) / p.SpannedLength(depths[alternative], c.Positions)
	}
}

// scaledTrees has the lengths of the two trees that Mishler et al. (2014) compare. Each starts at
// the last common ancestor of all the species, and has a length of 1 in all.
type scaledTrees [2][]float64

const (
	actual      = iota
	alternative // whose branches are all equal, but for those of length 0
)

func scaledTreesOf(t *work.Task, p *tree.Pruned) scaledTrees {
	trees := scaledTrees{work.Make[float64](t, len(p.Lengths)), work.Make[float64](t, len(p.Lengths))}
	root := p.Root()
	rootIsAncestor := root > 1 && p.CommonAncestor(0, root-1) == root
	for node, length := range p.Lengths {
		if length > 0 && (rootIsAncestor || p.Parents[node] != root) {
			trees[actual][node], trees[alternative][node] = length, 1
		}
	}
	for _, lengths := range trees {
		whole := sumInOrder(lengths)
		if whole == 0 {
			t.Fail(fault.New(fault.Data, "the branches that connect the species have no length, so the tree cannot be scaled to a length of 1"))
		}
		for node := range lengths {
			lengths[node] /= whole
		}
	}
	t.Spend(20 * len(p.Lengths))
	return trees
}

// largestRatio bounds a value on the actual tree over that on the alternative.
func largestRatio(t *work.Task, study Study) float64 {
	trees := scaledTreesOf(t, study.Tree)
	return slices.Max(trees[actual]) / slices.Max(trees[alternative])
}

// sumInOrder has the same digits on every CPU, which gonum's sum does not.
func sumInOrder(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}
