package kernel_test

import (
	"fmt"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
)

// Two lines trade. Both keep item 0, which they share, and the other six items are dealt out
// again: two to the first line and four to the second.
func Example() {
	const width, items = 1, 8
	lines := []uint64{0b0000111, 0b1111001}
	scratch := make([]uint64, kernel.ScratchWords(items))
	kernel.Trade(lines, width, []kernel.Pair{{0, 1}}, random.Stream(1), scratch)

	buffer := make([]uint32, items)
	fmt.Println(kernel.Positions(buffer, lines[:width]))
	fmt.Println(kernel.Positions(buffer, lines[width:]))
	// Output:
	// [0 3 5]
	// [0 1 2 4 6]
}
