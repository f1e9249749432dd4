package model_test

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	_ "baberuth/core/model/direct" // registers the model "rows"
	"baberuth/internal/fixture"
)

// This draws nulls that keep the row totals. Drawing null 0 again gives the same matrix.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		options, kind := model.Options{Model: "rows", Seed: 1}.Resolve(t)
		// The rows are 1110, 1100 and 1000. The presences are given by their column-major indices.
		data := matrix.FromCells(t, [2]int{3, 4}, []int64{0, 1, 2, 3, 4, 6})
		null := kind.Open(t, data, options).NewNull(t)
		for _, number := range []int{0, 1, 0} {
			null.Draw(t, number)
			fmt.Printf("null %d: %s\n", number, fixture.Format(null.View(t).Lines(t, matrix.Rows)))
		}
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// null 0: 1011 0101 0001
	// null 1: 1011 1100 0100
	// null 0: 1011 0101 0001
}
