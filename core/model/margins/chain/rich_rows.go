package chain

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/matrix"
)

// A very rich row gives few of its presences to a typical partner. With uniform partners, the
// richest rows alone would therefore set the length of the chain. So they are mostly paired with
// rows some way down the ranking by total, which take more of their presences and pass them on.
//
// Choosing by rank limits the harm in matrices where this does not help, because these meetings
// take up only a few of any other row's rounds. The constants were tuned with pilot chains on real
// and on log-normal totals.
const (
	// A row is very rich if its total is over richFactor times the mean.
	richFactor = 4
	// The partner's rank lies between these multiples of the rich row's.
	nearestRank, farthestRank = 4, 32
	// One time in uniformEvery the partner is uniform, so that every pair can meet.
	uniformEvery = 8
)

// countRich returns how many of the richest rows get their partners by rank. The nearest partner of
// each must lie in the richer half of the ranking.
func countRich(m matrix.Margins, order []uint32) (rich int) {
	least := richFactor * m.Presences() / len(order)
	for 2*nearestRank*(rich+1) < len(order) && m.Rows[order[rich]] > least {
		rich++
	}
	return rich
}

// pairRich finds partners for most of the first rich rows in the pool, which is sorted richest
// first. It returns how many pairs it made, and leaves the unpaired rows, still sorted, in
// pool[2*made:].
func pairRich(pairs []kernel.Pair, pool []uint32, rich int, stream *random.Stream) (made int) {
	const paired = 1<<32 - 1 // replaces a row in the pool once it has a partner
	for rank := range rich {
		draw, low, high := stream.Uint64(), nearestRank*(rank+1), min(farthestRank*(rank+1), len(pool))
		partner := low + int(draw>>32*uint64(high-low)>>32)
		if draw%uniformEvery > 0 && pool[rank] != paired && pool[partner] != paired {
			pairs[made] = kernel.Pair{pool[rank], pool[partner]}
			pool[rank], pool[partner] = paired, paired
			made++
		}
	}
	// Close the gaps by moving the unpaired rows towards the end.
	to := min(farthestRank*rich, len(pool)) - 1
	for from := to; from >= 0; from-- {
		row := pool[from]
		pool[to] = row
		to -= int(row>>31 ^ 1) // no branch: only the marker has its top bit set
	}
	return made
}
