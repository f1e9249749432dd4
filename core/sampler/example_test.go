package sampler_test

import (
	"fmt"
	"log"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
)

// This draws three nulls with the row and column totals of a small matrix, and counts the presences
// that each shares with it.
func Example() {
	_, err := work.Run(work.Host{Threads: 2}, func(t *work.Task) {
		observed := matrix.New(t, matrix.PackedBits, []int{3, 2, 2, 1}, 5)
		for i, columns := range [][]uint32{{0, 1, 2}, {0, 1}, {2, 3}, {4}} {
			observed.SetRow(i, columns)
		}
		// Without Steps, calibration would choose the length of the chain.
		s := sampler.New(t, matrix.NewData(t, observed), sampler.Options{Seed: 1, Steps: 20})

		// Nulls arrive in no particular order, so each result is stored at its null's position.
		shared := make([]int, 3)
		s.Each(t, sampler.Selection{Count: len(shared)}, func(*work.Task) sampler.Visitor {
			return func(t *work.Task, position int, null model.Null) {
				shared[position] = matrix.Overlap(t, null.View(t).Lines(t, matrix.Rows), observed)
			}
		})
		fmt.Println(s.Options().Model, s.Options().Method, shared)
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// margins global [2 5 3]
}
