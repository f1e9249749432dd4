package tree

import (
	"math/bits"
	"slices"

	"baberuth/core/base/work"
)

// Pruned is the part of a tree that connects some species to the root. Goroutines may share it.
//
// The tips have the lowest node numbers, from left to right, so the tips of any clade are consecutive.
// The root comes next, and then the other inner nodes in preorder, so an inner node has a lower number
// than the inner nodes that descend from it. The root is that of the whole tree, and is the only node
// that can have a single child.
type Pruned struct {
	Species []uint32 // the species at each tip
	Parents []uint32 // the parent of each node; the root is its own parent
	// Lengths holds the length of the branch from each node's parent, and Depths the length of the path
	// from the root.
	Lengths, Depths []float64

	// ancestorTable is a sparse table for range minimum queries. Entry [k][i] is the last common
	// ancestor of the tips from i to i + 2^k, inclusive.
	ancestorTable [][]uint32
}

// Prune returns the part of the tree that leads to some species. tips[k] is the position in tree.Tips
// of species k, and no two species may have the same tip. An inner node that is left with one child is
// removed, and its two branches become one.
func (tree *Tree) Prune(t *work.Task, tips []int) *Pruned {
	// keptChildren counts, for each node, the children that lead to at least one of the species.
	keptChildren, speciesAt := work.Make[int32](t, len(tree.parents)), work.Make[uint32](t, len(tree.parents))
	isKeptTip := work.Make[bool](t, len(tree.parents))
	for species, tip := range tips {
		speciesAt[tree.tipNodes[tip]], isKeptTip[tree.tipNodes[tip]] = uint32(species), true
	}
	for _, node := range slices.Backward(tree.preorder[1:]) {
		t.Spend(10)
		if isKeptTip[node] || keptChildren[node] > 0 {
			keptChildren[tree.parents[node]]++
		}
	}
	root := uint32(len(tips))
	p := &Pruned{Species: work.Make[uint32](t, len(tips))[:0]}
	p.Parents, p.Lengths = work.Make[uint32](t, 2*len(tips)+1)[:root+1], work.Make[float64](t, 2*len(tips)+1)[:root+1]
	p.Parents[root] = root
	// For each node of the whole tree, ancestors holds the new number of the nearest kept node at or
	// above it, and lengthBelow the length of the path down from that kept node.
	ancestors, lengthBelow := work.Make[uint32](t, len(tree.parents)), work.Make[float64](t, len(tree.parents))
	// adjacentAncestors[i] is the last common ancestor of tips i and i + 1.
	adjacentAncestors := work.Make[uint32](t, len(tips))[:0]
	for _, node := range tree.preorder {
		ancestor, length := root, 0.0
		if parent := tree.parents[node]; parent != noNode {
			ancestor, length = ancestors[parent], lengthBelow[parent]+tree.lengths[node]
		}
		t.Spend(20)
		if !isKeptTip[node] && (keptChildren[node] < 2 || tree.parents[node] == noNode) {
			ancestors[node], lengthBelow[node] = ancestor, length
			continue
		}
		// In preorder, the first kept node after a tip is a child of the last common ancestor of that
		// tip and the next one.
		if len(adjacentAncestors) < len(p.Species) {
			adjacentAncestors = append(adjacentAncestors, ancestor)
		}
		tip := len(p.Species)
		if isKeptTip[node] {
			p.Parents[tip], p.Lengths[tip], p.Species = ancestor, length, append(p.Species, speciesAt[node])
		} else {
			ancestors[node] = uint32(len(p.Parents))
			p.Parents, p.Lengths = append(p.Parents, ancestor), append(p.Lengths, length)
		}
	}
	p.Depths = work.Make[float64](t, len(p.Parents))
	p.SumFromRoot(t, p.Depths, p.Lengths)
	p.buildAncestorTable(t, adjacentAncestors)
	return p
}

// buildAncestorTable builds each level of the table from the one before, whose spans are half as long.
func (p *Pruned) buildAncestorTable(t *work.Task, adjacentAncestors []uint32) {
	p.ancestorTable = [][]uint32{adjacentAncestors}
	for span := 1; 2*span < len(p.Species); span *= 2 {
		shorter := p.ancestorTable[len(p.ancestorTable)-1]
		longer := work.Make[uint32](t, len(shorter)-span)
		for tip := range longer {
			longer[tip] = min(shorter[tip], shorter[tip+span])
		}
		p.ancestorTable = append(p.ancestorTable, longer)
		t.Spend(len(longer))
	}
}

