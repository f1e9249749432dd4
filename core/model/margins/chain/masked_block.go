package chain

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// MaskedBlock describes the matrices that have the margins of a block and no presence in its fixed
// cells. Every line must have at least one presence and one free absence.
type MaskedBlock struct {
	matrix.Margins
	// Symmetric says that the matrices are those of undirected graphs. The diagonal is then fixed.
	Symmetric bool
	fixed     [2]*matrix.Data // the mask and its transpose
	// halfFixed lists the lines in which at least half the cells are fixed.
	halfFixed []line
	// freeCells lists, by side and line, the positions that are not fixed. A list is nil unless the
	// line has very few.
	freeCells [2][][]uint32
}

// line is a row or a column.
type line struct {
	side   matrix.Side
	number int
}

// sparseLineRatio decides how to pick a random cell of some kind from a line. If fewer than one
// cell in this many is of that kind, it is picked from a list, because random tries would seldom
// hit one. This is part of the random stream.
const sparseLineRatio = 8

// NewMaskedBlock takes the margins of a block, and a mask whose presences mark its fixed cells.
func NewMaskedBlock(t *work.Task, m matrix.Margins, fixed *matrix.Data, symmetric bool) *MaskedBlock {
	mb := &MaskedBlock{Margins: m, Symmetric: symmetric, fixed: [2]*matrix.Data{fixed, fixed.Transposed(t)}}
	for side := range matrix.Side(2) {
		length := len(m.Totals(side.Other()))
		buffer := work.Make[uint32](t, length)
		for number, count := range fixed.Margins.Totals(side) {
			if 2*count >= length {
				mb.halfFixed = work.Append(t, mb.halfFixed, line{side, number})
			}
			if sparseLineRatio*(length-count) < length {
				mb.listFreeCells(t, line{side, number}, length-count, buffer)
			}
		}
	}
	return mb
}

func (mb *MaskedBlock) listFreeCells(t *work.Task, l line, count int, buffer []uint32) {
	if mb.freeCells[l.side] == nil {
		mb.freeCells[l.side] = work.Make[[]uint32](t, len(mb.Totals(l.side)))
	}
	mb.freeCells[l.side][l.number] = work.Make[uint32](t, count)
	mb.listFree(t, l, mb.freeCells[l.side][l.number], buffer)
}

// listFree fills positions with those of a line's free cells. The buffer must be as long as the line.
func (mb *MaskedBlock) listFree(t *work.Task, l line, positions, buffer []uint32) {
	fixed, positions := mb.fixed[l.side].Matrix.Row(l.number, buffer), positions[:0]
	for position := range uint32(mb.length(l)) {
		if len(fixed) > 0 && fixed[0] == position {
			fixed = fixed[1:]
		} else {
			positions = append(positions, position)
		}
	}
	t.Spend(3 * mb.length(l))
}

func (mb *MaskedBlock) length(l line) int { return len(mb.Totals(l.side.Other())) }

func (mb *MaskedBlock) isFixed(l line, position int) bool {
	return mb.fixed[l.side].Matrix.Has(l.number, position)
}

// candidates says where to look for a free cell in a line: among count positions, which are either
// listed or, if listed is nil, the whole line.
func (mb *MaskedBlock) candidates(l line) (count int, listed []uint32) {
	if lists := mb.freeCells[l.side]; lists != nil && lists[l.number] != nil {
		return len(lists[l.number]), lists[l.number]
	}
	return mb.length(l), nil
}

// Fixed returns the mask.
func (mb *MaskedBlock) Fixed() *matrix.Data { return mb.fixed[matrix.Rows] }

// HasHalfFixedLines reports whether some line has at least half its cells fixed.
func (mb *MaskedBlock) HasHalfFixedLines() bool { return len(mb.halfFixed) > 0 }

// HasManyHalfFixedLines reports whether at least an eighth of the lines are half fixed.
func (mb *MaskedBlock) HasManyHalfFixedLines() bool {
	return 8*len(mb.halfFixed) >= len(mb.Rows)+len(mb.Cols)
}

// FavoursSwitches reports whether the chain should use switches and not trades. A switch succeeds
// unless one of its new cells is taken, so switches are better where the matrix is sparse even in
// its richest lines. Undirected graphs and index lists always need them. The choice is part of the
// random stream.
func (mb *MaskedBlock) FavoursSwitches() bool {
	// Other blocks must be below this crowding, have at least this many presences, and have fewer
	// presences than words of packed bits.
	const maxCrowding, minPresences = 0.25, 128
	if mb.Symmetric || mb.Layout() == matrix.IndexLists {
		return true
	}
	// The crowding is roughly the chance that a cell is already present, given that it lies in the
	// row of one random presence and the column of another.
	presences := float64(mb.Presences())
	crowding := sumOfSquares(mb.Rows) / presences * (sumOfSquares(mb.Cols) / presences) / presences
	return crowding < maxCrowding && len(mb.Rows)*kernel.Words(len(mb.Cols)) > mb.Presences() &&
		mb.Presences() >= minPresences
}

func sumOfSquares(totals []int) (sum float64) {
	for _, total := range totals {
		sum += float64(total * total)
	}
	return sum
}

// Factory returns a factory for the block's default chain in that stream.
func (mb *MaskedBlock) Factory(t *work.Task, streamVersion int) Factory {
	rounds := mb.Trades
	if mb.FavoursSwitches() {
		rounds = mb.Switches
	}
	if !mb.HasWorms(t, streamVersion) {
		return mb.WithExtraMoves(rounds(t))
	}
	// Worms do all that the extra moves do. But in an undirected graph only those are known to reach every matrix.
	if mb.Symmetric {
		return NewWorms(t, mb).Around(mb.WithExtraMoves(rounds(t)))
	}
	return NewWorms(t, mb).Around(rounds(t))
}
