package chain

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// FreeCells lists the cells of a block that are not fixed, by row and by column.
type FreeCells [2]*matrix.Lists

// FreeCount returns the number of cells that are not fixed.
func (mb *MaskedBlock) FreeCount() int { return len(mb.Rows)*len(mb.Cols) - mb.Fixed().Count() }

// FreeCells lists them.
func (mb *MaskedBlock) FreeCells(t *work.Task) (free FreeCells) {
	for side := range matrix.Side(2) {
		length, counts := len(mb.Totals(side.Other())), work.Make[int](t, len(mb.Totals(side)))
		for number, fixed := range mb.fixed[side].Margins.Rows {
			counts[number] = length - fixed
		}
		free[side] = matrix.NewLists(t, counts, length)
		buffer := work.Make[uint32](t, length)
		for number := range counts {
			mb.listFree(t, line{side, number}, free[side].Row(number, nil), buffer)
		}
	}
	return free
}

// Reached is a line that a search has found.
type Reached struct {
	Side     matrix.Side
	Number   int
	From     int // the number of the crossing line that led to it
	Distance int // how many free cells lie on the way from the start
}

// Search goes from one line along the free cells, and returns all the lines from the nearest to the farthest.
func (free FreeCells) Search(t *work.Task, side matrix.Side, number int) []Reached {
	rows, cols := free[matrix.Rows].Dims()
	found := append(work.Make[Reached](t, rows+cols)[:0], Reached{Side: side, Number: number})
	seen := [2][]bool{work.Make[bool](t, rows), work.Make[bool](t, cols)}
	seen[side][number] = true
	for n := 0; n < len(found); n++ {
		at := found[n]
		cells, crossing := free[at.Side].Row(at.Number, nil), at.Side.Other()
		for _, position := range cells {
			if !seen[crossing][position] {
				seen[crossing][position] = true
				found = append(found, Reached{Side: crossing, Number: int(position), From: at.Number, Distance: at.Distance + 1})
			}
		}
		t.Spend(10 + 2*len(cells))
	}
	return found
}
