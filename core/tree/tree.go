// Package tree holds phylogenies.
//
// A Tree is what the user gave, from Newick text or a list of branches. Pruning it to the species
// of a matrix gives the form that the statistics read. Nothing here recurses, so any depth works.
package tree

import (
	"math"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/work"
)

// Tree is a rooted tree whose lengths have been checked.
type Tree struct {
	// Tips has the names of the nodes with no children, in the order of their numbers.
	Tips []string

	tipNodes []int
	parents  []int     // noNode for the root
	lengths  []float64 // of the branch that leads to each node
	preorder []int     // each node, followed by all that descend from it
}

const noNode = -1

// Longest is above every length and distance, so that no sum of them overflows.
const Longest = 1e100

// Branches describes a tree whose nodes are numbered from 0, in any order.
type Branches struct {
	From, To []int64   // the parent and the child of each branch
	Lengths  []float64 // NaN if missing
	Tips     []string  // as in Tree
}

// New checks that the branches make one tree.
func New(t *work.Task, b Branches) *Tree {
	if len(b.From) != len(b.To) || len(b.Lengths) != len(b.To) {
		malformed(t, "each branch needs a parent, a child and a length")
	}
	nodes := len(b.To) + 1
	tree := &Tree{Tips: b.Tips, parents: work.Make[int](t, nodes), lengths: work.Make[float64](t, nodes)}
	// A node's children are a linked list: its first child, and then each one's next sibling.
	firstChild, nextSibling := work.Make[int](t, nodes), work.Make[int](t, nodes)
	for node := range nodes {
		tree.parents[node], firstChild[node], nextSibling[node] = noNode, noNode, noNode
	}
	for branch, child := range slices.Backward(b.To) {
		parent := b.From[branch]
		if min(parent, child) < 0 || max(parent, child) >= int64(nodes) || tree.parents[child] != noNode {
			malformed(t, "its branches do not join its nodes into one tree")
		}
		tree.parents[child], tree.lengths[child] = int(parent), b.Lengths[branch]
		firstChild[parent], nextSibling[child] = int(child), firstChild[parent]
		t.Spend(10)
	}
	tree.walk(t, firstChild, nextSibling)
	for node, child := range firstChild {
		if child == noNode {
			tree.tipNodes = work.Append(t, tree.tipNodes, node)
		}
	}
	if len(tree.tipNodes) != len(b.Tips) {
		malformed(t, "it has "+fault.Count(len(tree.tipNodes), "tip")+" and "+fault.Count(len(b.Tips), "tip label"))
	}
	tree.checkLengths(t, "no length", math.IsNaN, "")
	tree.checkLengths(t, "a negative length", func(length float64) bool { return length < 0 }, "; if that is an artefact, set such lengths to 0")
	tree.checkLengths(t, "an infinite or enormous length", func(length float64) bool { return length >= Longest }, "")
	return tree
}

func malformed(t *work.Task, reason string) {
	t.Fail(fault.New(fault.Data, "the tree is malformed: %s", reason))
}

func (tree *Tree) walk(t *work.Task, firstChild, nextSibling []int) {
	tree.preorder = work.Make[int](t, len(tree.parents))[:0]
	for node := slices.Index(tree.parents, noNode); node != noNode; t.Spend(10) {
		tree.preorder = append(tree.preorder, node)
		next := firstChild[node]
		for ; next == noNode && node != noNode; node = tree.parents[node] {
			next = nextSibling[node]
		}
		node = next
	}
	if len(tree.preorder) != len(tree.parents) {
		malformed(t, "some of its branches form a loop")
	}
}

func (tree *Tree) checkLengths(t *work.Task, flaw string, hasFlaw func(float64) bool, remedy string) {
	flawed, first := 0, 0
	for at, node := range slices.Backward(tree.preorder) {
		if hasFlaw(tree.lengths[node]) {
			flawed, first = flawed+1, at
		}
	}
	if flawed == 0 {
		return
	}
	// The first tip from here on lies beyond that branch.
	for _, node := range tree.preorder[first:] {
		if tip, isTip := slices.BinarySearch(tree.tipNodes, node); isTip {
			t.Fail(fault.New(fault.Data, "the tree gives %s to %d of its %d branches, such as one on the way to the tip %s%s",
				flaw, flawed, len(tree.parents)-1, fault.Quote(tree.Tips[tip]), remedy))
		}
	}
}
