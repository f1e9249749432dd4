package matrix

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
)

// Window is a submatrix that can be pasted back after it has changed.
type Window struct {
	Data                // the submatrix as it was cut
	rows, cols []uint32 // where its lines are in the matrix that it was cut from
	// Paste must leave the other columns of those rows as they were. If both matrices are packed,
	// it uses mask, which has a bit set for each of the window's columns. Otherwise it uses
	// outside, which has the presences of those rows in the other columns.
	mask    []uint64
	outside *Lists
	whole   bool
}

// Cutter cuts windows out of one matrix.
type Cutter struct {
	from *Data
	// position has an entry for each column, and is all zeros between calls. During a cut it is
	// 1 + the column's index in the window. ColumnTotals and Submatrices borrow it for other numbers.
	position       []uint32
	buffer, inside []uint32
}

// NewCutter returns a cutter for the data.
func NewCutter(t *work.Task, from *Data) *Cutter {
	cols := len(from.Margins.Cols)
	return &Cutter{
		from: from, position: work.Make[uint32](t, cols), buffer: work.Make[uint32](t, cols),
		inside: work.Make[uint32](t, cols),
	}
}

// Margins returns the margins of the whole matrix.
func (c *Cutter) Margins() Margins { return c.from.Margins }

// ColumnTotals returns the columns that have a presence in any of the given rows, in ascending
// order, and the total of each within those rows.
func (c *Cutter) ColumnTotals(t *work.Task, rows []uint32) (cols []uint32, totals []int) {
	found := c.inside[:0]
	for _, i := range rows {
		row := c.from.Matrix.Row(int(i), c.buffer)
		for _, j := range row {
			c.position[j]++
			if c.position[j] == 1 {
				found = append(found, j)
			}
		}
		t.Spend(c.from.Matrix.RowCost(0) + 3*len(row))
	}
	cols, totals = work.Make[uint32](t, len(found)), work.Make[int](t, len(found))
	copy(cols, found)
	slices.Sort(cols)
	for n, j := range cols {
		totals[n], c.position[j] = int(c.position[j]), 0
	}
	return cols, totals
}

// Cut returns the window with the given rows and columns, which must be ascending. The caller
// passes the window's margins in m.
func (c *Cutter) Cut(t *work.Task, rows, cols []uint32, m Margins) *Window {
	from := c.from
	w := &Window{Data: *from, rows: rows, cols: cols}
	w.whole = len(rows) == len(from.Margins.Rows) && len(cols) == len(from.Margins.Cols)
	if w.whole {
		return w
	}
	w.Data = Data{Matrix: m.New(t, m.Layout()), Margins: m}
	if _, packed := from.Matrix.(*Bits); packed && m.Layout() == PackedBits {
		mask := NewBits(t, 1, len(c.position))
		mask.SetRow(0, cols)
		w.mask = mask.Words(0, 1)
	} else {
		totals := work.Make[int](t, len(rows))
		for n, i := range rows {
			totals[n] = from.Margins.Rows[i] - m.Rows[n]
		}
		w.outside = NewLists(t, totals, len(c.position))
	}
	for n, j := range cols {
		c.position[j] = uint32(n + 1)
	}
	for n, i := range rows {
		row, inside, outside := from.Matrix.Row(int(i), c.buffer), c.inside[:0], c.buffer[:0]
		for _, j := range row {
			if place := c.position[j]; place > 0 {
				inside = append(inside, place-1)
			} else {
				outside = append(outside, j)
			}
		}
		w.Matrix.SetRow(n, inside)
		if w.outside != nil {
			w.outside.SetRow(n, outside)
		}
		t.Spend(from.Matrix.RowCost(0) + 5*len(row))
	}
	for _, j := range cols {
		c.position[j] = 0
	}
	return w
}

// Line returns where line n of the window lies in the matrix that was cut.
func (w *Window) Line(side Side, n int) int { return int([2][]uint32{w.rows, w.cols}[side][n]) }

// IsWhole reports whether the window covers every cell.
func (w *Window) IsWhole() bool { return w.whole }

// Paste replaces the window's cells in into, which must start as a copy of the matrix that was cut.
// The new cells are in part, which has the window's margins and layout. The buffer must be twice as
// long as a row of into.
func (w *Window) Paste(t *work.Task, part, into Matrix, buffer []uint32) {
	if w.mask != nil && len(w.cols) == into.(*Bits).cols {
		w.pasteWholeRows(t, part.(*Bits), into.(*Bits))
		return
	}
	for n, i := range w.rows {
		t.Spend(4*into.RowCost(0) + w.Margins.Rows[n])
		if w.mask != nil {
			kernel.Spread(into.(*Bits).Words(int(i), int(i)+1), w.mask, part.(*Bits).Words(n, n+1))
			continue
		}
		inside := buffer[:w.Margins.Rows[n]]
		for p, j := range part.Row(n, buffer) {
			inside[p] = w.cols[j]
		}
		into.SetRow(int(i), kernel.Merge(buffer[len(inside):], inside, w.outside.Row(n, nil)))
	}
}

// pasteWholeRows is Paste for a packed window that has every column. It copies each run of
// consecutive rows at once.
func (w *Window) pasteWholeRows(t *work.Task, part, into *Bits) {
	for first, end := 0, 1; first < len(w.rows); first, end = end, end+1 {
		for end < len(w.rows) && w.rows[end] == w.rows[end-1]+1 {
			end++
		}
		copyInChunks(t, into.words[int(w.rows[first])*into.width:], part.Words(first, end))
		t.Spend((end - first) * into.width)
	}
}
