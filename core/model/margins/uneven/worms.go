package uneven

import (
	"math/bits"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// A worm starts at one column, its tail, and adds a presence there. That row then gives up one of its presences,
// which leaves a column, the head, one short. The head gets a presence in turn, and so on, until a presence is
// taken from the tail and the totals are right again.
//
// An empty cell is filled at a rate of min(1, odds), and a presence given up at a rate of min(1, 1 / odds). Those are
// in the ratio of the odds, so each move is reversible, and so is the chain of the moments at which no worm is open.

// AttemptCost is about how many nanoseconds a worm takes to try one cell, if its tables fit the cache.
const AttemptCost = 18

// crawler is the chain. Its step is a round.
type crawler struct {
	*Worms
	state   matrix.Matrix
	present *matrix.Bits // a round works on this copy of the state, and on slots
	slots   []presence   // those of each row, and then a spare one
	buffer  []uint32
}

type presence struct {
	col     uint32
	leaving chance
}

// span is a part of a slice.
type span struct{ first, count uint32 }

func (c *Worms) newCrawler(t *work.Task) *crawler {
	m := c.Margins
	return &crawler{
		Worms: c, state: m.New(t, m.Layout()), present: matrix.NewBits(t, len(m.Rows), len(m.Cols)),
		slots: work.Make[presence](t, m.Presences()+len(m.Rows)), buffer: work.Make[uint32](t, len(m.Cols)),
	}
}

func (c *Worms) newChain(t *work.Task) chain.Chain { return c.newCrawler(t) }

func (w *crawler) Reset(t *work.Task, start matrix.Matrix) { start.CopyTo(t, w.state) }

func (w *crawler) State() matrix.Matrix { return w.state }

// RunBackward is Run, since the worms of a round are drawn independently from one distribution.
func (w *crawler) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	w.Run(t, steps, stream)
}

func (w *crawler) Run(t *work.Task, steps int, stream *random.Stream) {
	w.load(t)
	for range steps {
		if w.round(t, stream, nil) {
			w.store(t)
		} else {
			w.load(t)
		}
	}
}

// round reports false if it took so long that it was given up. Its reverse is just as long, so to undo such a round
// adds no bias. If there is a note, it gets the length of each worm.
func (w *crawler) round(t *work.Task, stream *random.Stream, note func(attempts int)) bool {
	left := w.longestRound()
	for range w.wormsInRound {
		tail, _ := slices.BinarySearch(w.tails, 1+stream.Below(w.tails[len(w.tails)-1]))
		before := left
		if left = w.crawl(t, uint32(tail), left, stream, nil); left < 0 {
			return false
		}
		if note != nil {
			note(before - left)
		}
	}
	return true
}

func (w *crawler) load(t *work.Task) {
	for i, row := range w.rows {
		cols := w.state.Row(i, w.buffer)
		for n, j := range cols {
			w.slots[int(row.first)+n] = presence{col: j, leaving: w.cells[int(j)*len(w.rows)+i].leaving}
		}
		w.present.SetRow(i, cols)
		t.Spend(w.present.RowCost(0) + 5*len(cols))
	}
}

func (w *crawler) store(t *work.Task) {
	if _, isPacked := w.state.(*matrix.Bits); isPacked {
		w.present.CopyTo(t, w.state)
		return
	}
	for i, row := range w.rows {
		for n, held := range w.slots[row.first:][:row.count] {
			w.buffer[n] = held.col
		}
		w.state.SetUnsortedRow(i, w.buffer[:row.count])
		t.Spend(10 + 10*int(row.count))
	}
}

// crawl runs one worm, and returns how many attempts are left, or -1 if they ran out. If there are visits, it
// counts there the attempts to fill each column.
func (w *crawler) crawl(t *work.Task, tail uint32, left int, stream *random.Stream, visits []int) int {
	const attemptsAtOnce = 1 << 12
	rows := len(w.rows)
	words, width := w.present.Words(0, rows), kernel.Words(len(w.Margins.Cols))
	own, head, counted := *stream, tail, left
	for left > 0 {
		if counted-left > attemptsAtOnce {
			t.Spend((counted - left) * AttemptCost)
			counted = left
		}
		if visits != nil {
			visits[head]++
		}
		left--
		cells := w.cells[int(head)*rows:][:rows]
		i := cells.draw(own.Uint64())
		if row := words[int(i)*width:]; row[head>>6]>>(head&63)&1 == 0 {
			slots := w.slots[w.rows[i].first:][:w.rows[i].count+1]
			added := presence{col: head, leaving: cells[i].leaving}
			slots[len(slots)-1] = added
			row[head>>6] ^= 1 << (head & 63)
			for ; left >= 0; left-- {
				place, rest := bits.Mul64(own.Uint64(), uint64(len(slots)))
				if slots[place].leaving.admits(rest) {
					head, slots[place] = slots[place].col, added
					left--
					break
				}
			}
			row[head>>6] ^= 1 << (head & 63)
		}
		if head == tail && left >= 0 {
			*stream = own
			t.Spend((counted - left) * AttemptCost)
			return left
		}
	}
	*stream = own
	return -1
}
