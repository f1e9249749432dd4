package output

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// WriteStarts writes the line starts of a compressed sparse matrix: the running sums of the lines'
// totals, from 0. So starts has one more element than totals.
func WriteStarts(totals []int, starts []int64) {
	starts[0] = 0
	for i, total := range totals {
		starts[i+1] = starts[i] + int64(total)
	}
}

// WriteIndices writes the indices of a compressed sparse matrix: the places of each line's presences
// in ascending order, line after line.
func WriteIndices(t *work.Task, view *matrix.View, side matrix.Side, indices []uint32) {
	lines := view.Lines(t, side)
	for i, total := range view.Totals(t, side) {
		indices = indices[copy(indices, lines.Row(i, indices)):]
		t.Spend(lines.RowCost(0) + 2*total)
	}
}

// WriteValues writes the value of each presence in the order of WriteIndices, or 1 if the matrix has
// no values.
func WriteValues(t *work.Task, view *matrix.View, side matrix.Side, values []float64) {
	for n := copy(values, view.Values(t, side)); n < len(values); n++ {
		values[n] = 1
	}
	t.Spend(len(values))
}
