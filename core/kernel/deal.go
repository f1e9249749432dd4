package kernel

import (
	"math/bits"

	"baberuth/core/random"
)

// A deal is a uniform choice of k among n items, written as a string of n bits.
//
// Imagine giving each item an endless random binary key and choosing the k
// smallest. By symmetry every subset is equally likely. The keys need only be
// revealed one digit at a time: the first digit splits the items into a low and
// a high group. If the low group has at most k members they are all chosen and
// the high group stays open; otherwise the high group is out and the low one
// stays open. What is open is a smaller deal, and at 16 items or fewer it is
// looked up. No step treats one item differently from another, whatever k and n.

// Words returns how many 64-bit words hold n bits.
func Words(n int) int { return (n + 63) >> 6 }

// ScratchWords returns the room needed to deal up to n items. A split leaves at
// most 3/4 of the items open, so all the splits take 4n bits, and two words each.
func ScratchWords(n int) int { return 4*Words(n) + 6*bits.Len(uint(n)) + 8 }

// DealWord returns a deal of k among n <= 64 items.
func DealWord(stream *random.Stream, n, k int) uint64 {
	if n <= tableBits {
		return lookUp(stream, n, k)
	}
	open, chosen := ^uint64(0)>>(64-n), uint64(0)
	for n > tableBits {
		low := open & stream.Uint64()
		count := bits.OnesCount64(low)
		take := ^uint64((k - count) >> 63)
		chosen |= low & take
		open = low ^ open&take
		k -= count & int(take)
		n = bits.OnesCount64(open)
	}
	return chosen | depositWord(lookUp(stream, n, k), open)
}

// lookUp picks among the tabulated subsets with a 32-bit form of Stream.Below.
func lookUp(stream *random.Stream, n, k int) uint64 {
	r := table.ranges[n][k&31]
	for {
		if product := (stream.Uint64() >> 32) * uint64(r.count); uint32(product) >= r.reject {
			return uint64(table.subsets[r.first+uint16(product>>32)])
		}
	}
}

// Deal writes a deal of k among n items to the start of scratch, which holds
// ScratchWords(n). Bits past the first n are arbitrary.
func Deal(stream *random.Stream, n, k int, scratch []uint64) {
	if n <= 64 {
		scratch[0] = DealWord(stream, n, k)
		return
	}
	low, rest := scratch[:Words(n)], scratch[Words(n):]
	// Redrawing an uneven split bounds the scratch, and depends on no item's identity.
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
	take := uint64(0)
	if count <= k {
		take, k, count = ^take, k-count, n-count
	}
	Deal(stream, count, k, rest)
	at := 0
	for w, word := range low {
		open := word ^ take
		low[w] = word&take | depositWord(bitsAt(rest, at), open)
		at += bits.OnesCount64(open)
	}
}

// bitsAt returns the 64 bits of a string that start at the given bit.
func bitsAt(words []uint64, at int) uint64 {
	return words[at>>6]>>(at&63) | words[at>>6+1]<<1<<(^at&63)
}
