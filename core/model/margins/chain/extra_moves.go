package chain

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// With fixed cells, trades and switches alone may not reach every matrix. For example, neither can
// reverse a directed triangle. So every few steps the chain makes a batch of extra moves, of two
// kinds. Loop moves (flipLoop) can reach every matrix. Local swaps (swapLocally) help the
// half-fixed lines, which have so few free cells that a random partner can seldom trade with them.

// loopMovesAtOnce returns the average number of loop moves proposed in a batch of extra moves. They
// matter most in small blocks with many fixed cells, where they also cost least. The constants were
// tuned by comparing nulls with complete lists of matrices.
func (mb *MaskedBlock) loopMovesAtOnce() int {
	const (
		minMoves              = 2
		movesPerFixedCell     = 12 // times the share of the cells that are fixed
		maxMovesForFixedCells = 48
		halfFixedLinesPerMove = 8
	)
	fixed := float64(mb.Fixed().Count())
	share := fixed / float64(len(mb.Rows)*len(mb.Cols))
	return minMoves + int(min(movesPerFixedCell*share*fixed, maxMovesForFixedCells)) +
		len(mb.halfFixed)/halfFixedLinesPerMove
}

// StepsBetweenExtraMoves returns how many steps the chain takes between two batches of extra moves.
// That is 2 for a block that is tiny or has many half-fixed lines. It grows with the size of other
// blocks, in which the ordinary steps do nearly all the mixing.
func (mb *MaskedBlock) StepsBetweenExtraMoves() int {
	const tinyBlockLines, maxStepsIfHalfFixed = 16, 8
	steps := 2 * ((len(mb.Rows) + len(mb.Cols) + tinyBlockLines - 1) / tinyBlockLines)
	if mb.HasManyHalfFixedLines() {
		return 2
	} else if mb.HasHalfFixedLines() {
		return min(steps, maxStepsIfHalfFixed)
	}
	return steps
}

// WithExtraMoves adds the extra moves to the chains of a factory from Trades or Switches.
func (mb *MaskedBlock) WithExtraMoves(newChain Factory) Factory {
	// If only the diagonal is fixed, switches alone reach every undirected graph with these
	// degrees.
	if mb.Symmetric && mb.Fixed().Count() == len(mb.Rows) {
		return newChain
	}
	return func(t *work.Task) Chain {
		c := &withExtraMoves{
			Reversible: newChain(t).(Reversible), MaskedBlock: mb, loops: mb.loopMovesAtOnce(),
			buffer: work.Make[uint32](t, max(len(mb.Rows), len(mb.Cols))),
		}
		c.lines[matrix.Rows] = c.State()
		if mb.Symmetric {
			c.lines[matrix.Cols] = c.State()
		} else if mb.HasHalfFixedLines() {
			c.lines[matrix.Cols] = mb.Transposed().New(t, mb.Layout())
		}
		for side := range matrix.Side(2) {
			c.onPath[side] = work.Make[int32](t, len(mb.Totals(side)))
		}
		return c
	}
}

// withExtraMoves is a chain that alternates batches of extra moves with the steps of another chain.
type withExtraMoves struct {
	Reversible
	*MaskedBlock
	lines  [2]matrix.Matrix // the state and its transpose, which is nil unless a move needs it
	loops  int              // see loopMovesAtOnce
	path   []line           // the lines that the current loop move has visited
	onPath [2][]int32       // for each line, 1 + its index in path, or 0 if it is not there
	buffer []uint32
}

func (c *withExtraMoves) Run(t *work.Task, steps int, stream *random.Stream) {
	alternate(t, c.Reversible, steps, c.StepsBetweenExtraMoves(), stream, func(part int) {
		c.makeExtraMoves(t, part, stream)
	})
}

func (c *withExtraMoves) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	alternateBackward(t, c.Reversible, steps, c.StepsBetweenExtraMoves(), stream, func(part int) {
		c.makeExtraMoves(t, part, stream)
	})
}

// makeExtraMoves makes the batch of extra moves that goes with that many steps. Each half-fixed
// line gets about one local swap for every two steps. The moves are symmetric and are drawn
// independently from one distribution, so the batch is its own time reversal.
func (c *withExtraMoves) makeExtraMoves(t *work.Task, steps int, stream *random.Stream) {
	swaps := len(c.halfFixed) * ((steps + 1) / 2)
	if swaps > 0 && !c.Symmetric {
		c.State().TransposeTo(t, c.lines[matrix.Cols])
	}
	for range c.loops + swaps {
		if move := stream.Below(c.loops + swaps); move < swaps {
			c.swapLocally(t, c.halfFixed[move%len(c.halfFixed)], stream)
		} else if stream.Below(2) == 0 {
			// Half of the loop moves are skipped at random. In some blocks every move flips the same
			// loop, and a fixed even number of them would cancel out.
			c.flipLoop(t, c.startOfLoop(stream), stream)
		}
	}
}

