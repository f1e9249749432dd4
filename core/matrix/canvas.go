package matrix

import "baberuth/core/base/work"

// Canvas builds one matrix after another, reusing its buffers. For each, call Clear, then add the
// presences line by line, and then call Finish. Lines may come in any order and in several pieces,
// and the matrices may have any margins.
type Canvas struct {
	view   View
	packed *Bits // nil if the layout is lists

	// Packed bits can be set in any order, but lists and values need the presences sorted. In that
	// case Add only records them. Finish sorts them with two counting sorts: first into the lines
	// of the other side, which cross the canvas's own, and then back.
	sorts          bool
	pieces         []linePiece
	places         []uint32  // the position in its line of each presence, in the order added
	given          []float64 // their values in that order, and after Finish in sorted order
	crossingValues []float64 // the values in the order of crossing
	own, crossing  *Lists    // the matrix by the canvas's lines, and by those of the other side
}

// linePiece records one call of Add. Its presences are those in Canvas.places from the end of the
// previous piece up to its own end.
type linePiece struct {
	line uint32
	end  int
}

// NewCanvas returns a canvas for matrices of the given shape. The side says whether the lines that
// are passed to Add and Words are rows or columns.
func NewCanvas(t *work.Task, shape [2]int, side Side, layout Layout, hasValues bool) *Canvas {
	c := &Canvas{view: View{shape: shape, layout: layout, givenSide: side, valuesSide: side, hasValues: hasValues}}
	v, lines, length := &c.view, shape[side], shape[side.Other()]
	v.totals[side] = work.Make[int](t, lines)
	c.sorts = hasValues || layout == IndexLists
	if c.sorts {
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

// Words returns the packed bits of a line, for the caller to set directly. It returns nil if the
// canvas has lists or values, and the caller must then use Add.
func (c *Canvas) Words(line uint32) []uint64 {
	if c.sorts {
		return nil
	}
	return c.packed.Words(int(line), int(line)+1)
}

// Add puts presences at the given places in a line. The places must be empty, and may come in any
// order. If the canvas has values, there must be one for each place.
func (c *Canvas) Add(t *work.Task, line uint32, places []uint32, values []float64) {
	t.Spend(10 + 2*len(places))
	if words := c.Words(line); words != nil {
		for _, j := range places {
			words[j>>6] |= 1 << (j & 63)
		}
		return
	}
	c.places = work.Append(t, c.places, places...)
	c.pieces = work.Append(t, c.pieces, linePiece{line: line, end: len(c.places)})
	if c.view.hasValues {
		c.given = work.Append(t, c.given, values...)
	}
}

// Finish returns the matrix, which is valid until the next Clear.
func (c *Canvas) Finish(t *work.Task) *View {
	v := &c.view
	v.transposed, v.counted, v.valuesTransposed = false, c.sorts, false
	if !c.sorts {
		c.packed.countRows(t, v.totals[v.givenSide])
		return v
	}
	c.count(t)
	c.sortIntoCrossing(t)
	c.sortBack(t)
	if c.packed != nil {
		for i, total := range v.totals[v.givenSide] {
			c.packed.SetRow(i, c.own.Row(i, nil))
			t.Spend(c.packed.RowCost(0) + 2*total)
		}
	}
	return v
}

// count works out the totals of both sides, and sizes the lists for them.
func (c *Canvas) count(t *work.Task) {
	own, crossing := c.view.totals[c.view.givenSide], c.view.totals[c.view.givenSide.Other()]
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

// sortIntoCrossing is the first sort. It groups the presences by their place in the line.
func (c *Canvas) sortIntoCrossing(t *work.Task) {
	c.crossingValues = work.Resize(t, c.crossingValues, len(c.given))
	cursors, items, start := c.view.startsOf(t, c.view.givenSide.Other()), c.crossing.items, 0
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

// sortBack is the second sort. It reads the crossing lines in order, so each of the canvas's own
// lines comes out ascending. The sorted values overwrite c.given.
func (c *Canvas) sortBack(t *work.Task) {
	v := &c.view
	cursors, items := v.startsOf(t, v.givenSide), c.own.items
	for j, start := range c.crossing.starts[:v.shape[v.givenSide.Other()]] {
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
	v.values[v.givenSide] = c.given
}
