package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// curveball is the chain whose step trades one pair of rows, chosen uniformly at random.
type curveball struct {
	stateHolder
	scratch *matrix.Scratch
	cost    int             // an upper estimate for one trade
	pairs   [64]kernel.Pair // the steps are drawn and traded in batches of this size
}

// NewCurveball returns a factory for chains that trade one random pair of rows in each step.
func NewCurveball(m matrix.Margins, layout matrix.Layout) Factory {
	largest := slices.Max(m.Rows)
	return func(t *work.Task) Chain {
		state := m.New(t, layout)
		return &curveball{
			stateHolder: stateHolder{state: state}, scratch: matrix.NewScratch(t, state, largest),
			cost: 2 * state.RowCost(largest),
		}
	}
}

func (c *curveball) Run(t *work.Task, steps int, stream *random.Stream) {
	rows, _ := c.state.Dims()
	for ; steps > 0; steps -= len(c.pairs) {
		pairs := c.pairs[:min(steps, len(c.pairs))]
		for p := range pairs {
			i, j := stream.Pair(rows)
			pairs[p] = kernel.Pair{uint32(i), uint32(j)}
		}
		tradeInPieces(t, c.state.Trade, pairs, random.Stream(stream.Uint64()), c.scratch, c.cost)
	}
}
