package matrix

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
)

// FromRows builds data from a function that returns the columns present in row i, in ascending
// order. It calls the function twice for each row: once to count, and once to fill in.
func FromRows(t *work.Task, shape [2]int, row func(i int) []uint32) *Data {
	m := Margins{Rows: work.Make[int](t, shape[Rows]), Cols: work.Make[int](t, shape[Cols])}
	for i := range m.Rows {
		cols := row(i)
		for _, j := range cols {
			m.Cols[j]++
		}
		m.Rows[i] = len(cols)
		t.Spend(20 + 10*len(cols))
	}
	built := m.New(t, m.Layout())
	for i, total := range m.Rows {
		built.SetRow(i, row(i))
		t.Spend(built.RowCost(0) + 10*total)
	}
	return &Data{Matrix: built, Margins: m}
}

// FromCells returns the mask of the given cells, or nil if there are none. Cell (i, j) has the
// number i + j*rows, and may be listed more than once. The slice is sorted in place and
// overwritten.
func FromCells(t *work.Task, shape [2]int, cells []int64) *Data {
	if len(cells) == 0 {
		return nil
	}
	slices.SortFunc(cells, func(a, b int64) int {
		t.Spend(5)
		return int(a - b)
	})
	cells = slices.Compact(cells)
	height, buffer := int64(shape[Rows]), work.Make[uint32](t, shape[Rows])
	return FromRows(t, [2]int{shape[Cols], shape[Rows]}, func(j int) []uint32 {
		top, rows := int64(j)*height, buffer[:0]
		for n, _ := slices.BinarySearch(cells, top); n < len(cells) && cells[n] < top+height; n++ {
			rows = append(rows, uint32(cells[n]-top))
		}
		return rows
	}).Transposed(t)
}

// Diagonal returns the mask of a square matrix's diagonal.
func Diagonal(t *work.Task, size int) *Data {
	var only [1]uint32
	return FromRows(t, [2]int{size, size}, func(i int) []uint32 {
		only[0] = uint32(i)
		return only[:]
	})
}

// Union returns the presences that either matrix has. Either may be nil.
func Union(t *work.Task, a, b *Data) *Data {
	if a == nil {
		return b
	} else if b == nil {
		return a
	}
	cols := len(a.Margins.Cols)
	buffer := work.Make[uint32](t, 3*cols)
	return FromRows(t, a.Shape(), func(i int) []uint32 {
		merged := kernel.Merge(buffer[2*cols:], a.Matrix.Row(i, buffer), b.Matrix.Row(i, buffer[cols:]))
		for n := range merged {
			merged[n] &^= kernel.SharedFlag
		}
		return merged
	})
}

// Split returns the presences that lie outside a mask and those inside it, each with their values.
// If none lie inside, inside is nil and outside shares its storage with d.
func (d *Data) Split(t *work.Task, mask *Data) (outside, inside *Data) {
	if mask == nil || Overlap(t, mask.Matrix, d.Matrix) == 0 {
		return &Data{Matrix: d.Matrix, Margins: d.Margins, Values: d.Values}, nil
	}
	return d.Select(t, func(i, j int) bool { return !mask.Matrix.Has(i, j) }), d.Select(t, mask.Matrix.Has)
}

// Select returns the presences for which keeps returns true, with their values.
func (d *Data) Select(t *work.Task, keeps func(i, j int) bool) *Data {
	buffer := work.Make[uint32](t, len(d.Margins.Cols))
	selected := FromRows(t, d.Shape(), func(i int) []uint32 {
		kept := buffer[:0]
		for _, j := range d.Matrix.Row(i, buffer) {
			if keeps(i, int(j)) {
				kept = append(kept, j)
			}
		}
		t.Spend(d.Matrix.RowCost(0) + 5*d.Margins.Rows[i])
		return kept
	})
	if d.Values != nil {
		selected.Values = work.Make[float64](t, selected.Count())[:0]
		d.EachPresence(t, func(i, j, number int) {
			if keeps(i, j) {
				selected.Values = append(selected.Values, d.Values[number])
			}
		})
	}
	return selected
}

// EachPresence calls visit for each presence, row after row. The number counts the presences from
// 0, and so is the index into Values.
func (d *Data) EachPresence(t *work.Task, visit func(i, j, number int)) {
	buffer, number := work.Make[uint32](t, len(d.Margins.Cols)), 0
	for i, total := range d.Margins.Rows {
		for _, j := range d.Matrix.Row(i, buffer) {
			visit(i, int(j), number)
			number++
		}
		t.Spend(d.Matrix.RowCost(0) + 10*total)
	}
}

// Take returns the presences of the submatrix with the given rows and columns, in the order given.
func (c *Cutter) Take(t *work.Task, rows, cols []uint32) *Data {
	for n, j := range cols {
		c.position[j] = uint32(n + 1)
	}
	inOrder := slices.IsSorted(cols)
	taken := FromRows(t, [2]int{len(rows), len(cols)}, func(n int) []uint32 {
		row, inside := c.from.Matrix.Row(int(rows[n]), c.buffer), c.inside[:0]
		for _, j := range row {
			if place := c.position[j]; place > 0 {
				inside = append(inside, place-1)
			}
		}
		if !inOrder {
			slices.Sort(inside)
		}
		t.Spend(c.from.Matrix.RowCost(0) + 5*len(row))
		return inside
	})
	for _, j := range cols {
		c.position[j] = 0
	}
	return taken
}
