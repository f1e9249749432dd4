package tree

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Reference trees, such as those of Greengenes, can lack the length of a branch that few studies ever cross.

// flaw is what is wrong with the length of a branch.
type flaw uint8

const (
	sound flaw = iota
	missing
	negative
	enormous
)

var flawWords = [...]struct{ what, remedy string }{
	missing:  {"no length", "; if that stands for none, set the missing lengths to 0"},
	negative: {"a negative length", "; if that is an artefact, set such lengths to 0"},
	enormous: {"an infinite or enormous length", ""},
}

func flawOf(length float64) flaw {
	switch {
	case math.IsNaN(length):
		return missing
	case length < 0:
		return negative
	case length >= LengthLimit:
		return enormous
	}
	return sound
}

// setFlawsAside records the flaws, and puts 0 in place of those lengths. It fails if a tip has no length, as in
// a tree that only shows the order of branching.
func (tree *Tree) setFlawsAside(t *work.Task) {
	for node, length := range tree.lengths {
		if found := flawOf(length); found != sound {
			if tree.flaws == nil {
				tree.flaws = work.Make[flaw](t, len(tree.lengths))
			}
			tree.flaws[node], tree.lengths[node] = found, 0
		}
		t.Spend(2)
	}
	for tip, node := range tree.tipNodes {
		if tree.flaws != nil && tree.flaws[node] == missing {
			tree.refuse(t, missing, "that of the tip "+fault.Quote(tree.Tips[tip]),
				"; use a tree with lengths, or set all to 1 to count branches")
		}
	}
}

// CheckLengths fails if a branch between any of those tips, which are positions in tree.Tips, has a flaw. With
// toRoot, so must none between them and the root.
func (tree *Tree) CheckLengths(t *work.Task, tips []int, toRoot bool) {
	if tree.flaws == nil {
		return
	}
	// A clade is known by two of its tips that have it as their last common ancestor.
	type clade struct{ size, first, second int }
	clades := work.Make[clade](t, len(tree.parents))
	for _, tip := range tips {
		clades[tree.tipNodes[tip]] = clade{size: 1, first: tip}
	}
	for _, node := range slices.Backward(tree.preorder[1:]) {
		own, parent := clades[node], &clades[tree.parents[node]]
		t.Spend(10)
		switch found := tree.flaws[node]; {
		case own.size == 0:
		case found != sound && (own.size < len(tips) || toRoot):
			branch := "one on the way to the tip " + fault.Quote(tree.Tips[own.first])
			if _, isTip := slices.BinarySearch(tree.tipNodes, node); !isTip {
				branch = "an inner one, above " + fault.Quote(tree.Tips[own.first])
				if own.size > 1 {
					branch = fmt.Sprintf("an inner one, above the clade of %s and %s, which has %d of the species",
						fault.Quote(tree.Tips[own.first]), fault.Quote(tree.Tips[own.second]), own.size)
				}
			}
			remedy := flawWords[found].remedy
			if own.size == len(tips) {
				remedy += "; only the statistics that reach the root need it"
			}
			tree.refuse(t, found, branch, remedy)
		case parent.size == 0:
			*parent = own
		default:
			*parent = clade{size: parent.size + own.size, first: own.first, second: parent.first}
		}
	}
}

func (tree *Tree) refuse(t *work.Task, found flaw, branch, remedy string) {
	count := 0
	for _, own := range tree.flaws {
		if own == found {
			count++
		}
	}
	t.Fail(fault.Data, "the tree gives %s to %d of its %s, such as %s%s",
		flawWords[found].what, count, fault.Count(len(tree.parents)-1, "branch"), branch, remedy)
}
