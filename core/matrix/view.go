package matrix

import (
	"slices"

	"baberuth/core/work"
)

// View shows one matrix after another, all of one shape and layout. It works out the other
// side's lines, totals and values when they are asked for, at most once for each matrix.
type View struct {
	shape  [2]int
	layout Layout
	steady bool
	shown  Side // whose lines are given

	lines               [2]Matrix
	unpacked            [2]*Lists
	totals              [2][]int
	transposed, counted bool
	cursors             []int // for a scatter into the other side's lines

	values           [2][]float64 // line after line, for each side
	valued           Side         // whose values are given
	hasValues        bool
	valuesTransposed bool // whether the other side's have been worked out
	buffer           []uint32
}

// NewView returns a view that shows the data, and then matrices with the same margins.
func NewView(data *Data) *View {
	m := data.Margins
	v := &View{
		shape: [2]int{len(m.Rows), len(m.Cols)}, layout: m.Layout(), steady: true,
		lines: [2]Matrix{data.Matrix}, totals: [2][]int{m.Rows, m.Cols}, counted: true,
	}
	if data.Values != nil {
		v.ShowValues(Rows, data.Values)
	}
	return v
}

// Show replaces the matrix of a view from NewView.
func (v *View) Show(m Matrix) { v.lines[Rows], v.transposed = m, false }

// Steady reports whether every matrix has the same margins, so that work on those can be kept.
func (v *View) Steady() bool { return v.steady }

// Shape returns the numbers of rows and of columns.
func (v *View) Shape() [2]int { return v.shape }

// Layout returns that of the matrices from Lines.
func (v *View) Layout() Layout { return v.layout }

// Presences returns the grand total.
func (v *View) Presences() int { return sum(v.totals[v.shown]) }

// Margins returns the totals of both sides.
func (v *View) Margins(t *work.Task) Margins { return Margins{v.Totals(t, Rows), v.Totals(t, Cols)} }

// Totals returns the total of each line of a side.
func (v *View) Totals(t *work.Task, side Side) []int {
	if side == v.shown || v.counted {
		return v.totals[side]
	}
	if v.totals[side] == nil {
		v.totals[side] = work.Make[int](t, v.shape[side])
	}
	if lists, isLists := v.lines[v.shown].(*Lists); isLists {
		lists.countColumns(t, v.totals[side])
	} else {
		v.Lines(t, side).(*Bits).countRows(t, v.totals[side])
	}
	v.counted = true
	return v.totals[side]
}

// Lines returns a matrix whose rows are the lines of a side.
func (v *View) Lines(t *work.Task, side Side) Matrix {
	if side == v.shown || v.transposed {
		return v.lines[side]
	}
	if v.lines[side] == nil && v.layout == PackedBits {
		v.lines[side] = NewBits(t, v.shape[side], v.shape[v.shown])
	} else if v.lines[side] == nil {
		v.lines[side] = NewLists(t, v.Totals(t, side), v.shape[v.shown])
	}
	if to, isLists := v.lines[side].(*Lists); isLists && !v.steady {
		to.resize(t, v.Totals(t, side))
		v.lines[v.shown].(*Lists).ScatterTo(t, to, v.startsOf(t, side))
	} else {
		v.lines[v.shown].TransposeTo(t, v.lines[side])
	}
	v.transposed = true
	return v.lines[side]
}

// Lists is Lines for a caller that reads each line many times, and so wants no packed bits.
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

// ShowValues gives the matrix in view its values, in the order of that side's lines.
// The side must be the same for every matrix.
func (v *View) ShowValues(side Side, values []float64) {
	v.values[side], v.valued, v.hasValues, v.valuesTransposed = values, side, true, false
}

// HasValues reports whether the matrices hold more than presences.
func (v *View) HasValues() bool { return v.hasValues }

// Values returns that of each presence in the order of a side's lines, or nil if there are none.
func (v *View) Values(t *work.Task, side Side) []float64 {
	if !v.hasValues || side == v.valued || v.valuesTransposed {
		return v.values[side]
	}
	if v.buffer == nil {
		v.buffer = work.Make[uint32](t, slices.Max(v.shape[:]))
	}
	lines, given := v.Lines(t, v.valued), v.values[v.valued]
	values, cursors := work.Resize(t, v.values[side], len(given)), v.startsOf(t, side)
	for i := range v.shape[v.valued] {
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

// startsOf returns where each line of a side starts among the presences. The caller may change them.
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
