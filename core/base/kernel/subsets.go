package kernel

import "math/bits"

// tableBits is the size of the largest set whose subsets are looked up.
const tableBits = 16

// rangesPerSize is tableBits+1 rounded up to a power of two, so that the assembly can index the
// ranges with a shift.
const rangesPerSize = 32

// subsetRange says where the subsets of k among n items are in subsetTable.subsets. The assembly
// depends on its layout.
type subsetRange struct {
	count, first uint16
	reject       uint32 // 2^32 mod count, the threshold below which lookUp draws again
}

// subsetTable lists all 16-bit words, sorted by their number of ones and then by value. Among the
// words with k ones, those that use only the lowest n bits therefore come first, so one list serves
// every n. The assembly depends on its layout.
type subsetTable struct {
	ranges  [tableBits + 1][rangesPerSize]subsetRange // by n and k
	subsets [1 << tableBits]uint16
	// counts and firsts repeat the ranges in a form that fits in AVX-512 registers. Since C(n, k) =
	// C(n, n-k), only the counts with 0 < k <= n-k are kept, each at index (8-k)^2 + 16-n. That
	// packs them without gaps or overlaps. The first subset depends only on k, which indexes
	// firsts.
	counts [64]uint16
	firsts [32]uint16
}

var table = newSubsetTable()

func newSubsetTable() *subsetTable {
	t := new(subsetTable)
	for n := range t.ranges {
		first, count := 0, 1 // count runs through the binomial coefficients C(n, k)
		for k := 0; k <= n; k++ {
			t.ranges[n][k] = subsetRange{count: uint16(count), reject: uint32(1 << 32 % uint64(count))}
			short := tableBits/2 - k
			if k > 0 && k <= n-k {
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
