package chain

import (
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// pairing matches the rows of a matrix at random for each round. Any rule that
// ignores the cells keeps the nulls uniform, so nothing here needs to be exact:
// it only sets how many rounds are needed, and how fast they are.
type pairing struct {
	order []uint32 // richest first
	near  uint64   // see nearChance
	rich  int      // see pairRich
	// stock holds matchings that were drawn in advance. Drawing one costs as much
	// as trading narrow rows, so most rounds take one from here.
	stock []kernel.Pair
	kinds uint64 // how many are in stock: 0 or a power of two
}

const (
	fewRows, fewRowsStock   = 64, 128
	manyRows, manyRowsStock = 1 << 15, 64
	// Richer rows are slow enough to trade that a stock would save little, and it
	// mixes a little more slowly than fresh matchings.
	richestStocked = 24
	// One round in freshEvery draws afresh, so that every pair can meet.
	freshEvery = 16
)

func newPairing(t *work.Task, m matrix.Margins, streamVersion int) *pairing {
	p := &pairing{order: shuffledTies(t, m.Rows)}
	p.near = nearChance(t, m, p.order)
	if streamVersion > 1 && p.near == 0 && len(m.Rows) > fewRows {
		p.rich = countRich(m, p.order)
	}
	return p
}

// layStock draws the stock. It takes as long as a null, so a side that never trades goes without.
func (p *pairing) layStock(t *work.Task, m matrix.Margins) {
	switch rows := len(m.Rows); {
	case rows <= fewRows:
		p.kinds = fewRowsStock
	case rows <= manyRows && m.Presences() <= richestStocked*rows && p.near == 0:
		// A nested matrix needs more neighbours than a stock has.
		p.kinds = manyRowsStock
	}
	size, stream := len(p.order)/2, random.Stream(1)
	p.stock = work.Make[kernel.Pair](t, int(p.kinds)*size)
	pool := work.Make[uint32](t, min(int(p.kinds), 1)*len(p.order))
	for pairs := range slices.Chunk(p.stock, size) {
		p.draw(pairs, pool, &stream)
		if p.kinds == manyRowsStock {
			groupBySize(t, pairs, m.Rows)
		}
	}
}

// stocked returns the pairs that a random word picks, or nil if the round must draw its own.
func (p *pairing) stocked(choice uint64) []kernel.Pair {
	if p.kinds == 0 || choice%freshEvery == 0 {
		return nil
	}
	size := len(p.order) / 2
	return p.stock[int(choice>>32&(p.kinds-1))*size:][:size]
}

// draw lets the richest row left pick its partner from all the others, or, near
// times in 256, mostly from the next few.
func (p *pairing) draw(pairs []kernel.Pair, pool []uint32, stream *random.Stream) {
	pool = pool[:2*len(pairs)]
	idle := len(pool)
	if len(p.order) > len(pool) {
		idle = stream.Below(len(p.order))
		copy(pool[idle:], p.order[idle+1:])
	}
	copy(pool[:idle], p.order)
	made := pairRich(pairs, pool, p.rich, stream)
	kernel.Match(pairs[made:], pool[2*made:], p.near, stream)
}

// groupBySize puts trades of like size together, so that their branches are predictable.
func groupBySize(t *work.Task, pairs []kernel.Pair, totals []int) {
	sizes, ungrouped := work.Make[int](t, len(pairs)), slices.Clone(pairs)
	for n, pair := range pairs {
		sizes[n] = totals[pair[0]] + totals[pair[1]]
	}
	for n, from := range matrix.Descending(t, sizes) {
		pairs[n] = ungrouped[from]
	}
}

// shuffledTies ranks rows from the richest down. Ties are shuffled, always in the
// same way, because neighbours in real data tend to be alike.
func shuffledTies(t *work.Task, totals []int) []uint32 {
	order := matrix.Descending(t, totals)
	stream, firstTie := random.Stream(0), 0
	for rank := range order {
		if totals[order[rank]] != totals[order[firstTie]] {
			firstTie = rank
		}
		other := firstTie + stream.Below(rank-firstTie+1)
		order[rank], order[other] = order[other], order[rank]
		t.Spend(8)
	}
	return order
}

const (
	// looseSlack is the relative slack from which partners are always uniform.
	looseSlack = 0.5
	// mostNear leaves enough uniform partners to mix rich with poor.
	mostNear = 160
)

// nearChance returns the chance, in 256ths, that a row looks for a partner of
// like total. In a nearly nested matrix only such rows can trade at all, while
// elsewhere uniform partners mix fastest. The slack in the Gale-Ryser
// inequalities, which is 0 for a nested matrix, tells the two apart.
func nearChance(t *work.Task, m matrix.Margins, order []uint32) uint64 {
	reach, presences := margins.AtLeast(t, m.Cols, len(m.Rows)), m.Presences()
	var slack, scale float64
	needed, supplied := 0, 0
	for k, i := range order {
		needed, supplied = needed+m.Rows[i], supplied+reach[k+1]
		slack, scale = slack+float64(supplied-needed), scale+float64(min(needed, presences-needed))
	}
	return uint64(mostNear * max(0, 1-slack/scale/looseSlack))
}
