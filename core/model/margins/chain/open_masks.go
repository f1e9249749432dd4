package chain

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Which masks get worms. These choices are part of the random stream.
const (
	// With up to fewFreeCells, the loop moves change every flow often enough.
	fewFreeCells = 64
	// Worms list the free cells and keep a bit for every cell, which limits both.
	maxWormFreeCells, maxWormCells = 1 << 26, 1 << 31
	// With this OpenShare, the other moves change every flow well enough.
	minOpenShare = 0.25
)

// HasWorms reports whether the block gets worms in that stream.
func (mb *MaskedBlock) HasWorms(t *work.Task, streamVersion int) bool {
	return streamVersion >= HardCasesStream && mb.FitsWorms() && mb.MayHideFlows(t)
}

// FitsWorms reports whether the block is small enough for worms.
func (mb *MaskedBlock) FitsWorms() bool {
	return mb.FreeCount() <= maxWormFreeCells && len(mb.Rows)*len(mb.Cols) <= maxWormCells
}

// HasFewFreeCells reports whether loop moves are enough for any mask of this size.
func (mb *MaskedBlock) HasFewFreeCells() bool { return mb.FreeCount() <= fewFreeCells }

// MayHideFlows is false for the masks under which the other moves plainly change every flow, such as a diagonal,
// a missing rectangle or a few cells at random.
func (mb *MaskedBlock) MayHideFlows(t *work.Task) bool {
	return !mb.HasFewFreeCells() && mb.OpenShare(t) < minOpenShare
}

// OpenShare returns a share of one side's lines, by weight, in which any three crossing lines are sure to be free
// together. Every loop of free cells is then a sum of rectangles in those lines, and trades change rectangles.
func (mb *MaskedBlock) OpenShare(t *work.Task) float64 {
	return max(mb.openShareOf(t, matrix.Rows), mb.openShareOf(t, matrix.Cols))
}

// openShareOf takes the lines from the least fixed on. Three crossing lines can be fixed in at most three times as
// many of those as the most fixed one is.
func (mb *MaskedBlock) openShareOf(t *work.Task, side matrix.Side) float64 {
	weights, length := mb.Weights(t, side), len(mb.Totals(side.Other()))
	closed, buffer := work.Make[float64](t, length), work.Make[uint32](t, length)
	var taken, mostClosed, open float64
	for _, number := range slices.Backward(matrix.Descending(t, mb.fixed[side].Margins.Rows)) {
		fixed := mb.fixed[side].Matrix.Row(int(number), buffer)
		for _, position := range fixed {
			closed[position] += weights[number]
			mostClosed = max(mostClosed, closed[position])
		}
		taken += weights[number]
		open = max(open, taken-float64(3*mostClosed))
		t.Spend(mb.fixed[side].Matrix.RowCost(0) + 3*len(fixed))
	}
	return open / taken
}

// Weights returns the variance of an average free cell in each line of a side. A line that is nearly empty or
// nearly full carries little of any flow.
func (mb *MaskedBlock) Weights(t *work.Task, side matrix.Side) []float64 {
	weights, length := work.Make[float64](t, len(mb.Totals(side))), len(mb.Totals(side.Other()))
	for number, total := range mb.Totals(side) {
		density := float64(total) / float64(length-mb.fixed[side].Margins.Rows[number])
		weights[number] = density * (1 - density)
	}
	t.Spend(5 * len(weights))
	return weights
}
