package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// pairingOrder ranks lines from the richest down. Ties are shuffled, always in
// the same way, because neighbours in real data tend to be alike.
func pairingOrder(t *work.Task, totals []int) []uint32 {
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

// nearChance returns the chance, in 256ths, that a line looks for a partner of
// like total. In a nearly nested matrix only such lines can trade at all, while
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
	return uint64(160 * max(0, 1-slack/scale/looseSlack))
}

// looseSlack is the relative slack from which partners are always uniform.
const looseSlack = 0.5

// pairOff matches the lines at random, using pool as scratch. The richest line
// left draws its partner from all the others, or, near times in 256, mostly from
// the next few. Any rule that ignores the cells keeps the nulls uniform, so these
// draws need not be exact: they only set how many rounds are needed.
func pairOff(pairs []kernel.Pair, pool, order []uint32, near uint64, shared *random.Stream) []kernel.Pair {
	stream := *shared
	pool, pairs = pool[:len(order)&^1], pairs[:len(order)/2]
	idle := len(pool)
	if len(order) > len(pool) {
		idle = stream.Below(len(order))
		copy(pool[idle:], order[idle+1:])
	}
	copy(pool[:idle], order)
	for p := range pairs {
		draw, left := stream.Uint64(), uint64(len(pool)-2*p-1)
		u := draw >> 32
		anywhere, nearby := u*left, u*u>>32*u>>32*min(left, uint64(2*p+3))
		isNear := uint64(int64(draw&255-near) >> 63)
		partner := 2*p + 1 + int((anywhere^(anywhere^nearby)&isNear)>>32)
		pairs[p] = kernel.Pair{pool[2*p], pool[partner]}
		pool[partner] = pool[2*p+1]
	}
	*shared = stream
	return pairs
}
