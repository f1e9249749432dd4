package kernel

import "testing"

// RoundWords relies on this to bound a batch by its items alone.
func TestSplitsTakeAtMostHalfAWordAnItem(t *testing.T) {
	for n := range 2 * batchItems {
		if 2*splitWords(n) > n {
			t.Fatalf("%d items may take %d words", n, splitWords(n))
		}
	}
}
