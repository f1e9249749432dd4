package matrix

import "baberuth/core/base/work"

// Part says which rows and which columns of a matrix are taken, each in ascending order.
type Part [2][]uint32

// PartWith returns the part that has those lines of a side, and all the lines of the other.
func (d *Data) PartWith(t *work.Task, side Side, lines []uint32) (part Part) {
	part[side], part[side.Other()] = lines, work.UpTo[uint32](t, d.Shape()[side.Other()])
	return part
}

// Pools returns a part for each group of a side's lines, with the lines of the other side that have a presence
// in the group. A group with no presences gets the first, since no matrix can be without any.
func (d *Data) Pools(t *work.Task, side Side, groups [][]uint32) []Part {
	lines := d
	if side == Cols {
		lines = d.WithoutValues().Transposed(t)
	}
	cutter, parts := NewCutter(t, lines), work.Make[Part](t, len(groups))
	for n, group := range groups {
		present, _ := cutter.ColumnTotals(t, group)
		if len(present) == 0 {
			present = []uint32{0}
		}
		parts[n][side], parts[n][side.Other()] = group, present
	}
	return parts
}

// Take returns a copy of a part of the data, with its values, masks and probabilities. It returns nil for nil.
func (d *Data) Take(t *work.Task, part Part) *Data {
	if d == nil {
		return nil
	}
	taken := NewCutter(t, d).Take(t, part[Rows], part[Cols])
	taken.Graph, taken.Fixed, taken.Missing = d.Graph, d.Fixed.takeMask(t, part), d.Missing.takeMask(t, part)
	taken.Probabilities = d.takeProbabilities(t, part)
	if d.Values == nil {
		return taken
	}
	isTaken := work.Make[bool](t, len(d.Margins.Cols))
	for _, j := range part[Cols] {
		isTaken[j] = true
	}
	taken.Values = work.Make[float64](t, taken.Count())[:0]
	NewView(d).EachLine(t, Rows, part[Rows], func(_ int, items []uint32, values []float64) {
		for n, j := range items {
			if isTaken[j] {
				taken.Values = append(taken.Values, values[n])
			}
		}
	})
	return taken
}

func (d *Data) takeMask(t *work.Task, part Part) *Data {
	if taken := d.Take(t, part); taken.Count() > 0 {
		return taken
	}
	return nil
}

// EachLine visits some lines of a side, which must be ascending. It gives the position of each in that list,
// its items, and any values. Those are valid until visit returns.
func (v *View) EachLine(t *work.Task, side Side, chosen []uint32, visit func(int, []uint32, []float64)) {
	lines, totals, values := v.Lines(t, side), v.Totals(t, side), v.Values(t, side)
	v.buffer = work.Resize(t, v.buffer, max(v.shape[Rows], v.shape[Cols]))
	passed := 0 // the lines whose values have been skipped
	for n, line := range chosen {
		var own []float64
		if v.hasValues {
			values, passed = values[sum(totals[passed:line]):], int(line)
			own = values[:totals[line]]
		}
		visit(n, lines.Row(int(line), v.buffer), own)
		t.Spend(lines.RowCost(totals[line]))
	}
}

// Excerpt copies some lines of a side out of one matrix after another.
type Excerpt struct {
	side   Side
	lines  []uint32
	canvas *Canvas
}

// NewExcerpt returns an excerpt of those lines, which must be ascending. Its copies have the shape and the layout
// of like, and have values if that does.
func NewExcerpt(t *work.Task, like *Data, side Side, lines []uint32) *Excerpt {
	return &Excerpt{side, lines, NewCanvas(t, like.Shape(), side, like.Margins.Layout(), like.Values != nil)}
}

// Of returns the copy of a matrix, which is valid until the next call.
func (e *Excerpt) Of(t *work.Task, whole *View) *View {
	e.canvas.Clear(t)
	whole.EachLine(t, e.side, e.lines, func(n int, items []uint32, values []float64) {
		e.canvas.Add(t, uint32(n), items, values)
	})
	return e.canvas.Finish(t)
}
