package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
)

// A very rich row gives a typical partner few of its presences, so with uniform
// partners the richest rows alone would set the length of the chain. Instead they
// mostly meet rows some way down the ranking, which pass the presences on.
//
// Going by rank bounds the harm where that does not help: these meetings take up
// few of any other row's rounds. Pilots on real and log-normal totals set the figures.
const (
	richFactor = 4 // times the mean total
	// The partner's rank lies between these multiples of the rich row's.
	nearestRank, farthestRank = 4, 32
	// One time in uniformEvery the partner is uniform, so that every pair can meet.
	uniformEvery = 8
)

// countRich returns how many of the first rows in order get their partners by rank.
func countRich(m matrix.Margins, order []uint32) (rich int) {
	least := richFactor * m.Presences() / len(order)
	for 2*nearestRank*(rich+1) < len(order) && m.Rows[order[rich]] > least {
		rich++
	}
	return rich
}

// pairRich pairs most of the first rich rows of the pool. It returns how many pairs
// it made, and leaves the other rows in order at the end of the pool.
func pairRich(pairs []kernel.Pair, pool []uint32, rich int, stream *random.Stream) (made int) {
	const gone = 1<<32 - 1
	for rank := range rich {
		draw, low, high := stream.Uint64(), nearestRank*(rank+1), min(farthestRank*(rank+1), len(pool))
		partner := low + int(draw>>32*uint64(high-low)>>32)
		if draw%uniformEvery > 0 && pool[rank] != gone && pool[partner] != gone {
			pairs[made] = kernel.Pair{pool[rank], pool[partner]}
			pool[rank], pool[partner] = gone, gone
			made++
		}
	}
	to := min(farthestRank*rich, len(pool)) - 1
	for from := to; from >= 0; from-- {
		row := pool[from]
		pool[to] = row
		to -= int(row>>31 ^ 1) // of all rows, only gone has the top bit
	}
	return made
}
