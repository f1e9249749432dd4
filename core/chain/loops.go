package chain

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// With fixed cells, trades and switches alone may not reach every matrix: none of them reverses a
// directed triangle. So the chain pauses now and then for two other moves. A loop move reaches every
// matrix. A local swap helps a line that has so few free cells that partners are hard to meet.

// loopsInPause returns how many loop moves a pause tries. Loops matter most in small blocks with many
// fixed cells, where they also cost least. Comparisons with full lists of matrices set the figures.
func (s *Space) loopsInPause() int {
	const fewest, mostForFixed, forEachFixed, crampedForEach = 2, 48, 12, 8
	fixed := float64(s.Fixed().Count())
	share := fixed / float64(len(s.Rows)*len(s.Cols))
	return fewest + int(min(forEachFixed*share*fixed, mostForFixed)) + len(s.cramped)/crampedForEach
}

// StepsBetweenPauses is 2 for a block that is tiny or has many cramped lines. It is more for others,
// whose own steps do nearly all the work.
func (s *Space) StepsBetweenPauses() int {
	const tinyBlockLines, mostIfCramped = 16, 8
	steps := 2 * ((len(s.Rows) + len(s.Cols) + tinyBlockLines - 1) / tinyBlockLines)
	if s.IsWidelyCramped() {
		return 2
	} else if s.IsCramped() {
		return min(steps, mostIfCramped)
	}
	return steps
}

// WithLoops adds the pauses to a rule of the space.
func (s *Space) WithLoops(rule Rule) Rule {
	if s.Symmetric && s.Fixed().Count() == len(s.Rows) { // switches connect all graphs with given degrees
		return rule
	}
	return func(t *work.Task) Chain {
		c := &withLoops{Reversible: rule(t).(Reversible), Space: s, loops: s.loopsInPause(), buffer: work.Make[uint32](t, max(len(s.Rows), len(s.Cols)))}
		if c.lines[matrix.Rows] = c.State(); s.Symmetric {
			c.lines[matrix.Cols] = c.State()
		} else if s.IsCramped() {
			c.lines[matrix.Cols] = s.Transposed().New(t, s.Layout())
		}
		for side := range matrix.Side(2) {
			c.onPath[side] = work.Make[int32](t, len(s.Totals(side)))
		}
		return c
	}
}

type withLoops struct {
	Reversible
	*Space
	lines  [2]matrix.Matrix // the columns are nil unless a move needs them
	loops  int
	path   []line
	onPath [2][]int32 // 1 + each line's place on the path, or 0
	buffer []uint32
}

func (c *withLoops) Run(t *work.Task, steps int, stream *random.Stream) {
	for most := c.StepsBetweenPauses(); steps > 0; {
		some := (steps-1)%most + 1 // any shorter part comes first here, and last going backward
		c.pause(t, some, stream)
		c.Reversible.Run(t, some, stream)
		steps -= some
	}
}

func (c *withLoops) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	for most := c.StepsBetweenPauses(); steps > 0; steps -= most {
		c.Reversible.RunBackward(t, min(steps, most), stream)
		c.pause(t, min(steps, most), stream)
	}
}

// pause makes moves that are each symmetric and chosen alike, so it is its own time reversal.
// Each cramped line gets about one local swap for every two of those steps.
func (c *withLoops) pause(t *work.Task, steps int, stream *random.Stream) {
	swaps := len(c.cramped) * ((steps + 1) / 2)
	if swaps > 0 && !c.Symmetric {
		c.State().TransposeTo(t, c.lines[matrix.Cols])
	}
	for range c.loops + swaps {
		if move := stream.Below(c.loops + swaps); move < swaps {
			c.swapLocally(t, c.cramped[move%len(c.cramped)], stream)
		} else if stream.Below(2) == 0 { // a loop can be certain to flip, and two such flips would cancel
			c.flipLoop(t, c.startOfLoop(stream), stream)
		}
	}
}

