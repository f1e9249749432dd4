package matrix

import (
	"slices"

	"baberuth/core/base/work"
)

// View gives read access to a series of matrices of one shape and layout, such as a sampler's
// nulls, one at a time. Each matrix is given by the lines of one side. The view works out the
// lines, totals and values of the other side only when they are asked for, and reuses its buffers
// for them. What it returns is valid until the next matrix is shown.
type View struct {
	shape       [2]int
	layout      Layout
	sameMargins bool // whether all the matrices have the same margins
	givenSide   Side // the side whose lines are given

	// The arrays are indexed by Side.
	lines      [2]Matrix
	unpacked   [2]*Lists // the buffers of the method Lists
	totals     [2][]int
	transposed bool  // whether the other side's lines are up to date
	counted    bool  // whether its totals are
	cursors    []int // the buffer of startsOf

	values           [2][]float64 // line after line
	valuesSide       Side         // the side in whose order the values are given
	hasValues        bool
	valuesTransposed bool     // whether the values in the other order are up to date
	buffer           []uint32 // for one line
}

// NewView returns a view that shows the data. Show can then replace that with other matrices that
// have the same margins.
func NewView(data *Data) *View {
	m := data.Margins
	v := &View{
		shape: [2]int{len(m.Rows), len(m.Cols)}, layout: m.Layout(), sameMargins: true,
		lines: [2]Matrix{data.Matrix}, totals: [2][]int{m.Rows, m.Cols}, counted: true,
	}
	if data.Values != nil {
		v.ShowValues(Rows, data.Values)
	}
	return v
}

// Show replaces the matrix in a view that came from NewView. The new one must have the same margins
// and layout.
func (v *View) Show(m Matrix) { v.lines[Rows], v.transposed = m, false }

// SameMargins reports whether every matrix in the view has the same margins, so that the caller can
// reuse whatever it has computed from them.
func (v *View) SameMargins() bool { return v.sameMargins }

// Shape returns the numbers of rows and of columns.
func (v *View) Shape() [2]int { return v.shape }

// Layout returns the layout of the matrices that Lines returns.
func (v *View) Layout() Layout { return v.layout }

// Presences returns the grand total.
func (v *View) Presences() int { return sum(v.totals[v.givenSide]) }

// Margins returns the totals of both sides.
func (v *View) Margins(t *work.Task) Margins {
	return Margins{Rows: v.Totals(t, Rows), Cols: v.Totals(t, Cols)}
}

// Totals returns the total of each line of a side.
func (v *View) Totals(t *work.Task, side Side) []int {
	if side == v.givenSide || v.counted {
		return v.totals[side]
	}
	if v.totals[side] == nil {
		v.totals[side] = work.Make[int](t, v.shape[side])
	}
	if lists, isLists := v.lines[v.givenSide].(*Lists); isLists {
		lists.countColumns(t, v.totals[side])
	} else {
		v.Lines(t, side).(*Bits).countRows(t, v.totals[side])
	}
	v.counted = true
	return v.totals[side]
}

// Lines returns a matrix whose rows are the lines of a side.
func (v *View) Lines(t *work.Task, side Side) Matrix {
	if side == v.givenSide || v.transposed {
		return v.lines[side]
	}
	if v.lines[side] == nil && v.layout == PackedBits {
		v.lines[side] = NewBits(t, v.shape[side], v.shape[v.givenSide])
	} else if v.lines[side] == nil {
		v.lines[side] = NewLists(t, v.Totals(t, side), v.shape[v.givenSide])
	}
	if to, isLists := v.lines[side].(*Lists); isLists && !v.sameMargins {
		to.resize(t, v.Totals(t, side))
		v.lines[v.givenSide].(*Lists).ScatterTo(t, to, v.startsOf(t, side))
	} else {
		v.lines[v.givenSide].TransposeTo(t, v.lines[side])
	}
	v.transposed = true
	return v.lines[side]
}

// Lists is like Lines, but always returns index lists, for a caller that reads each line many
// times. Packed bits are unpacked again on every call.
func (v *View) Lists(t *work.Task, side Side) *Lists {
	lines, totals := v.Lines(t, side), v.Totals(t, side)
	if lists, isLists := lines.(*Lists); isLists {
		return lists
	}
	if v.unpacked[side] == nil {
		v.unpacked[side] = NewLists(t, totals, v.shape[side.Other()])
	}
	lists := v.unpacked[side]
	lists.resize(t, totals)
	for i, total := range totals {
		lines.Row(i, lists.Row(i, nil))
		t.Spend(lines.RowCost(0) + total)
	}
	return lists
}

// ShowValues sets the values of the current matrix: one for each presence, line after line of the
// given side. The side must be the same for every matrix.
func (v *View) ShowValues(side Side, values []float64) {
	v.values[side], v.valuesSide, v.hasValues, v.valuesTransposed = values, side, true, false
}

// HasValues reports whether the presences have values.
func (v *View) HasValues() bool { return v.hasValues }

// Values returns the value of each presence, line after line of the given side, or nil if there are
// no values.
func (v *View) Values(t *work.Task, side Side) []float64 {
	if !v.hasValues || side == v.valuesSide || v.valuesTransposed {
		return v.values[side]
	}
	if v.buffer == nil {
		v.buffer = work.Make[uint32](t, slices.Max(v.shape[:]))
	}
	lines, given := v.Lines(t, v.valuesSide), v.values[v.valuesSide]
	values, cursors := work.Resize(t, v.values[side], len(given)), v.startsOf(t, side)
	for i := range v.shape[v.valuesSide] {
		line := lines.Row(i, v.buffer)
		for n, j := range line {
			values[cursors[j]] = given[n]
			cursors[j]++
		}
		given = given[len(line):]
		t.Spend(lines.RowCost(0) + 4*len(line))
	}
	v.values[side], v.valuesTransposed = values, true
	return values
}

// startsOf returns, for each line of a side, the number of presences before it. The caller may
// overwrite the result, which is valid until the next call.
func (v *View) startsOf(t *work.Task, side Side) []int {
	if v.cursors == nil {
		v.cursors = work.Make[int](t, slices.Max(v.shape[:]))
	}
	start := 0
	for line, total := range v.Totals(t, side) {
		v.cursors[line], start = start, start+total
	}
	return v.cursors[:v.shape[side]]
}
