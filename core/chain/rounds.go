package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Rounds is the chain whose step trades all rows, or all columns, in pairs.
// The sides take turns, and a run ends on the rows.
//
// Pairs are chosen without looking at the cells, and each trade is symmetric,
// so each round is symmetric. The time reversal of a run is therefore the same
// rounds in the opposite order.
type Rounds struct {
	place
	sides   [2]side // rows, columns
	pool    []uint32
	pairs   []kernel.Pair
	scratch []*matrix.Scratch // for each worker
	largest int
}

type side struct {
	lines  matrix.Matrix
	totals []int
	order  []uint32 // richest first
	near   uint64   // see nearChance
	cost   int      // of a round
}

// NewRounds returns the rule for rounds on margins with at least two rows and columns.
func NewRounds(t *work.Task, m matrix.Margins, layout matrix.Layout) Rule {
	orders := [2][]uint32{pairingOrder(t, m.Rows), pairingOrder(t, m.Cols)}
	near := [2]uint64{nearChance(t, m, orders[0]), nearChance(t, m.Transposed(), orders[1])}
	largest, presences, most := m.Largest(), m.Presences(), max(len(m.Rows), len(m.Cols))
	return func(t *work.Task) Chain {
		r := &Rounds{pool: work.Make[uint32](t, most), pairs: work.Make[kernel.Pair](t, most/2), largest: largest}
		for s, own := range []matrix.Margins{m, m.Transposed()} {
			lines := own.New(t, layout)
			r.sides[s] = side{lines, own.Rows, orders[s], near[s], len(own.Rows) * lines.RowCost(presences/len(own.Rows))}
		}
		r.state, r.scratch = r.sides[0].lines, []*matrix.Scratch{matrix.NewScratch(t, largest)}
		return r
	}
}

// Run implements Chain.
func (r *Rounds) Run(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, (steps-1)&1, stream)
}

// RunBackward is the time reversal of Run.
func (r *Rounds) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, 0, stream)
}

func (r *Rounds) run(t *work.Task, steps, first int, stream *random.Stream) {
	current := 0
	for step := range steps {
		if next := (first + step) & 1; next != current {
			r.sides[current].lines.TransposeTo(t, r.sides[next].lines)
			current = next
		}
		r.round(t, &r.sides[current], stream)
	}
	if current != 0 {
		r.sides[1].lines.TransposeTo(t, r.sides[0].lines)
	}
}

// chunkCost is the work, in nanoseconds, between checks for an interrupt.
const chunkCost = 100_000

func (r *Rounds) round(t *work.Task, s *side, stream *random.Stream) {
	pairs := pairOff(r.pairs, r.pool, s.order, s.near, stream)
	trades := random.Stream(stream.Uint64())
	if s.cost <= chunkCost {
		s.lines.Trade(pairs, trades, r.scratch[0])
		t.Spend(s.cost)
		return
	}
	for len(r.scratch) < t.Threads() {
		r.scratch = append(r.scratch, matrix.NewScratch(t, r.largest))
	}
	t.Each(len(pairs), work.Grain(s.cost/len(pairs)), func(t *work.Task, worker, low, high int) {
		s.lines.Trade(pairs[low:high], trades.Sibling(low), r.scratch[worker])
		t.Spend((high - low) * 2 * s.lines.RowCost(s.totals[pairs[low][0]]))
	})
}
