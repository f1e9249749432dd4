package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// pairing pairs off the rows of a matrix at random for each round. For rounds on columns it is
// built from the transposed margins. Any way of pairing that ignores the cells keeps the nulls
// uniform, so the heuristics here affect only how many rounds are needed and how fast they run.
type pairing struct {
	order []uint32 // the rows, richest first
	near  uint64   // the chance, out of 256, of seeking a partner of similar total; see nearChance
	rich  int      // how many of the richest rows get their partners by rank; see pairRich
	// precomputed holds pairings that were drawn in advance, one after another. When rows are cheap
	// to trade, drawing a pairing costs as much as the trades, so most rounds reuse one of these.
	precomputed      []kernel.Pair // nil if they are drawn again when they are needed
	precomputedCount uint64        // 0 or a power of two
}

const (
	// A side with up to fewRows rows always gets precomputed pairings, and one with up to manyRows
	// may. These sizes were tuned for speed.
	fewRows, pairingsForFewRows   = 64, 128
	manyRows, pairingsForManyRows = 1 << 15, 64
	// Rows with a larger mean total take so long to trade that precomputed pairings would save
	// little, and those mix a little more slowly than fresh ones.
	maxMeanTotalToPrecompute = 24
	// On average one round in freshEvery draws a fresh pairing, so that any two rows can meet.
	freshEvery = 16

	precomputedStream = random.Stream(1)
)

func newPairing(t *work.Task, m matrix.Margins, streamVersion int) *pairing {
	p := &pairing{order: shuffledTies(t, m.Rows)}
	p.near = nearChance(t, m, p.order)
	if streamVersion > 1 && p.near == 0 && len(m.Rows) > fewRows {
		p.rich = countRich(m, p.order)
	}
	return p
}

// precompute draws the precomputed pairings, if the side is to have any. That takes about as long
// as drawing a null, so it is not called for a side that never trades. A frugal side with few rows keeps none.
func (p *pairing) precompute(t *work.Task, m matrix.Margins, frugal bool) {
	switch rows := len(m.Rows); {
	case rows <= fewRows:
		p.precomputedCount = pairingsForFewRows
		if frugal {
			return
		}
	case rows <= manyRows && m.Presences() <= maxMeanTotalToPrecompute*rows && p.near == 0:
		// Nearly nested margins (near > 0) are left out, because their rows need a greater variety
		// of partners than the precomputed pairings hold.
		p.precomputedCount = pairingsForManyRows
	}
	size, stream := len(p.order)/2, precomputedStream
	p.precomputed = work.Make[kernel.Pair](t, int(p.precomputedCount)*size)
	pool := work.Make[uint32](t, min(int(p.precomputedCount), 1)*len(p.order))
	for pairs := range slices.Chunk(p.precomputed, size) {
		p.draw(pairs, pool, &stream)
		if p.precomputedCount == pairingsForManyRows {
			groupBySize(t, pairs, m.Rows)
		}
	}
}

// pickStored uses a random word to pick a stored pairing. It returns nil if the round must draw one.
func (p *pairing) pickStored(choice uint64) []kernel.Pair {
	if len(p.precomputed) == 0 || choice%freshEvery == 0 {
		return nil
	}
	size := len(p.order) / 2
	return p.precomputed[p.number(choice)*size:][:size]
}

func (p *pairing) number(choice uint64) int { return int(choice >> 32 & (p.precomputedCount - 1)) }

// drawChosen writes the pairing that a random word picks if that is not stored: a fresh one, or a precomputed
// one again.
func (p *pairing) drawChosen(choice uint64, pairs []kernel.Pair, pool []uint32, stream *random.Stream) {
	if p.precomputedCount > 0 && choice%freshEvery != 0 {
		// Each of the earlier pairings took a draw for every pair, and one for a row that sat out.
		again := precomputedStream + random.Stream(p.number(choice)*(len(pairs)+len(p.order)%2))*random.Increment
		p.draw(pairs, pool, &again)
	} else {
		p.draw(pairs, pool, stream)
	}
}

// draw writes a fresh pairing to pairs, using pool as scratch. If the number of rows is odd, a
// random one sits out. The very rich rows are paired first, by rank. Then the richest unpaired row
// repeatedly picks a partner: uniformly, or with a chance of p.near in 256 mostly from the next few
// in the ranking.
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

// groupBySize sorts the pairs by their combined totals, so that the CPU can predict the branches in
// consecutive trades.
func groupBySize(t *work.Task, pairs []kernel.Pair, totals []int) {
	sizes, ungrouped := work.Make[int](t, len(pairs)), slices.Clone(pairs)
	for n, pair := range pairs {
		sizes[n] = totals[pair[0]] + totals[pair[1]]
	}
	for n, from := range matrix.Descending(t, sizes) {
		pairs[n] = ungrouped[from]
	}
}

// shuffledTies ranks the rows from the richest down. Rows with equal totals are shuffled with a
// fixed seed, because neighbouring rows in real data tend to be alike.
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
	// looseSlack is the relative slack at which the chance of a near partner reaches 0.
	looseSlack = 0.5
	// maxNearChance, out of 256, is that chance for perfectly nested margins. It leaves enough
	// uniform partners to mix rich rows with poor ones.
	maxNearChance = 160
)

// nearChance returns the chance, out of 256, that a row seeks a partner of similar total. In a
// nearly nested matrix only such rows have anything to trade, while in other matrices uniform
// partners mix fastest.
//
// It tells the two apart by the slack in the Gale-Ryser inequalities: how many more presences the
// columns could supply to the k richest rows than those need, summed over k. The slack is 0 for a
// nested matrix.
func nearChance(t *work.Task, m matrix.Margins, order []uint32) uint64 {
	conjugate, presences := galeryser.AtLeast(t, m.Cols, len(m.Rows)), m.Presences()
	var slack, scale float64
	needed, supplied := 0, 0
	for k, i := range order {
		needed, supplied = needed+m.Rows[i], supplied+conjugate[k+1]
		slack, scale = slack+float64(supplied-needed), scale+float64(min(needed, presences-needed))
	}
	return uint64(maxNearChance * max(0, 1-slack/scale/looseSlack))
}
