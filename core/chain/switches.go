package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// switches is the chain whose step pairs off all the edges at random. Each pair in turn exchanges
// its ends, unless that would repeat an edge or fill a fixed cell. The edges are the presences, or the
// free absences where presences are the majority. An undirected edge stands for a cell and its mirror.
//
// A switch undoes itself, and the pairs are as likely to come in the opposite order, so a step is
// its own time reversal.
type switches struct {
	place
	*Space
	absences bool
	edges    []cell
	taken    takenCells
	buffer   []uint32
	byColumn *matrix.Lists // room to sort the edges, or nil
	cursors  []int
}

// Switches returns the rule for rounds of switches.
func (s *Space) Switches(t *work.Task) Rule {
	absences, count := Marks(s.Margins) < s.Presences(), s.Presences()
	if absences {
		count = len(s.Rows)*len(s.Cols) - s.Fixed().Count() - count
	}
	if s.Symmetric {
		count /= 2
	}
	newTaken := chooseTakenCells(t, s, count)
	return func(t *work.Task) Chain {
		c := &switches{
			place: place{s.New(t, s.Layout())}, Space: s, absences: absences,
			edges: work.Make[cell](t, count), taken: newTaken(t), buffer: work.Make[uint32](t, len(s.Cols)),
		}
		if s.Layout() == matrix.IndexLists {
			if c.cursors = work.Make[int](t, max(len(s.Rows), len(s.Cols))); s.Presences() <= mostSortedByColumn {
				c.byColumn = matrix.NewLists(t, s.Cols, len(s.Rows))
			}
		}
		return c
	}
}

// edgesAtOnce is how many edges are handled between two chances of an interrupt. It is even.
const edgesAtOnce = 1 << 12

func (c *switches) Run(t *work.Task, steps int, stream *random.Stream) {
	c.readEdges(t)
	for step := range steps {
		c.taken.prepare(t, c.edges, step == 0, stream)
		c.shuffle(t, stream)
		// If every switch succeeded, a fixed number of them could reach only half of the matrices.
		const mostSkipped = 3
		pairs := len(c.edges) / 2
		pairs -= stream.Below(min(pairs, mostSkipped) + 1)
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

// shuffle is Fisher and Yates's, done inside out. It also turns each undirected edge a random way round.
func (c *switches) shuffle(t *work.Task, stream *random.Stream) {
	turns := uint32(0)
	if c.Symmetric {
		turns = 1
	}
	for first := 0; first < len(c.edges); first += edgesAtOnce {
		end := min(first+edgesAtOnce, len(c.edges))
		*stream = shuffleIn(c.edges[:end], first, turns, *stream)
		t.Spend(4 * (end - first))
	}
}

// shuffleIn moves each edge from the first on to a uniform place up to its own. The draw is
// Stream.Below written out, since the calls would slow it.
func shuffleIn(edges []cell, first int, turns uint32, stream random.Stream) random.Stream {
	for n := first; n < len(edges); {
		choices := uint64(2 * (n + 1))
		draw, low := bits.Mul64(stream.Uint64(), choices)
		if low < choices && low < -choices%choices {
			continue
		}
		e := edges[n]
		exchanged := (e.row ^ e.col) & -(uint32(draw) & turns)
		edges[n] = edges[draw>>1]
		edges[draw>>1] = cell{e.row ^ exchanged, e.col ^ exchanged}
		n++
	}
	return stream
}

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
	if c.absences {
		for i := range c.Rows {
			into.SetRow(i, c.freeAbsences(t, i))
		}
	}
}

// mostSortedByColumn is the most presences that get a second copy to be sorted through, which is
// faster than sorting each row.
const mostSortedByColumn = 1 << 20

func (c *switches) writeLists(t *work.Task, into *matrix.Lists) {
	if c.byColumn != nil {
		c.dealEdges(t, c.byColumn, matrix.Cols)
		c.byColumn.ScatterTo(t, into, c.startsOf(into))
		return
	}
	c.dealEdges(t, into, matrix.Rows)
	for i, total := range c.Rows {
		slices.Sort(into.Row(i, nil))
		t.Spend(20 * total)
	}
}

// dealEdges writes the edges into the lines of a side, in no order.
func (c *switches) dealEdges(t *work.Task, lines *matrix.Lists, side matrix.Side) {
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

func (c *switches) startsOf(lines *matrix.Lists) []int {
	count, _ := lines.Dims()
	for line := range count {
		c.cursors[line] = lines.Start(line)
	}
	return c.cursors
}
