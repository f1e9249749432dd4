package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A flow is a change in some cells that keeps every total. Under a mask there can be flows that no
// trade changes, such as that around a ring of blocks, and others that trades change very slowly.
//
// A worm (Prokof'ev & Svistunov 2001) changes all flows about equally fast, whatever the mask. It
// starts at one column, its tail. Some row moves a presence into that column, which leaves another
// column, the head, one short. Some row then moves a presence into the head, and so on, until a
// presence is taken from the tail and the totals are right again.
//
// Each move is a Metropolis step on the pairs of a matrix and a head. Such a chain is reversible, and
// so it still is if we look only when the head is at the tail. There all matrices have the same weight.

// RoundsPerSweep is how many rounds go with a sweep, which is as many worms as it takes on average to
// attempt one move for each presence.
const RoundsPerSweep = 2

// A sweep that makes this many times its usual attempts is given up, and changes nothing. Its reverse is
// just as long, so that adds no bias.
const longestSweep = 64

// Around adds sweeps of worms to the chains of a factory.
func (w *Worms) Around(newChain Factory) Factory {
	return func(t *work.Task) Chain {
		presences := w.Presences()
		c := &withWorms{
			Reversible: newChain(t).(Reversible), Worms: w, present: matrix.NewBits(t, len(w.Rows), len(w.Cols)),
			slots: work.Make[uint32](t, presences+1), buffer: work.Make[uint32](t, len(w.Cols)),
		}
		if w.Symmetric {
			c.mirrors = work.Make[uint32](t, presences+1)
		}
		return c
	}
}

// withWorms is a chain that alternates sweeps with the steps of another chain. A sweep works on its own
// copy of the matrix.
type withWorms struct {
	Reversible
	*Worms
	present *matrix.Bits
	slots   []uint32 // the column of each presence, row after row, and then a spare slot
	mirrors []uint32 // in an undirected graph, the slot of each one's mirror image
	buffer  []uint32
}

func (c *withWorms) Run(t *work.Task, steps int, stream *random.Stream) {
	alternate(t, c.Reversible, steps, RoundsPerSweep, stream, func(int) { c.sweep(t, stream) })
}

func (c *withWorms) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	alternateBackward(t, c.Reversible, steps, RoundsPerSweep, stream, func(int) { c.sweep(t, stream) })
}

// sweep is its own time reversal, since its worms are drawn independently from one distribution.
func (c *withWorms) sweep(t *work.Task, stream *random.Stream) {
	c.load(t)
	left := longestSweep * len(c.slots)
	for range c.perSweep {
		tail, _ := slices.BinarySearch(c.tails, 1+stream.Below(c.tails[len(c.tails)-1]))
		if left = c.crawl(t, uint32(tail), left, stream); left < 0 {
			return
		}
	}
	for i, row := range c.rows {
		c.State().SetUnsortedRow(i, c.slots[row.first:][:row.count])
		t.Spend(c.present.RowCost(0) + 10*int(row.count))
	}
}

func (c *withWorms) load(t *work.Task) {
	for i, row := range c.rows {
		cols := c.State().Row(i, c.buffer)
		copy(c.slots[row.first:], cols)
		c.present.SetRow(i, cols)
		t.Spend(c.present.RowCost(0) + 3*len(cols))
	}
	if c.Symmetric {
		seen := c.buffer
		clear(seen)
		for slot, j := range c.slots[:len(c.slots)-1] {
			c.mirrors[slot] = c.rows[j].first + seen[j]
			seen[j]++
		}
		t.Spend(5 * len(c.slots))
	}
}

// crawl runs one worm, and returns how many attempts are left, or -1 if they ran out.
func (c *withWorms) crawl(t *work.Task, tail uint32, left int, stream *random.Stream) int {
	const attemptsAtOnce, attemptCost = 1 << 12, 15
	spare := uint32(len(c.slots) - 1)
	words, width := c.present.Words(0, len(c.rows)), kernel.Words(len(c.Cols))
	head, hole := tail, spare // in an undirected graph, hole is the slot that the head has free
	for ; left > 0; left-- {
		if left%attemptsAtOnce == 0 {
			t.Spend(attemptsAtOnce * attemptCost)
		}
		// One draw gives the row, its presence, and the chance to set against that of accepting.
		column := &c.columns[head]
		place, rest := bits.Mul64(stream.Uint64(), uint64(column.count))
		i := c.movers[column.first+uint32(place)]
		place, rest = bits.Mul64(rest, uint64(c.rows[i].count))
		slot, row := c.rows[i].first+uint32(place), words[int(i)*width:]
		from := c.slots[slot]
		// The tail of an undirected graph has a presence too many to pick from, so its row makes no move.
		if row[head>>6]>>(head&63)&1 == 0 && (!c.Symmetric || i != tail) &&
			float64(int64(rest>>11))*column.weight < c.columns[from].weight*(1<<53) {
			c.slots[slot] = head
			row[head>>6] ^= 1 << (head & 63)
			row[from>>6] ^= 1 << (from & 63)
			if c.Symmetric {
				words[int(head)*width+int(i>>6)] ^= 1 << (i & 63)
				words[int(from)*width+int(i>>6)] ^= 1 << (i & 63)
				freed := c.mirrors[slot]
				c.slots[hole], c.mirrors[slot], c.mirrors[hole], hole = i, hole, slot, freed
			}
			head = from
		}
		if head == tail {
			if hole != spare {
				c.slots[hole], c.mirrors[hole], c.mirrors[c.mirrors[spare]] = c.slots[spare], c.mirrors[spare], hole
			}
			return left - 1
		}
	}
	return -1
}
