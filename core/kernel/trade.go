package kernel

import (
	"math/bits"

	"baberuth/core/random"
)

// Pair holds the numbers of two different lines.
type Pair [2]uint32

// Trade trades the given pairs in turn. Line i is lines[i*width:][:width], pair
// p draws from stream.Sibling(p), and scratch holds ScratchWords of the most
// items that a pair can have between them.
//
// A trade deals the items that only one line has, so that each line keeps its
// total. The deal is uniform and ignores who held what, so a trade leads from A
// to B as often as from B to A, and keeps the uniform distribution.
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
		n, k := 0, 0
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