// Root returns the node number of the root, which is also the number of tips.
func (p *Pruned) Root() uint32 { return uint32(len(p.Species)) }

// CommonAncestor returns the last common ancestor of two tips in constant time. It requires tip <
// later.
//
// Take the last common ancestor of each two adjacent tips in that range. The answer is the one nearest
// the root, which is the one with the lowest node number. Two overlapping spans of the table cover the
// range.
func (p *Pruned) CommonAncestor(tip, later uint32) uint32 {
	level := bits.Len32(later-tip) - 1
	spans := p.ancestorTable[level]
	return min(spans[tip], spans[later-1<<level])
}

// SumFromRoot sets sums[node] to the sum of the lengths on the path from the root to that node. sums
// and lengths may be the same slice.
func (p *Pruned) SumFromRoot(t *work.Task, sums, lengths []float64) {
	root := len(p.Species)
	sums[root] = 0
	for node := root + 1; node < len(sums); node++ {
		sums[node] = sums[p.Parents[node]] + lengths[node]
	}
	for tip, parent := range p.Parents[:root] {
		sums[tip] = sums[parent] + lengths[tip]
	}
	t.Spend(2 * len(sums))
}

// ChildrenFirst returns every node but the root, each before its parent: the tips in ascending order,
// and then the inner nodes in descending order.
func (p *Pruned) ChildrenFirst(t *work.Task) []uint32 {
	nodes := work.Make[uint32](t, len(p.Parents)-1)
	for n := range nodes {
		nodes[n] = uint32(n)
		if n >= len(p.Species) {
			nodes[n] = uint32(len(nodes) + len(p.Species) - n)
		}
	}
	return nodes
}

// SpannedLength returns the total length of the branches that connect some tips to the root, which is
// Faith's phylogenetic diversity. The tips must be in ascending order. depths holds each node's
// distance from the root, and need not be p.Depths, so the same shape can be given other lengths.
//
// Each tip after the first adds the path down from its last common ancestor with the previous tip.
func (p *Pruned) SpannedLength(depths []float64, tips []uint32) (length float64) {
	if len(tips) == 0 {
		return 0
	}
	length = depths[tips[0]]
	for n, tip := range tips[1:] {
		length += depths[tip] - depths[p.CommonAncestor(tips[n], tip)]
	}
	return length
}

// Join is an inner node at which two adjacent groups of tips merge into one. A group is a contiguous
// part of a list of tips, and is identified by the index in the list at which it starts.
type Join struct {
	Left, Right uint32 // the two groups; the merged group starts at Left
	Node        uint32
}

// Joins returns the subtree that connects two or more tips, which must be in ascending order. Each tip
// starts as a group of its own, and each join comes after those that formed its two groups. A node with
// more than two children in the subtree gives several joins.
//
// The result is stored in buffer, which must have twice as many entries as there are tips.
func (p *Pruned) Joins(tips []uint32, buffer []Join) []Join {
	// A join stays on the stack until its right group is complete, which is when the same node or one
	// nearer the root comes up. The bottom entry is a sentinel: its node number is lower than that of
	// any inner node, so it is never popped.
	joins, stack, top := buffer[:0], buffer[len(tips):], 0
	stack[0] = Join{}
	// Looking up the ancestors in a separate loop lets the CPU overlap the memory reads. They are
	// stored in the part of the stack that is not yet in use.
	for n := 1; n < len(tips); n++ {
		stack[n].Node = p.CommonAncestor(tips[n-1], tips[n])
	}
	for n := 1; n < len(tips); n++ {
		node := stack[n].Node
		for ; stack[top].Node >= node; top-- {
			joins = append(joins, stack[top])
		}
		stack[top+1] = Join{Left: stack[top].Right, Right: uint32(n), Node: node}
		top++
	}
	for ; top > 0; top-- {
		joins = append(joins, stack[top])
	}
	return joins
}
