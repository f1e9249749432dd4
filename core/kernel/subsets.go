package kernel

import "math/bits"

// tableBits is the size of the largest set whose subsets are looked up.
const tableBits = 16

// subsetRange locates the k-subsets of n items. The assembly knows its layout.
type subsetRange struct {
	count, first uint16
	reject       uint32 // 2^32 mod count
}

// subsetTable lists all 16-bit words by number of ones, then by value. The
// k-subsets of the lowest n bits therefore come first among those with k ones.
type subsetTable struct {
	ranges  [tableBits + 1][32]subsetRange // by n and k
	subsets [1 << tableBits]uint16
	// The ranges again, small enough for vector registers. With 0 < k <= n-k, the
	// count is at (8-k)^2 + 16-n; the first is by k.
	counts [64]uint16
	firsts [32]uint16
}

var table = newSubsetTable()

func newSubsetTable() *subsetTable {
	t := new(subsetTable)
	for n := range t.ranges {
		first, count := 0, 1
		for k := 0; k <= n; k++ {
			t.ranges[n][k] = subsetRange{count: uint16(count), reject: uint32(1 << 32 % uint64(count))}
			if short := tableBits/2 - k; k > 0 && k <= n-k {
				t.counts[short*short+tableBits-n] = uint16(count)
			}
			if n == tableBits {
				t.firsts[k] = uint16(first)
				for m := k; m <= n; m++ {
					t.ranges[m][k].first = uint16(first)
				}
			}
			first += count
			count = count * (n - k) / (k + 1)
		}
	}
	var filled [tableBits + 1]uint16
	for word := range t.subsets {
		k := bits.OnesCount(uint(word))
		t.subsets[t.ranges[tableBits][k].first+filled[k]] = uint16(word)
		filled[k]++
	}
	return t
}
