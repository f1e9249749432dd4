package exact_test

import (
	"fmt"
	"log"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/exact"
)

// This counts the 4 x 4 matrices with two presences in every row and column, and draws one of them.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		m := matrix.Margins{Rows: []int{2, 2, 2, 2}, Cols: []int{2, 2, 2, 2}}
		fmt.Println(exact.Count(t, m), "matrices")

		// These margins force no cell, so they are those of a single block, as NewTable requires.
		walker := exact.NewTable(t, m, new(exact.Budget)).NewWalker(t)
		null, stream := m.New(t, m.Layout()), random.Stream(1)
		walker.Draw(t, &stream, null)
		for i, total := range m.Rows {
			fmt.Println("row", i, "has columns", null.Row(i, make([]uint32, total)))
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 90 matrices
	// row 0 has columns [1 2]
	// row 1 has columns [1 3]
	// row 2 has columns [0 2]
	// row 3 has columns [0 3]
}
