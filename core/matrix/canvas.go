package matrix

import "baberuth/core/work"

// Canvas builds one matrix after another from pieces of lines, which may come in any order.
// The matrices can have any margins.
type Canvas struct {
	view   View
	packed *Bits // nil if the layout is lists

	// Lists and values need the presences in order. The pieces wait here for a sort that takes
	// two passes: into the crossing lines, and back.
	sorts                 bool
	pieces                []linePiece
	places                []uint32
	given, crossingValues []float64
	own, crossing         *Lists
}

// linePiece is what one call to Add put in a line. Its places run from the end of the piece before it.
type linePiece struct {
	line uint32
	end  int
}

// NewCanvas returns a canvas whose lines are those of that side.
func NewCanvas(t *work.Task, shape [2]int, side Side, layout Layout, hasValues bool) *Canvas {
	c := &Canvas{view: View{shape: shape, layout: layout, shown: side, valued: side, hasValues: hasValues}}
	v, lines, length := &c.view, shape[side], shape[side.Other()]
	v.totals[side] = work.Make[int](t, lines)
	if c.sorts = hasValues || layout == IndexLists; c.sorts {
		v.totals[side.Other()] = work.Make[int](t, length)
		c.own, c.crossing = NewLists(t, v.totals[side], length), NewLists(t, v.totals[side.Other()], lines)
		v.lines[side] = c.own
	}
	if layout == PackedBits {
		c.packed = NewBits(t, lines, length)
		v.lines[side] = c.packed
	}
	return c
}

// Clear starts the next matrix.
func (c *Canvas) Clear(t *work.Task) {
	c.pieces, c.places, c.given = c.pieces[:0], c.places[:0], c.given[:0]
	if !c.sorts {
		clear(c.packed.words)
		t.Spend(len(c.packed.words))
	}
}

// Words returns the bits of a line for the caller to set, or nil if only Add will do.
func (c *Canvas) Words(line uint32) []uint64 {
	if c.sorts {
		return nil
	}
	return c.packed.Words(int(line), int(line)+1)
}

// Add puts presences, in any order, in empty places of a line. They have values if the canvas does.
func (c *Canvas) Add(t *work.Task, line uint32, places []uint32, values []float64) {
	t.Spend(10 + 2*len(places))
	if words := c.Words(line); words != nil {
		for _, j := range places {
			words[j>>6] |= 1 << (j & 63)
		}
		return
	}
	c.places = work.Append(t, c.places, places...)
	c.pieces = work.Append(t, c.pieces, linePiece{line, len(c.places)})
	if c.view.hasValues {
		c.given = work.Append(t, c.given, values...)
	}
}

// Finish returns the matrix, which is valid until the next Clear.
func (c *Canvas) Finish(t *work.Task) *View {
	v := &c.view
	v.transposed, v.counted, v.valuesTransposed = false, c.sorts, false
	if !c.sorts {
		c.packed.countRows(t, v.totals[v.shown])
		return v
	}
	c.count(t)
	c.sortIntoCrossing(t)
	c.sortBack(t)
	if c.packed != nil {
		for i, total := range v.totals[v.shown] {
			c.packed.SetRow(i, c.own.Row(i, nil))
			t.Spend(c.packed.RowCost(0) + 2*total)
		}
	}
	return v
}

func (c *Canvas) count(t *work.Task) {
	own, crossing := c.view.totals[c.view.shown], c.view.totals[c.view.shown.Other()]
	clear(own)
	clear(crossing)
	start := 0
	for _, piece := range c.pieces {
		for _, j := range c.places[start:piece.end] {
			crossing[j]++
		}
		t.Spend(5 + 2*(piece.end-start))
		own[piece.line], start = own[piece.line]+piece.end-start, piece.end
	}
	c.own.resize(t, own)
	c.crossing.resize(t, crossing)
}

func (c *Canvas) sortIntoCrossing(t *work.Task) {
	c.crossingValues = work.Resize(t, c.crossingValues, len(c.given))
	cursors, items, start := c.view.startsOf(t, c.view.shown.Other()), c.crossing.items, 0
	for _, piece := range c.pieces {
		for n, j := range c.places[start:piece.end] {
			at := cursors[j]
			items[at], cursors[j] = piece.line, at+1
			if c.view.hasValues {
				c.crossingValues[at] = c.given[start+n]
			}
		}
		t.Spend(5 + 4*(piece.end-start))
		start = piece.end
	}
}

// sortBack leaves the values in the memory of those that were given.
func (c *Canvas) sortBack(t *work.Task) {
	v := &c.view
	cursors, items := v.startsOf(t, v.shown), c.own.items
	for j, start := range c.crossing.starts[:v.shape[v.shown.Other()]] {
		lines := c.crossing.Row(j, nil)
		for n, i := range lines {
			at := cursors[i]
			items[at], cursors[i] = uint32(j), at+1
			if v.hasValues {
				c.given[at] = c.crossingValues[start+n]
			}
		}
		t.Spend(5 + 4*len(lines))
	}
	v.values[v.shown] = c.given
}