// startOfLoop returns any row, or half the time a cramped line if there are some.
func (c *withLoops) startOfLoop(stream *random.Stream) line {
	if c.IsCramped() && stream.Below(2) == 0 {
		return c.cramped[stream.Below(len(c.cramped))]
	}
	return line{matrix.Rows, stream.Below(len(c.Rows))}
}

func (c *withLoops) has(l line, place int) bool {
	if l.side == matrix.Cols {
		return c.lines[matrix.Rows].Has(place, l.number)
	}
	return c.lines[matrix.Rows].Has(l.number, place)
}

// crossingAtPresence returns the line that crosses l at a uniform presence.
func (c *withLoops) crossingAtPresence(t *work.Task, l line, stream *random.Stream) line {
	total, length := c.Totals(l.side)[l.number], c.length(l)
	if fewInLine*total < length {
		t.Spend(20 + c.lines[l.side].RowCost(0))
		return line{l.side.Other(), int(c.lines[l.side].Row(l.number, c.buffer)[stream.Below(total)])}
	}
	for {
		if place := stream.Below(length); c.has(l, place) {
			t.Spend(20)
			return line{l.side.Other(), place}
		}
	}
}

// crossingAtAbsence returns the line that crosses l at a uniform free absence.
func (c *withLoops) crossingAtAbsence(t *work.Task, l line, stream *random.Stream) line {
	for count, listed := c.candidates(l); ; t.Spend(10) {
		place := stream.Below(count)
		if listed != nil {
			place = int(listed[place])
		}
		if !c.has(l, place) && !c.isFixed(l, place) {
			return line{l.side.Other(), place}
		}
	}
}

// move moves a presence along a line, if the lines of its side are kept.
func (c *withLoops) move(l, from, to line) {
	if lines := c.lines[l.side]; lines != nil {
		lines.Move(l.number, from.number, to.number)
	}
}

// flipLoop walks from a row to one of its presences, from that column to one of its free absences,
// and so on until it meets a line again. It then flips the cells around the loop.
//
// The totals fix each line's number of choices. So the walk that goes round the flipped loop the
// other way, and undoes the move, is just as likely.
func (c *withLoops) flipLoop(t *work.Task, at line, stream *random.Stream) {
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
	if c.path = work.Append(t, c.path, at); !c.Symmetric || !c.usesAnEdgeTwice() {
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

// usesAnEdgeTwice reports whether the path goes through a cell and through its mirror image.
// An undirected graph flips the two together, so the walk could not be retraced.
func (c *withLoops) usesAnEdgeTwice() bool {
	mirror := func(l line) line { return line{l.side.Other(), l.number} }
	leadsTo := func(from, to line) bool {
		place := c.onPath[from.side][from.number]
		return place > 0 && c.path[place] == to
	}
	// A presence is always left by its row and an absence by its column, so the mirror image of
	// a step from a to b is a step from b's mirror to a's.
	return slices.ContainsFunc(c.path[:len(c.path)-1], func(a line) bool {
		return leadsTo(mirror(c.path[c.onPath[a.side][a.number]]), mirror(a))
	})
}

// swapLocally moves a presence of a line to one of its free absences, if a partner that is present
// there can move the other way. The partner is one of that crossing line's presences, so a move to
// a poorer one is proposed more often, and must be accepted less often (Hastings 1970).
func (c *withLoops) swapLocally(t *work.Task, l line, stream *random.Stream) {
	from, to := c.crossingAtPresence(t, l, stream), c.crossingAtAbsence(t, l, stream)
	partner, totals := c.crossingAtPresence(t, to, stream), c.Totals(to.side)
	if c.has(partner, from.number) || c.isFixed(partner, from.number) || stream.Below(totals[from.number]) >= totals[to.number] {
		return
	}
	c.move(l, from, to)
	c.move(partner, to, from)
	c.move(from, l, partner)
	c.move(to, partner, l)
}
