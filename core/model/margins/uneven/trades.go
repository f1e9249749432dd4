package uneven

import (
	"math"
	"math/bits"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// A trade first tosses a coin for each item that only one of two lines has, with their odds for its two sides. The
// items whose coin names the other line would like to move. All that go one way do, and as many of those that go the
// other way, chosen uniformly.
//
// Given which items would like to move, any arrangement of those is equally likely: each has one line's odds for
// where it is, and the other's for its coin. So a symmetric move among them keeps the distribution, as this one is.
// It comes close to a fresh draw given the totals (conditional Poisson sampling), but takes one pass and no products.

// ItemCost is about how many nanoseconds a trade takes for an item that only one of the lines has.
const ItemCost = 4

// trades is the chain, on the transpose of a Block. Its step is a round.
type trades struct {
	*Block
	state      matrix.Matrix
	lines      *matrix.Bits // the state, or a copy if that is index lists
	tournament Tournament
	leaving    [2][]uint64 // the items that would like to leave each line
	deal       []uint64
	chosen     []uint64
	buffer     []uint32
}

func (b *Block) newTrades(t *work.Task) chain.Chain {
	m, length := b.Margins.Transposed(), len(b.Margins.Rows)
	words := func() []uint64 { return work.Make[uint64](t, kernel.Words(length)) }
	c := &trades{
		Block: b, state: m.New(t, m.Layout()), tournament: NewTournament(t, len(m.Rows)),
		leaving: [2][]uint64{words(), words()}, chosen: words(), deal: work.Make[uint64](t, kernel.ScratchWords(length)),
	}
	if c.lines, _ = c.state.(*matrix.Bits); c.lines == nil {
		c.lines, c.buffer = matrix.NewBits(t, len(m.Rows), length), work.Make[uint32](t, length)
	}
	return c
}

func (c *trades) Reset(t *work.Task, start matrix.Matrix) { start.CopyTo(t, c.state) }

func (c *trades) State() matrix.Matrix { return c.state }

// RunBackward is Run, since a tournament is as likely as its reverse.
func (c *trades) RunBackward(t *work.Task, steps int, stream *random.Stream) { c.Run(t, steps, stream) }

func (c *trades) Run(t *work.Task, steps int, stream *random.Stream) {
	c.convert(t, c.state, c.lines)
	c.tournament.Shuffle(stream)
	for round := range steps {
		c.tournament.Play(round, func(a, b int) { c.trade(t, a, b, stream) })
	}
	c.convert(t, c.lines, c.state)
}

func (c *trades) convert(t *work.Task, from, to matrix.Matrix) {
	for j := 0; from != to && j < len(c.Margins.Cols); j++ {
		to.SetRow(j, from.Row(j, c.buffer))
		t.Spend(c.lines.RowCost(0) + 2*c.Margins.Cols[j])
	}
}

func (c *trades) trade(t *work.Task, first, second int, stream *random.Stream) {
	a, b := c.lines.Words(first, first+1), c.lines.Words(second, second+1)
	oddsA, oddsB := c.Column(first), c.Column(second)
	var counts [2]int
	for w := range a {
		either := a[w] ^ b[w]
		forA := toss(either, oddsA[64*w:], oddsB[64*w:], stream)
		c.leaving[0][w], c.leaving[1][w] = either&a[w]&^forA, b[w]&forA
		counts[0], counts[1] = counts[0]+bits.OnesCount64(c.leaving[0][w]), counts[1]+bits.OnesCount64(c.leaving[1][w])
	}
	t.Spend(30 + 5*len(a) + ItemCost*(c.Margins.Cols[first]+c.Margins.Cols[second]))
	fewer, more := 0, 1
	if counts[0] > counts[1] {
		fewer, more = 1, 0
	}
	if counts[fewer] == 0 {
		return
	}
	kernel.Deal(stream, counts[more], counts[fewer], c.deal)
	clear(c.chosen)
	kernel.Spread(c.chosen, c.leaving[more], c.deal)
	for w, all := range c.leaving[fewer] {
		a[w], b[w] = a[w]^all^c.chosen[w], b[w]^all^c.chosen[w]
	}
}

// toss returns those of the items in a word whose coin names the first line.
func toss(items uint64, oddsA, oddsB []float32, stream *random.Stream) (forA uint64) {
	own, oddsB := *stream, oddsB[:len(oddsA)]
	for items != 0 {
		luck := own.Uint64() // one draw serves two items
		item := items & -items
		place := bits.OnesCount64(item - 1)
		forA |= item & coin(uint32(luck), oddsA[place], oddsB[place])
		if items ^= item; items != 0 {
			item = items & -items
			place = bits.OnesCount64(item - 1)
			forA |= item & coin(uint32(luck>>32), oddsA[place], oddsB[place])
			items ^= item
		}
	}
	*stream = own
	return forA
}

// coin returns all ones with a chance of a / (a + b), and otherwise 0. Neither share of the luck is 0, so odds of 0
// never win. It compares by the sign of a difference, since a branch would often be mispredicted.
func coin(luck uint32, a, b float32) uint64 {
	share := int64(luck | 1)
	return uint64(int32(math.Float32bits(float32(float32(share)*b)-float32(float32(1<<32-share)*a))) >> 31)
}
