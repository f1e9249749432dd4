package matrix

import "baberuth/core/base/work"

// Submatrix is a copy of the cells where a stratum of rows crosses a stratum of columns, without its empty
// rows and columns.
type Submatrix struct {
	*Data
	Label      int32    // the stratum of its columns
	rows, cols []uint32 // where its lines are in the whole matrix
}

// Submatrices cuts the given rows, which must be ascending, into a submatrix for each stratum of columns.
// labels[j] is the stratum of column j. The submatrices are ordered by their first columns, so it does
// not matter how the strata are numbered. Submatrices with only one row or column are left out. The time
// depends on the number of presences, and not on the number of strata.
func (c *Cutter) Submatrices(t *work.Task, rows []uint32, labels []int32) []Submatrix {
	cols, totals := c.ColumnTotals(t, rows)
	t.Claim(submatrixBytes*float64(len(cols)), "the strata", "")
	var drafts []*submatrixDraft
	ofLabel, ofColumn := map[int32]*submatrixDraft{}, work.Make[*submatrixDraft](t, len(cols))
	places := work.Make[uint32](t, len(cols))
	for n, j := range cols {
		d := ofLabel[labels[j]]
		if d == nil {
			d = &submatrixDraft{Submatrix: Submatrix{Label: labels[j]}}
			ofLabel[labels[j]], drafts = d, append(drafts, d)
		}
		ofColumn[n], places[n], c.position[j] = d, uint32(len(d.cols)), uint32(n)
		d.cols, d.presences = append(d.cols, j), d.presences+totals[n]
		t.Spend(50)
	}
	for _, d := range drafts {
		most := min(d.presences, len(rows))
		d.rows, d.totals = work.Make[uint32](t, most)[:0], work.Make[int](t, most)[:0]
		d.items = work.Make[uint32](t, d.presences)[:0]
	}
	for _, i := range rows {
		row := c.from.Matrix.Row(int(i), c.buffer)
		for _, j := range row {
			ofColumn[c.position[j]].add(i, places[c.position[j]])
		}
		t.Spend(c.from.Matrix.RowCost(0) + 8*len(row))
	}
	for _, j := range cols {
		c.position[j] = 0
	}
	var submatrices []Submatrix
	for _, d := range drafts {
		if len(d.rows) > 1 && len(d.cols) > 1 {
			submatrices = append(submatrices, d.finish(t))
		}
	}
	return submatrices
}

// submatrixBytes is a rough estimate of the bookkeeping for one submatrix. There can be a submatrix for each
// column.
const submatrixBytes = 256

// submatrixDraft gathers a submatrix's presences, row after row.
type submatrixDraft struct {
	Submatrix
	presences int
	totals    []int
	items     []uint32
}

func (d *submatrixDraft) add(row, place uint32) {
	if len(d.rows) == 0 || d.rows[len(d.rows)-1] != row {
		d.rows, d.totals = append(d.rows, row), append(d.totals, 0)
	}
	d.totals[len(d.totals)-1]++
	d.items = append(d.items, place)
}

func (d *submatrixDraft) finish(t *work.Task) Submatrix {
	lists := NewLists(t, d.totals, len(d.cols))
	copy(lists.items, d.items)
	d.Data, d.items = NewData(t, lists), nil
	return d.Submatrix
}

// Place turns a window that was cut from the submatrix into a window of the whole matrix. Such windows
// may share rows, so they must be written back with a Mosaic and not with Paste.
func (sub Submatrix) Place(t *work.Task, w *Window) {
	*w = Window{Data: w.Data, rows: work.Pick(t, sub.rows, w.rows), cols: work.Pick(t, sub.cols, w.cols)}
}

// Take returns the submatrix's rows and columns of another matrix, such as a mask, which must have the
// shape of the matrix that the submatrix came from.
func (sub Submatrix) Take(t *work.Task, other *Cutter) *Data {
	return other.Take(t, sub.rows, sub.cols)
}
