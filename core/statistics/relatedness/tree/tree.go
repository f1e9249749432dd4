package tree

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Tree is a rooted tree whose shape has been checked.
type Tree struct {
	// Tips holds the names of the tips, in ascending order of their node numbers.
	Tips []string
	// Unrooted says that the root seems to be only the node from which the tree was written down.
	Unrooted bool

	tipNodes []int     // the node number of each tip
	parents  []int     // noNode for the root
	lengths  []float64 // the length of the branch from each node's parent, or 0 if it has a flaw
	flaws    []flaw    // of each of those, or nil if none has any
	preorder []int     // all the nodes, each followed by its descendants
}

const noNode = -1

// LengthLimit is an exclusive upper limit on branch lengths and distances. It is small enough that no
// sum of them can overflow.
const LengthLimit = 1e100

// Branches describes a tree as a list of branches. The nodes are numbered from 0, in any order.
type Branches struct {
	From, To []int64   // the parent and the child of each branch
	Lengths  []float64 // NaN if missing
	Tips     []string  // as in Tree
	Rooted   bool      // whether the source says that the tree has a root, as by giving that a length
}

// New builds a tree from its branches. It fails the task unless they form a single rooted tree with a
// name and a length for each tip. Other faults of the lengths matter only where CheckLengths finds them used.
func New(t *work.Task, b Branches) *Tree {
	if len(b.From) != len(b.To) || len(b.Lengths) != len(b.To) {
		malformed(t, "each branch needs a parent, a child and a length")
	}
	nodes := len(b.To) + 1
	tree := &Tree{Tips: b.Tips, parents: work.Make[int](t, nodes), lengths: work.Make[float64](t, nodes)}
	// The children of a node form a linked list, which starts at firstChild and follows nextSibling.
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
	tree.listInPreorder(t, firstChild, nextSibling)
	for node, child := range firstChild {
		if child == noNode {
			tree.tipNodes = work.Append(t, tree.tipNodes, node)
		}
	}
	if len(tree.tipNodes) != len(b.Tips) {
		malformed(t, "it has "+fault.Count(len(tree.tipNodes), "tip")+" and "+fault.Count(len(b.Tips), "tip label"))
	}
	tree.setFlawsAside(t)
	tree.Unrooted = !b.Rooted && tree.seemsUnrooted(t)
	return tree
}

// seemsUnrooted follows ape, for which a root with more than two children is none. It makes an exception for a
// dated tree, whose tips are all equally far from the root and from no other node.
func (tree *Tree) seemsUnrooted(t *work.Task) bool {
	const rounding = 1e-3 // files often give lengths to a few digits
	depths, children := work.Make[float64](t, len(tree.parents)), 0
	for _, node := range tree.preorder[1:] {
		depths[node] = depths[tree.parents[node]] + tree.lengths[node]
		if tree.parents[node] == tree.preorder[0] {
			children++
		}
		t.Spend(5)
	}
	shallowest, deepest := math.Inf(1), 0.0
	for _, tip := range tree.tipNodes {
		shallowest, deepest = min(shallowest, depths[tip]), max(deepest, depths[tip])
	}
	return children > 2 && shallowest < (1-rounding)*deepest
}

func malformed(t *work.Task, reason string) {
	t.Fail(fault.Data, "the tree is malformed: %s", reason)
}

// listInPreorder fills in tree.preorder. Nodes that it cannot reach from the root must hang from a
// cycle.
func (tree *Tree) listInPreorder(t *work.Task, firstChild, nextSibling []int) {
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
