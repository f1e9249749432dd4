package tree

import (
	"math/bits"
	"slices"

	"baberuth/core/work"
)

// Pruned is the part of a tree that leads to some species. Goroutines may share it.
//
// Its first nodes are the tips, from left to right, so the tips of any clade are consecutive. The
// root comes next, and then the other inner nodes, each before its descendants. The root is that
// of the whole tree, and is the only node that can have a single child.
type Pruned struct {
	Species []uint32 // that of each tip
	Parents []uint32 // the root is its own
	// Lengths are those of the branch that leads to each node, and Depths of its path from the root.
	Lengths, Depths []float64

	// meets[k][i] is the last common ancestor of the tips from i to i + 2^k.
	meets [][]uint32
}

// Prune keeps one tip for each species, given by its position in Tips. No two may be the same.
func (tree *Tree) Prune(t *work.Task, tips []int) *Pruned {
	// ways counts the children of a node that lead to a species.
	ways, speciesAt := work.Make[int32](t, len(tree.parents)), work.Make[uint32](t, len(tree.parents))
	isKeptTip := work.Make[bool](t, len(tree.parents))
	for species, tip := range tips {
		speciesAt[tree.tipNodes[tip]], isKeptTip[tree.tipNodes[tip]] = uint32(species), true
	}
	for _, node := range slices.Backward(tree.preorder[1:]) {
		if t.Spend(10); isKeptTip[node] || ways[node] > 0 {
			ways[tree.parents[node]]++
		}
	}
	root := uint32(len(tips))
	p := &Pruned{Species: work.Make[uint32](t, len(tips))[:0]}
	p.Parents, p.Lengths = work.Make[uint32](t, 2*len(tips)+1)[:root+1], work.Make[float64](t, 2*len(tips)+1)[:root+1]
	p.Parents[root] = root
	// A node that is not kept hands on its nearest kept ancestor, and the length since that.
	ancestors, since := work.Make[uint32](t, len(tree.parents)), work.Make[float64](t, len(tree.parents))
	neighbours := work.Make[uint32](t, len(tips))[:0] // where each tip meets the next
	for _, node := range tree.preorder {
		ancestor, length := root, 0.0
		if parent := tree.parents[node]; parent != noNode {
			ancestor, length = ancestors[parent], since[parent]+tree.lengths[node]
		}
		if t.Spend(20); !isKeptTip[node] && (ways[node] < 2 || tree.parents[node] == noNode) {
			ancestors[node], since[node] = ancestor, length
			continue
		}
		if len(neighbours) < len(p.Species) { // the first node after a tip branches off from that tip's path
			neighbours = append(neighbours, ancestor)
		}
		if tip := len(p.Species); isKeptTip[node] {
			p.Parents[tip], p.Lengths[tip], p.Species = ancestor, length, append(p.Species, speciesAt[node])
		} else {
			ancestors[node] = uint32(len(p.Parents))
			p.Parents, p.Lengths = append(p.Parents, ancestor), append(p.Lengths, length)
		}
	}
	p.Depths = work.Make[float64](t, len(p.Parents))
	p.SumFromRoot(t, p.Depths, p.Lengths)
	p.tabulateMeets(t, neighbours)
	return p
}

func (p *Pruned) tabulateMeets(t *work.Task, neighbours []uint32) {
	p.meets = [][]uint32{neighbours}
	for span := 1; 2*span < len(p.Species); span *= 2 {
		shorter := p.meets[len(p.meets)-1]
		longer := work.Make[uint32](t, len(shorter)-span)
		for tip := range longer {
			longer[tip] = min(shorter[tip], shorter[tip+span])
		}
		p.meets = append(p.meets, longer)
		t.Spend(len(longer))
	}
}

// Root returns the number of the root, which is also how many tips there are.
func (p *Pruned) Root() uint32 { return uint32(len(p.Species)) }

// Meet returns the last common ancestor of a tip and a later one.
//
// That is the oldest node at which two neighbours between them meet, and so the one with the
// lowest number. Two overlapping spans of the table cover those neighbours.
func (p *Pruned) Meet(tip, later uint32) uint32 {
	level := bits.Len32(later-tip) - 1
	spans := p.meets[level]
	return min(spans[tip], spans[later-1<<level])
}

// SumFromRoot writes for each node the sum of the lengths on its path. The two may be one slice.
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

// Upward returns every node but the root, each before its parent.
func (p *Pruned) Upward(t *work.Task) []uint32 {
	nodes := work.Make[uint32](t, len(p.Parents)-1)
	for n := range nodes {
		if nodes[n] = uint32(n); n >= len(p.Species) {
			nodes[n] = uint32(len(nodes) + len(p.Species) - n)
		}
	}
	return nodes
}

// Spanned returns the length of the branches between the root and some ascending tips, on a
// tree of this shape with those depths. Each tip adds its path from where it meets the last.
func (p *Pruned) Spanned(depths []float64, tips []uint32) (length float64) {
	if len(tips) == 0 {
		return 0
	}
	length = depths[tips[0]]
	for n, tip := range tips[1:] {
		length += depths[tip] - depths[p.Meet(tips[n], tip)]
	}
	return length
}

// Join is a node at which two runs of a list of tips come together.
type Join struct {
	Left, Right uint32 // where the runs start in the list; the two together then start at Left
	Node        uint32
}

// Joins returns the tree that connects two or more ascending tips, from its youngest nodes to its
// oldest. A node with many children gives several joins. Room has twice as many entries as there are tips.
func (p *Pruned) Joins(tips []uint32, room []Join) []Join {
	// A join waits until its right run is complete, which is when an older node comes.
	// The first entry has a number below every inner node's, and so waits for ever.
	joins, waiting, top := room[:0], room[len(tips):], 0
	waiting[0] = Join{}
	for n := 1; n < len(tips); n++ { // in a loop of their own, the CPU can fetch many at once
		waiting[n].Node = p.Meet(tips[n-1], tips[n])
	}
	for n := 1; n < len(tips); n++ {
		node := waiting[n].Node
		for ; waiting[top].Node >= node; top-- {
			joins = append(joins, waiting[top])
		}
		waiting[top+1] = Join{Left: waiting[top].Right, Right: uint32(n), Node: node}
		top++
	}
	for ; top > 0; top-- {
		joins = append(joins, waiting[top])
	}
	return joins
}
