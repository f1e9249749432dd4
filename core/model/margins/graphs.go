package margins

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// A directed graph is a matrix whose diagonal is fixed. An undirected one is also symmetric.
func init() {
	for _, kind := range []model.Kind{
		{Name: "directed", Keeps: "fixed in-degrees and out-degrees", Graph: matrix.Directed},
		{Name: "undirected", Keeps: "fixed degrees", Graph: matrix.Undirected},
	} {
		kind.KeepsFill, kind.Totals, kind.Natural = true, [2]bool{true, true}, model.Anywhere
		kind.FixesCells, kind.Open = true, open
		kind.Methods = []model.Method{{Name: Global, Step: "round"}}
		model.Register(kind)
	}
}

// pairMirrors matches each block of an undirected graph with its mirror image across the diagonal.
// A block that is its own image is marked as symmetric. Of any other two, only the one above the
// diagonal stays in its stratum to be drawn, and the other becomes its mirror.
func pairMirrors(strata [][]*block) [][]*block {
	corner := func(b *block, first matrix.Side) [2]int { return [2]int{b.Line(first, 0), b.Line(first.Other(), 0)} }
	byCorner := map[[2]int]*block{}
	for _, b := range slices.Concat(strata...) {
		byCorner[corner(b, matrix.Rows)] = b
	}
	for n, blocks := range strata {
		strata[n] = slices.DeleteFunc(blocks, func(b *block) bool {
			if mirror := byCorner[corner(b, matrix.Cols)]; mirror == b {
				b.symmetric = true
			} else {
				b.mirror = mirror
			}
			return b.Line(matrix.Rows, 0) > b.Line(matrix.Cols, 0)
		})
	}
	return strata
}

// neverMoves reports whether a block seems to have only one matrix, because a long run never
// changes it.
//
// Only a symmetric block with fixed cells off the diagonal needs the run. Blocks are found as if
// the graph were directed, and such a block may allow several directed graphs but only one
// undirected graph.
func (b *block) neverMoves(t *work.Task) bool {
	if !b.symmetric || b.fixed.Count() == len(b.Margins.Rows) {
		return false
	}
	const runs, roundsPerRun = 1000, 2
	c, stream := b.newChain(t), random.Stream(0)
	c.Reset(t, b.Matrix)
	for range runs {
		c.Run(t, roundsPerRun, &stream)
		if c.State().Overlap(t, b.Matrix) < b.Margins.Presences() {
			return false
		}
	}
	return true
}
