package tree

import (
	"math"
	"slices"

	"baberuth/core/base/work"
)

// signalDistance is the distance between tips within which relatives are taken to have like niches. It is in
// substitutions per site, and is that of Ning et al. (2020).
const signalDistance = 0.2

// clade is what Bins knows of the species beneath a node.
type clade struct {
	loose      int     // how many are in small bins, and so have no bin yet
	looseDepth float64 // that of the highest of those small bins
	large      int     // the node of the highest large bin, or noNode
}

// Bins divides the species into bins of close relatives, each with at least that many unless there are fewer in all.
// It returns the bin of each species. They are numbered from 0, from left to right.
//
// The tree is first cut at the depth beneath which the tips of a clade are about signalDistance apart. Then, at each
// node above that, the bins that are too small join the nearest large one, or each other if one of them is nearer
// and together they are enough.
func (p *Pruned) Bins(t *work.Task, least int) (ofSpecies []int32, count int) {
	upward := append(p.ChildrenFirst(t), p.Root())
	cut := p.depthOfCut(t, upward)
	// joined has, for each node, the large bin that its loose species join there, or noNode.
	clades, joined := work.Make[clade](t, len(p.Parents)), work.Make[int](t, len(p.Parents))
	for node := range clades {
		clades[node], joined[node] = clade{looseDepth: math.Inf(1), large: noNode}, noNode
	}
	for tip := range p.Species {
		clades[tip].loose = 1
	}
	for _, node := range upward {
		own, parent, isRoot := clades[node], p.Parents[node], node == p.Root()
		switch isEnough := own.loose >= least; {
		case own.loose == 0, p.Depths[parent] >= cut && !isRoot: // the second is inside a bin
		case own.large != noNode && (!isEnough || p.Depths[own.large] <= own.looseDepth):
			joined[node], own.loose = own.large, 0
		case isEnough || isRoot:
			joined[node], own.large, own.loose = int(node), int(node), 0
		}
		above := &clades[parent]
		if own.loose > 0 {
			above.loose, above.looseDepth = above.loose+own.loose, min(above.looseDepth, p.Depths[node])
		}
		if own.large != noNode && (above.large == noNode || p.Depths[own.large] < p.Depths[above.large]) {
			above.large = own.large
		}
		t.Spend(20)
	}
	for _, node := range slices.Backward(upward) {
		if joined[node] == noNode {
			joined[node] = joined[p.Parents[node]]
		}
	}
	ofSpecies = work.Make[int32](t, len(p.Species))
	numbers := work.Make[int32](t, len(p.Parents)) // from 1, so that 0 means none yet
	for tip, species := range p.Species {
		if numbers[joined[tip]] == 0 {
			count++
			numbers[joined[tip]] = int32(count)
		}
		ofSpecies[species] = numbers[joined[tip]] - 1
	}
	return ofSpecies, count
}

// depthOfCut measures from the last common ancestor of the species, since the stem above that joins none of them.
func (p *Pruned) depthOfCut(t *work.Task, upward []uint32) float64 {
	if len(p.Species) == 1 {
		return 0
	}
	deepest, widest := work.Make[float64](t, len(p.Parents)), 0.0
	isReached := work.Make[bool](t, len(p.Parents))
	copy(deepest, p.Depths[:p.Root()])
	for _, node := range upward[:len(upward)-1] {
		parent := p.Parents[node]
		if isReached[parent] {
			widest = max(widest, (deepest[node]-p.Depths[parent])+(deepest[parent]-p.Depths[parent]))
		}
		deepest[parent], isReached[parent] = max(deepest[parent], deepest[node]), true
		t.Spend(10)
	}
	return p.Depths[p.CommonAncestor(0, p.Root()-1)] + float64((widest-signalDistance)/2)
}
