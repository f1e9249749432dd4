package input_test

import (
	"fmt"
	"strings"

	"baberuth/core/base/work"
	"baberuth/core/input"
	"baberuth/core/matrix"
	"baberuth/core/output"
)

// This loads a matrix that is stored column by column, as in R, and writes it out row by row.
func Example() {
	source := input.Dense[float64]{
		Cells: []float64{1, 0, 0, 1, 7, 1},
		Rows:  2, Cols: 3, RowStride: 1, ColStride: 2,
	}
	target := make([]uint8, 6)
	notices, err := work.Run(work.Host{}, func(t *work.Task) {
		data := source.Load(t)
		output.NewDenseWriter[uint8](t, matrix.Rows, nil).Write(t, matrix.NewView(data), target)
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v %v\n", target[:3], target[3:])
	fmt.Println(strings.ReplaceAll(notices[0].Message, "presences; ", "presences;\n"))
	// Output:
	// [1 0 1] [0 1 1]
	// counts or cover values in 1 cell (only in row #0; column #2) were read as presences;
	// the nulls hold only 0 and 1, unless you set `abundances`
}
