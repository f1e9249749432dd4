package chain_test

import (
	"fmt"
	"log"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model/margins/chain"
)

// This runs ten rounds of trades. The presences move, and every row and column keeps its total.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		m := matrix.Margins{Rows: []int{3, 2, 2, 1}, Cols: []int{2, 2, 2, 1, 1}}
		show := func(label string, state matrix.Matrix) {
			fmt.Print(label)
			for i, total := range m.Rows {
				fmt.Print(" ", state.Row(i, make([]uint32, total)))
			}
			fmt.Println()
		}

		newChain := chain.NewRounds(t, m, m.Layout(), chain.RoundsOptions{StreamVersion: chain.UsualStream})
		c, stream := newChain(t), random.Stream(1)
		c.Reset(t, galeryser.Build(t, m, matrix.Descending(t, m.Rows), nil))
		show("columns of each row before:", c.State())
		c.Run(t, 10, &stream)
		show("columns of each row after: ", c.State())
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// columns of each row before: [0 1 2] [3 4] [1 2] [0]
	// columns of each row after:  [1 2 4] [0 1] [2 3] [0]
}
