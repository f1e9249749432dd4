package kernel

import (
	"math/bits"

	"baberuth/core/base/random"
)

// tradeRoundPortable needs to count only the items that one line has. The first line's total exceeds the second's by
// k - (n-k), which gives k.
func tradeRoundPortable(lines []uint64, width int, totals []int, pairs []Pair, first random.Stream, scratch []uint64) {
	if width == 1 {
		tradeWordsPortable(lines, totals, pairs, first)
		return
	}
	for p, pair := range pairs {
		a, b := lines[int(pair[0])*width:][:width], lines[int(pair[1])*width:][:width]
		n := countDifferences(a, b)
		dealAndRewrite(a, b, n, (n+totals[pair[0]]-totals[pair[1]])>>1, first.Sibling(p), scratch)
	}
}

// countDifferences is kept from being inlined, so that the compiler keeps its values in registers.
//
//go:noinline
func countDifferences(a, b []uint64) (n int) {
	for w, word := range b[:len(a)] {
		n += bits.OnesCount64(word ^ a[w])
	}
	return n
}

// tradeWordsPortable trades lines of one word. To test whether a pair has anything to trade would cost more than the
// deal, which then changes nothing.
func tradeWordsPortable(lines []uint64, totals []int, pairs []Pair, first random.Stream) {
	for p, pair := range pairs {
		a, b := &lines[pair[0]], &lines[pair[1]]
		either := *a ^ *b
		n := bits.OnesCount64(either)
		k, stream := (n+totals[pair[0]]-totals[pair[1]])>>1, first.Sibling(p)
		var deal uint64
		if n <= tableBits { // saves a call
			deal = lookUp(&stream, n, k)
		} else {
			deal = DealWord(&stream, n, k)
		}
		if either>>32 == 0 {
			deal = depositHalf(deal, either)
		} else {
			deal = depositWord(deal, either)
		}
		*a = *a&^either | deal
		*b = *a ^ either
	}
}
