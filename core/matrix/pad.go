package matrix

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Padded returns the data with empty lines added at the end of a side. Nil data stays nil.
func (d *Data) Padded(t *work.Task, side Side, added int) *Data {
	if added == 0 || d == nil {
		return d
	}
	if d.Probabilities != nil {
		t.Fail(fault.Argument, "`probabilities` has none for the species that `pool` would add; give the matrix those as "+
			"empty %s, with their probabilities, and leave `pool` out", side.Plural())
	}
	totals := [2][]int{d.Margins.Rows, d.Margins.Cols}
	if added < 0 || added > MaxLines-len(totals[side]) {
		t.Fail(fault.Argument, "%d %s cannot be added to the matrix", added, side.Plural())
	}
	longer := work.Make[int](t, len(totals[side])+added)
	copy(longer, totals[side])
	totals[side] = longer
	margins := Margins{Rows: totals[Rows], Cols: totals[Cols]}
	padded, buffer := margins.New(t, margins.Layout()), work.Make[uint32](t, len(d.Margins.Cols))
	for i, total := range d.Margins.Rows {
		padded.SetRow(i, d.Matrix.Row(i, buffer))
		t.Spend(d.Matrix.RowCost(total) + padded.RowCost(total))
	}
	return &Data{
		Matrix: padded, Margins: margins, Values: d.Values,
		Fixed: d.Fixed.Padded(t, side, added), Missing: d.Missing.Padded(t, side, added), Graph: d.Graph,
	}
}
