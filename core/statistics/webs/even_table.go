package webs

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// evenTable finds the concentration of a table that is about as even as some sums allow.
//
// The most even of all has r c / N in each cell, where r and c are the sums of its row and its column, and N
// is the total. For counts those are rounded down, and the units that are then left over go first to empty
// cells, where they add no concentration, and then to small ones.
//
// The table is never stored, and its empty cells are never visited. The lines go from the largest sum to the
// smallest, so in each row the cells that round down to 0 are the last ones.
type evenTable struct {
	sums  [2][]float64
	total float64
	left  [2][]float64 // the units that each line has yet to place
	zeros []int        // for each row, the first column whose cell rounds down to 0
	// next[j] is j if that column has units left, and otherwise a later column to try. The last entry is the end.
	next   []int
	open   []int     // the columns that have units left, from the last to the first
	filled []float64 // what the cells of the current row hold, by column
}

// concentration takes the sums of each side in descending order, with no 0.
func (e *evenTable) concentration(t *work.Task, sums [2][]float64, total float64, isWhole bool) (all float64) {
	if !isWhole {
		logs := tableOfLogs()
		for _, side := range sums {
			for _, sum := range side {
				all += logs.xLogX(sum)
			}
		}
		return all - logs.xLogX(total)
	}
	e.sums, e.total = sums, total
	all = e.roundDown(t)
	e.fillEmptyCells(t)
	return all + e.addToSmallCells(t)
}

func (e *evenTable) roundedDown(i, j int) float64 {
	return math.Floor(e.sums[matrix.Rows][i] * e.sums[matrix.Cols][j] / e.total)
}

// roundDown returns the concentration of the rounded table, and finds what that leaves over.
func (e *evenTable) roundDown(t *work.Task) (concentration float64) {
	for side, sums := range e.sums {
		e.left[side] = work.Append(t, e.left[side][:0], sums...)
	}
	rows, cols, logs := e.left[matrix.Rows], e.left[matrix.Cols], tableOfLogs()
	e.zeros = work.Resize(t, e.zeros, len(rows))
	for i := range rows {
		j, placed := 0, 0.0
		for ; j < len(cols); j++ {
			x := e.roundedDown(i, j)
			if x == 0 {
				break
			}
			concentration, placed, cols[j] = concentration+logs.xLogX(x), placed+x, cols[j]-x
		}
		rows[i], e.zeros[i] = rows[i]-placed, j
		t.Spend(10 + 10*j)
	}
	return concentration
}

// fillEmptyCells lets each row in turn put one unit in each of its first empty cells whose column has any left.
func (e *evenTable) fillEmptyCells(t *work.Task) {
	rows, cols := e.left[matrix.Rows], e.left[matrix.Cols]
	e.next = work.Resize(t, e.next, len(cols)+1)
	for j := range e.next {
		e.next[j] = j
		if j < len(cols) && cols[j] <= 0 {
			e.next[j]++
		}
	}
	for i := range rows {
		t.Spend(10 + 5*min(int(rows[i]), len(cols)))
		for j := e.firstOpen(e.zeros[i]); j < len(cols) && rows[i] > 0; j = e.firstOpen(j + 1) {
			rows[i], cols[j] = rows[i]-1, cols[j]-1
			if cols[j] == 0 {
				e.next[j]++
			}
		}
	}
}

// firstOpen returns the first column from j on that has units left. It shortens the way for the next search.
func (e *evenTable) firstOpen(j int) int {
	for e.next[j] != j {
		e.next[j] = e.next[e.next[j]]
		j = e.next[j]
	}
	return j
}

// addToSmallCells lets each row deal its remaining units round the columns that have any left, from the last.
// It returns the concentration that this adds. Where such a row and column meet, no cell is empty any more.
func (e *evenTable) addToSmallCells(t *work.Task) (added float64) {
	cols, logs := e.left[matrix.Cols], tableOfLogs()
	e.open, e.filled = work.Resize(t, e.open, len(cols))[:0], work.Resize(t, e.filled, len(cols))
	for j := len(cols) - 1; j >= 0; j-- {
		if cols[j] > 0 {
			e.open = append(e.open, j)
		}
	}
	open := e.open
	for i, units := range e.left[matrix.Rows] {
		for round := 0; units > 0 && len(open) > 0; round++ {
			reached := min(int(units), len(open))
			kept := reached // those that stay open move up to the columns that were not reached
			for n := reached - 1; n >= 0; n-- {
				j := open[n]
				if round == 0 {
					e.filled[j] = max(1, e.roundedDown(i, j))
				}
				added += logs.xLogX(e.filled[j]+1) - logs.xLogX(e.filled[j])
				e.filled[j], cols[j] = e.filled[j]+1, cols[j]-1
				if cols[j] > 0 {
					kept--
					open[kept] = j
				}
			}
			open, units = open[kept:], units-float64(reached)
			t.Spend(10 + 20*reached)
		}
	}
	return added
}
