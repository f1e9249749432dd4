package kernel

import "testing"

// RoundScratchWords relies on this to bound a batch's scratch by its number of items.
func TestSplitsTakeAtMostHalfAWordAnItem(t *testing.T) {
	for n := range 2 * batchItems {
		if 2*splitWords(n) > n {
			t.Fatalf("%d items may take %d words", n, splitWords(n))
		}
	}
}
