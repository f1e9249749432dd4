package calibrate_test

import (
	"fmt"
	"log"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/calibrate"
	"baberuth/core/model/margins/chain"
)

// This chooses the lengths of two chains for one block, whose totals are sorted from the largest down.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		m := matrix.Margins{Rows: []int{5, 4, 4, 3, 2, 2}, Cols: []int{4, 3, 3, 3, 2, 2, 2, 1}}
		rounds, trades := calibrate.Rounds(t, m, chain.UsualStream), calibrate.Curveball(t, m)
		fmt.Println(rounds.Steps, "rounds; settled:", rounds.Settled)
		fmt.Println(trades.Steps, "single trades; settled:", trades.Settled)
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 18 rounds; settled: true
	// 106 single trades; settled: true
}
