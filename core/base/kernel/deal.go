package kernel

import (
	"math/bits"

	"baberuth/core/base/random"
)

// A deal is a uniformly random choice of k among n items, written as a string of n bits.
//
// Imagine giving each item an endless random binary key and choosing the k items with the smallest
// keys. By symmetry every subset is equally likely. The keys need only be revealed one digit at a
// time, and one random word gives that digit for 64 items.
//
// Revealing a digit is called a split, because it divides the items into a low and a high group.
// If the low group has at most k members, they are all chosen, and the high group stays open, that
// is, undecided. Otherwise the high group is ruled out and the low group stays open. Choosing among
// the open items is a smaller deal. Once there are at most tableBits of them, a subset is picked
// from a table. No step treats one item differently from another, whatever k and n are.

// Words returns how many 64-bit words hold n bits.
func Words(n int) int { return (n + 63) >> 6 }

// ScratchWords returns how many words of scratch a deal among up to n items needs.
//
// Each split is stored with a bit for each open item, and leaves at most 3/4 of them open, so all
// the splits together take at most 4n bits. The other terms cover rounding each split up to whole
// words, the two words that the assembly stores after each, and the last, one-word deal.
func ScratchWords(n int) int { return 4*Words(n) + 6*bits.Len(uint(n)) + 8 }

// DealWord returns a deal of k among n <= 64 items, in the low n bits of a word.
func DealWord(stream *random.Stream, n, k int) uint64 {
	if n <= tableBits {
		return lookUp(stream, n, k)
	}
	open, chosen := ^uint64(0)>>(64-n), uint64(0)
	for n > tableBits {
		low := open & stream.Uint64()
		count := bits.OnesCount64(low)
		take := ^uint64((k - count) >> 63) // all ones if the low group is chosen, and otherwise 0
		chosen |= low & take
		open = low ^ open&take // the high group if the low one is chosen, and otherwise the low
		k -= count & int(take)
		n = bits.OnesCount64(open)
	}
	return chosen | depositWord(lookUp(stream, n, k), open)
}

// lookUp returns a deal of k among n <= tableBits items from the table of subsets. It picks the
// index by the rejection method of random.Stream.Below, on 32 random bits.
func lookUp(stream *random.Stream, n, k int) uint64 {
	r := table.ranges[n][k&(rangesPerSize-1)] // the mask only spares a bounds check
	for {
		if product := (stream.Uint64() >> 32) * uint64(r.count); uint32(product) >= r.reject {
			return uint64(table.subsets[r.first+uint16(product>>32)])
		}
	}
}

// Deal writes a deal of k among n items to the start of scratch, which must have ScratchWords(n)
// words. Bits past the first n are arbitrary.
func Deal(stream *random.Stream, n, k int, scratch []uint64) {
	if n <= 64 {
		scratch[0] = DealWord(stream, n, k)
		return
	}
	low, rest := scratch[:Words(n)], scratch[Words(n):]
	// Split the items, and draw again if either group has less than a quarter of them. That bounds
	// the scratch. It adds no bias, since it looks only at the sizes of the groups.
	count := 0
	for 4*count < n || 4*count > 3*n {
		count = 0
		for w := range low {
			low[w] = stream.Uint64()
			if w == len(low)-1 {
				low[w] &= ^uint64(0) >> (-n & 63)
			}
			count += bits.OnesCount64(low[w])
		}
	}
	take := uint64(0) // all ones if the low group is chosen
	if count <= k {
		take, k, count = ^take, k-count, n-count
	}
	// Deal among the items that are still open, and deposit that deal at their positions.
	Deal(stream, count, k, rest)
	at := 0
	for w, word := range low {
		open := word ^ take
		low[w] = word&take | depositWord(bitsAt(rest, at), open)
		at += bits.OnesCount64(open)
	}
}

// bitsAt returns 64 bits of a bit string, starting at bit number at. It always reads two words. The
// second is shifted in two steps, so that neither shift count reaches 64.
func bitsAt(words []uint64, at int) uint64 {
	return words[at>>6]>>(at&63) | words[at>>6+1]<<1<<(^at&63)
}
