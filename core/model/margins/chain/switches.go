package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// switches is the chain whose step is a round of edge switches. It pairs off all the edges at
// random. Each pair in turn then exchanges its columns, unless that would repeat an edge or fill a
// fixed cell. The edges are the presences, or the free absences if presences are the majority. An
// undirected edge stands for both a cell and its mirror image.
//
// A switch is its own inverse, and the same pairs are equally likely to come in the opposite order,
// so a step is its own time reversal.
type switches struct {
	stateHolder
	*MaskedBlock
	absences bool // whether the edges are the free absences
	edges    []cell
	taken    takenCells
	buffer   []uint32
	byColumn *matrix.Lists // a buffer for sorting the edges, or nil; see writeLists
	cursors  []int         // where the next item of each line is written
}

// Switches returns a factory for chains that make a round of switches in each step.
func (mb *MaskedBlock) Switches(t *work.Task) Factory {
	absences, count := MinorityCells(mb.Margins) < mb.Presences(), mb.Presences()
	if absences {
		count = len(mb.Rows)*len(mb.Cols) - mb.Fixed().Count() - count
	}
	if mb.Symmetric {
		count /= 2
	}
	newTaken := chooseTakenCells(t, mb, count)
	return func(t *work.Task) Chain {
		c := &switches{
			stateHolder: stateHolder{state: mb.New(t, mb.Layout())}, MaskedBlock: mb, absences: absences,
			edges: work.Make[cell](t, count), taken: newTaken(t), buffer: work.Make[uint32](t, len(mb.Cols)),
		}
		if mb.Layout() == matrix.IndexLists {
			c.cursors = work.Make[int](t, max(len(mb.Rows), len(mb.Cols)))
			if mb.Presences() <= maxSortedByColumn {
				c.byColumn = matrix.NewLists(t, mb.Cols, len(mb.Rows))
			}
		}
		return c
	}
}

// edgesAtOnce is how many edges are handled between two checks for an interrupt. It must be even,
// so that no pair is split.
const edgesAtOnce = 1 << 12

func (c *switches) Run(t *work.Task, steps int, stream *random.Stream) {
	c.readEdges(t)
	for step := range steps {
		c.taken.prepare(t, c.edges, step == 0, stream)
		c.shuffle(t, stream)
		// Skip a random few of the pairs. Otherwise, where every switch succeeds, their number
		// would always have the same parity, and could reach only half of the matrices.
		const maxSkipped = 3
		pairs := len(c.edges) / 2
		pairs -= stream.Below(min(pairs, maxSkipped) + 1)
		for some := range slices.Chunk(c.edges[:2*pairs], edgesAtOnce) {
			c.taken.switchPairs(some)
			t.Spend(20 * len(some))
		}
	}
	if lists, isLists := c.state.(*matrix.Lists); isLists {
		c.writeLists(t, lists)
	} else {
		c.writeBits(t, c.state.(*matrix.Bits))
	}
}

func (c *switches) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	c.Run(t, steps, stream)
}

// shuffle puts the edges in random order, by the inside-out Fisher-Yates shuffle. It also gives
// each undirected edge a random direction.
func (c *switches) shuffle(t *work.Task, stream *random.Stream) {
	flipMask := uint32(0)
	if c.Symmetric {
		flipMask = 1
	}
	for first := 0; first < len(c.edges); first += edgesAtOnce {
		end := min(first+edgesAtOnce, len(c.edges))
		*stream = shuffleIn(c.edges[:end], first, flipMask, *stream)
		t.Spend(4 * (end - first))
	}
}

