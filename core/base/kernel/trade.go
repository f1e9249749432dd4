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
		stream := first.Sibling(p)
		a := lines[int(pair[0])*width:][:width]
		b := lines[int(pair[1])*width:][:width]
		n, k := 0, 0 // how many items only one line has, and how many of those are in a
		for w, word := range a {
			n += bits.OnesCount64(word ^ b[w])
			k += bits.OnesCount64(word &^ b[w])
		}
		if k == 0 || k == n {
			continue
		}
		Deal(&stream, n, k, scratch)
		at := 0
		for w, word := range a {
			if either := word ^ b[w]; either != 0 {
				a[w] = word&b[w] | depositWord(bitsAt(scratch, at), either)
				b[w] = a[w] ^ either
				at += bits.OnesCount64(either)
			}
		}
	}
}
