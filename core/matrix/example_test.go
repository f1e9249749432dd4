package matrix_test

import (
	"fmt"
	"log"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A matrix is built from its rows, and then read by columns through a view.
func Example() {
	rows := [][]uint32{
		{0, 1, 3}, // 1 1 0 1
		{1},       // 0 1 0 0
		{1, 2},    // 0 1 1 0
	}
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		data := matrix.FromRows(t, [2]int{3, 4}, func(i int) []uint32 { return rows[i] })
		fmt.Println("margins:", data.Margins.Rows, data.Margins.Cols)

		columns := matrix.NewView(data).Lines(t, matrix.Cols)
		buffer := make([]uint32, len(rows))
		for j := range data.Margins.Cols {
			fmt.Println("column", j, "is present in rows", columns.Row(j, buffer))
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// margins: [3 1 2] [1 3 1 1]
	// column 0 is present in rows [0]
	// column 1 is present in rows [0 1 2]
	// column 2 is present in rows [2]
	// column 3 is present in rows [0]
}