// startOfLoop picks a random row. If there are half-fixed lines, it picks one of those instead half
// of the time.
func (c *withExtraMoves) startOfLoop(stream *random.Stream) line {
	if c.HasHalfFixedLines() && stream.Below(2) == 0 {
		return c.halfFixed[stream.Below(len(c.halfFixed))]
	}
	return line{matrix.Rows, stream.Below(len(c.Rows))}
}

func (c *withExtraMoves) has(l line, position int) bool {
	if l.side == matrix.Cols {
		return c.lines[matrix.Rows].Has(position, l.number)
	}
	return c.lines[matrix.Rows].Has(l.number, position)
}

// crossingAtPresence picks one of l's presences uniformly, and returns the line that crosses l
// there.
func (c *withExtraMoves) crossingAtPresence(t *work.Task, l line, stream *random.Stream) line {
	total, length := c.Totals(l.side)[l.number], c.length(l)
	if sparseLineRatio*total < length {
		t.Spend(20 + c.lines[l.side].RowCost(0))
		return line{l.side.Other(), int(c.lines[l.side].Row(l.number, c.buffer)[stream.Below(total)])}
	}
	for {
		if position := stream.Below(length); c.has(l, position) {
			t.Spend(20)
			return line{l.side.Other(), position}
		}
	}
}

// crossingAtAbsence picks one of l's free absences uniformly, and returns the line that crosses l
// there.
func (c *withExtraMoves) crossingAtAbsence(t *work.Task, l line, stream *random.Stream) line {
	for count, listed := c.candidates(l); ; t.Spend(10) {
		position := stream.Below(count)
		if listed != nil {
			position = int(listed[position])
		}
		if !c.has(l, position) && !c.isFixed(l, position) {
			return line{l.side.Other(), position}
		}
	}
}

// move moves a presence along l, from one crossing line to another. It updates only the matrix of
// l's side, and does nothing if that is nil.
func (c *withExtraMoves) move(l, from, to line) {
	if lines := c.lines[l.side]; lines != nil {
		lines.Move(l.number, from.number, to.number)
	}
}

// flipLoop makes a loop move. It walks from a row to the column of a random presence, from that
// column to the row of a random free absence, and so on, until it returns to a line that it has
// visited. It then flips the cells around that loop, which keeps every total.
//
// The number of choices at each line depends only on the totals and the mask. So the walk that
// undoes the move, by going round the flipped loop the other way, is just as likely.
func (c *withExtraMoves) flipLoop(t *work.Task, at line, stream *random.Stream) {
	for c.path = c.path[:0]; c.onPath[at.side][at.number] == 0; {
		c.path = work.Append(t, c.path, at)
		c.onPath[at.side][at.number] = int32(len(c.path))
		if at.side == matrix.Rows {
			at = c.crossingAtPresence(t, at, stream)
		} else {
			at = c.crossingAtAbsence(t, at, stream)
		}
	}
	loop := c.path[c.onPath[at.side][at.number]-1:]
	c.path = work.Append(t, c.path, at)
	if !c.Symmetric || !c.usesAnEdgeTwice() {
		for n, l := range loop {
			before, after := loop[(n+len(loop)-1)%len(loop)], loop[(n+1)%len(loop)]
			if l.side == matrix.Rows {
				c.move(l, after, before)
			} else {
				c.move(l, before, after)
			}
		}
	}
	for _, l := range c.path {
		c.onPath[l.side][l.number] = 0
	}
}

// usesAnEdgeTwice reports whether the path goes through both a cell and its mirror image. In an
// undirected graph the two flip together, so such a walk could not be reversed and must be
// rejected.
func (c *withExtraMoves) usesAnEdgeTwice() bool {
	mirror := func(l line) line { return line{l.side.Other(), l.number} }
	leadsTo := func(from, to line) bool {
		position := c.onPath[from.side][from.number]
		return position > 0 && c.path[position] == to
	}
	// The walk always crosses a presence from row to column, and an absence from column to row. So
	// the mirror image of a step from a to b is a step from the mirror of b to the mirror of a.
	return slices.ContainsFunc(c.path[:len(c.path)-1], func(a line) bool {
		return leadsTo(mirror(c.path[c.onPath[a.side][a.number]]), mirror(a))
	})
}

// swapLocally makes a local swap. It proposes to move a random presence of l to a random free
// absence, and to move a presence of a partner line the opposite way.
//
// The partner is picked among the presences of the crossing line "to", and in the reverse move
// among those of "from". So the proposal is not symmetric, and it is accepted with probability
// min(1, total of to / total of from) (Hastings 1970).
func (c *withExtraMoves) swapLocally(t *work.Task, l line, stream *random.Stream) {
	from, to := c.crossingAtPresence(t, l, stream), c.crossingAtAbsence(t, l, stream)
	partner, totals := c.crossingAtPresence(t, to, stream), c.Totals(to.side)
	if c.has(partner, from.number) || c.isFixed(partner, from.number) ||
		stream.Below(totals[from.number]) >= totals[to.number] {
		return
	}
	c.move(l, from, to)
	c.move(partner, to, from)
	c.move(from, l, partner)
	c.move(to, partner, l)
}
