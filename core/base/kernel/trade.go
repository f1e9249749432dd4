package kernel

import (
	"math/bits"

	"baberuth/core/base/random"
)

// Pair holds the numbers of two different lines.
type Pair [2]uint32

// Trade trades the given pairs of packed lines, one after another. Pair p draws from
// stream.Sibling(p). The scratch must have ScratchWords(n) words, where n is the most items that
// two lines can have between them.
//
// A trade deals out the items that only one of the two lines has, so that each line keeps its
// total. The deal is uniform and ignores which line held which item. So a trade leads from matrix A
// to matrix B as often as from B to A, and preserves the uniform distribution.
func Trade(lines []uint64, width int, pairs []Pair, stream random.Stream, scratch []uint64) {
	if len(pairs) > 0 {
		trade(lines, width, pairs, stream, scratch)
	}
}

func tradePortable(lines []uint64, width int, pairs []Pair, first random.Stream, scratch []uint64) {
	for p, pair := range pairs {
		a := lines[int(pair[0])*width:][:width]
		b := lines[int(pair[1])*width:][:width]
		n, k := 0, 0 // how many items only one line has, and how many of those are in a
		for w, word := range a {
			n += bits.OnesCount64(word ^ b[w])
			k += bits.OnesCount64(word &^ b[w])
		}
		dealAndRewrite(a, b, n, k, first.Sibling(p), scratch)
	}
}

// dealAndRewrite finishes a trade whose n and k have been counted.
func dealAndRewrite(a, b []uint64, n, k int, stream random.Stream, scratch []uint64) {
	const sparseItems = 6 // in each word; it affects only speed
	switch {
	case k == 0 || k == n:
	case n <= min(64, sparseItems*len(a)):
		rewriteSparse(a, b, DealWord(&stream, n, k))
	default:
		Deal(&stream, n, k, scratch)
		rewrite(a, b, scratch)
	}
}

// rewrite gives a the items that only one line has where the deal has ones, and b the others.
func rewrite(a, b, deal []uint64) {
	at := 0
	for w, other := range b[:len(a)] {
		either := a[w] ^ other
		mine := a[w]&other | depositWord(bitsAt(deal, at), either)
		a[w], b[w] = mine, mine^either
		at += bits.OnesCount64(either)
	}
}

// rewriteSparse is rewrite for a deal of one word. It takes eight items at a time, which is usually all that a word of
// the lines has, so that its branch is predictable.
func rewriteSparse(a, b []uint64, deal uint64) {
	for w, other := range b[:len(a)] {
		either := a[w] ^ other
		mine, rest := a[w]&other, either
		for flips := deal ^ deal<<1; ; flips >>= 8 {
			mine, rest = flipFour(mine, rest, flips)
			if mine, rest = flipFour(mine, rest, flips>>4); rest == 0 {
				break
			}
		}
		a[w], b[w] = mine, mine^either
		deal >>= bits.OnesCount64(either) & 63
	}
}