// shuffleIn continues the shuffle from edges[first] on, and returns the advanced stream. One draw
// gives both the new position of an edge and, in its lowest bit, whether to exchange its ends,
// which happens only if flipMask is 1. The draw is Stream.Below inlined by hand, for speed.
func shuffleIn(edges []cell, first int, flipMask uint32, stream random.Stream) random.Stream {
	for n := first; n < len(edges); {
		choices := uint64(2 * (n + 1))
		draw, low := bits.Mul64(stream.Uint64(), choices)
		if low < choices && low < -choices%choices {
			continue
		}
		e := edges[n]
		exchanged := (e.row ^ e.col) & -(uint32(draw) & flipMask)
		edges[n] = edges[draw>>1]
		edges[draw>>1] = cell{e.row ^ exchanged, e.col ^ exchanged}
		n++
	}
	return stream
}

// readEdges lists the edges of the current matrix. For an undirected graph it takes those below the
// diagonal.
func (c *switches) readEdges(t *work.Task) {
	edges := c.edges[:0]
	for i, total := range c.Rows {
		cols := c.state.Row(i, c.buffer)
		if c.absences {
			cols = c.freeAbsences(t, i)
		}
		if c.Symmetric {
			below, _ := slices.BinarySearch(cols, uint32(i))
			cols = cols[:below]
		}
		for _, j := range cols {
			edges = append(edges, cell{uint32(i), j})
		}
		t.Spend(c.state.RowCost(0) + 2*total)
	}
}

func (c *switches) freeAbsences(t *work.Task, i int) []uint32 {
	cols := c.buffer[:0]
	for j := range c.Cols {
		if !c.state.Has(i, j) && !c.isFixed(line{matrix.Rows, i}, j) {
			cols = append(cols, uint32(j))
		}
	}
	t.Spend(5 * len(c.Cols))
	return cols
}

// writeBits rebuilds a packed matrix from the edges.
func (c *switches) writeBits(t *work.Task, into *matrix.Bits) {
	words, width := into.Words(0, len(c.Rows)), kernel.Words(len(c.Cols))
	clear(words)
	for some := range slices.Chunk(c.edges, edgesAtOnce) {
		for _, e := range some {
			words[int(e.row)*width+int(e.col>>6)] |= 1 << (e.col & 63)
			if c.Symmetric {
				words[int(e.col)*width+int(e.row>>6)] |= 1 << (e.row & 63)
			}
		}
		t.Spend(4 * len(some))
	}
	if c.absences { // the bits so far mark the free absences, so the presences are the other free cells
		for i := range c.Rows {
			into.SetRow(i, c.freeAbsences(t, i))
		}
	}
}

// maxSortedByColumn is the most presences for which the chain keeps the buffer byColumn. Larger
// matrices save that memory and sort each row, which is slower.
const maxSortedByColumn = 1 << 20

// writeLists rebuilds index lists from the edges. Each row must come out sorted. Listing the edges
// by column and then transposing does that without comparisons.
func (c *switches) writeLists(t *work.Task, into *matrix.Lists) {
	if c.byColumn != nil {
		c.scatterEdges(t, c.byColumn, matrix.Cols)
		c.byColumn.ScatterTo(t, into, c.startsOf(into))
		return
	}
	c.scatterEdges(t, into, matrix.Rows)
	for i, total := range c.Rows {
		slices.Sort(into.Row(i, nil))
		t.Spend(20 * total)
	}
}

// scatterEdges writes the edges into the lines of a side, leaving each line unsorted.
func (c *switches) scatterEdges(t *work.Task, lines *matrix.Lists, side matrix.Side) {
	cursors, items := c.startsOf(lines), lines.Items()
	for some := range slices.Chunk(c.edges, edgesAtOnce) {
		for _, e := range some {
			if c.Symmetric || side == matrix.Rows {
				items[cursors[e.row]] = e.col
				cursors[e.row]++
			}
			if c.Symmetric || side == matrix.Cols {
				items[cursors[e.col]] = e.row
				cursors[e.col]++
			}
		}
		t.Spend(10 * len(some))
	}
}

// startsOf sets the cursors to the start of each line's items, and returns them.
func (c *switches) startsOf(lines *matrix.Lists) []int {
	count, _ := lines.Dims()
	for line := range count {
		c.cursors[line] = lines.Start(line)
	}
	return c.cursors
}
