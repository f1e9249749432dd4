package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Rounds is the chain whose step is a round: it pairs off all the rows, or all the columns, and
// trades every pair.
//
// The pairs are chosen without looking at the cells, and each trade is symmetric, so each round is
// symmetric. The time reversal of a run is therefore the same rounds in the opposite order.
type Rounds struct {
	stateHolder
	schedule   schedule
	nestedness float64
	sides      [2]side
	scratch    []*matrix.Scratch // for each worker
	largest    int               // the largest total that a line can have during a trade
	groups     int               // the number of groups, or 0; see groups.go
	converts   bool              // whether the sides have another layout than the state
	members    []uint32          // the lines, group after group

	// The pairs and the random stream of the next round, as set by plan.
	pairs  []kernel.Pair
	trades random.Stream

	// Buffers for drawing fresh pairings. The spare one lets the next round be planned while
	// threads are still trading the pairs of this one.
	pool                        []uint32
	pairBuffer, sparePairBuffer []kernel.Pair
	lonelyPairs                 []kernel.Pair // a buffer for the extra trades
}

// side holds what rounds on the rows, or on the columns, need.
type side struct {
	lines       matrix.Matrix // the matrix with these lines as its rows
	totals      []int
	pairing     *pairing
	cost        int          // of a round
	tradeMask   *tradeMask   // nil unless cells are fixed
	extraTrades *extraTrades // nil unless lonely lines get them
}

// RoundsOptions are the choices for [Rounds] beside the margins.
type RoundsOptions struct {
	StreamVersion int
	// Frugal saves memory and set-up at some cost in each round, which pays for each of many small blocks. It
	// changes no draw.
	Frugal bool

	fixed *[2][]fixedWord // any fixed cells, listed once by row and once by column
}

// NewRounds returns a factory for [Rounds] on the margins of a block.
func NewRounds(t *work.Task, m matrix.Margins, layout matrix.Layout, options RoundsOptions) Factory {
	streamVersion, fixed := options.StreamVersion, options.fixed
	pairings := [2]*pairing{newPairing(t, m, streamVersion), newPairing(t, m.Transposed(), streamVersion)}
	nestedness := float64(pairings[0].near+pairings[1].near) / (2 * maxNearChance)
	chosen := chooseSchedule(t, m, nestedness > 0)
	groups, extras := 0, [2]*extraTrades{}
	for side, own := range []matrix.Margins{m, m.Transposed()} {
		if streamVersion >= HardCasesStream {
			extras[side] = newExtraTrades(t, own)
		}
		only := matrix.Side(side)
		if chosen == (schedule{only, only}) && streamVersion > 1 && fixed == nil && extras[side] == nil {
			groups = countGroups(own, pairings[side])
		}
		if slices.Contains(chosen[:], matrix.Side(side)) && groups == 0 {
			pairings[side].precompute(t, own, options.Frugal)
		}
	}
	inner := layout
	if fixed == nil && tradesFasterAsLists(m) {
		inner = matrix.IndexLists
	}
	largest, presences, longerSide := m.Largest(), m.Presences(), max(len(m.Rows), len(m.Cols))
	if fixed != nil {
		largest *= 2 // the trade mask may add all of a partner's items to a line
	}
	return func(t *work.Task) Chain {
		r := &Rounds{
			schedule: chosen, nestedness: nestedness, groups: groups, largest: largest, converts: inner != layout,
			pool: work.Make[uint32](t, longerSide), pairBuffer: work.Make[kernel.Pair](t, longerSide/2),
		}
		for s, own := range []matrix.Margins{m, m.Transposed()} {
			if s == 0 || chosen[1] == matrix.Cols {
				lines := own.New(t, inner)
				r.sides[s] = side{
					lines: lines, totals: own.Rows, pairing: pairings[s], cost: len(own.Rows) * lines.RowCost(presences/len(own.Rows)),
					extraTrades: extras[s],
				}
				if extras[s] != nil {
					r.lonelyPairs = make([]kernel.Pair, lonelyPairsAtOnce)
				}
				if fixed != nil {
					r.sides[s].tradeMask = newTradeMask(t, fixed[s], lines, own.Rows)
					r.sides[s].totals = r.sides[s].tradeMask.totals
				}
			}
		}
		r.state = r.sides[matrix.Rows].lines
		r.scratch = []*matrix.Scratch{matrix.NewScratch(t, r.state, largest)}
		if r.converts {
			r.state = m.New(t, layout)
		}
		return r
	}
}

// Nestedness says how close the margins are to nested ones. It rises from 0, where no line seeks a
// partner of similar total, to 1 for perfectly nested margins.
func (r *Rounds) Nestedness() float64 { return r.nestedness }

// OnlySide reports whether every round trades the same side, and if so which.
func (r *Rounds) OnlySide() (matrix.Side, bool) { return r.schedule[0], r.schedule[0] == r.schedule[1] }

// Run implements Chain. For the schedule, its rounds are numbered from steps-1 down to 0.
func (r *Rounds) Run(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, false, stream)
}

// RunBackward implements Reversible. Its rounds are numbered from 0 up to steps-1.
func (r *Rounds) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, true, stream)
}

func (r *Rounds) run(t *work.Task, steps int, backward bool, stream *random.Stream) {
	current, planned, first := matrix.Rows, false, steps-1
	if backward {
		first = 0
	}
	rows := r.sides[matrix.Rows].lines
	if r.converts {
		r.convert(t, r.state, rows)
	}
	for step := range steps {
		if next := r.schedule[(first+step)&1]; next != current {
			r.sides[current].lines.TransposeTo(t, r.sides[next].lines)
			current = next
		}
		s := &r.sides[current]
		if r.groups > 0 {
			r.runInGroups(t, s, steps, backward, stream)
			break
		}
		if !planned {
			r.plan(s, stream)
		}
		trades := r.trades // planning the next round changes r.trades
		if s.extraTrades != nil && backward {
			r.tradeLonely(t, s, trades)
		}
		s.tradeMask.apply(t, r.pairs)
		planned = s.cost > minParallelCost && step+1 < steps
		switch {
		case s.cost <= minParallelCost:
			s.lines.TradeRound(s.totals, r.pairs, r.trades, r.scratch[0])
			t.Spend(s.cost)
		case planned:
			r.tradeInParallel(t, s, func() { r.plan(&r.sides[r.schedule[(first+step+1)&1]], stream) })
		default:
			r.tradeInParallel(t, s, func() {})
		}
		s.tradeMask.remove()
		if s.extraTrades != nil && !backward {
			r.tradeLonely(t, s, trades)
		}
	}
	if current != matrix.Rows {
		r.sides[current].lines.TransposeTo(t, rows)
	}
	if r.converts {
		r.convert(t, rows, r.state)
	}
}

// convert copies the matrix between the layout of the state and that of the rounds.
func (r *Rounds) convert(t *work.Task, from, to matrix.Matrix) {
	for i, total := range r.sides[matrix.Rows].totals {
		to.SetRow(i, from.Row(i, r.pool))
		t.Spend(r.state.RowCost(0) + 2*total)
	}
}

// plan chooses the pairs and the random stream for the next round.
func (r *Rounds) plan(s *side, stream *random.Stream) {
	choice := stream.Uint64()
	if r.pairs = s.pairing.pickStored(choice); r.pairs == nil {
		r.pairs = r.pairBuffer[:len(s.totals)/2]
		s.pairing.drawChosen(choice, r.pairs, r.pool, stream)
	}
	r.trades = random.Stream(stream.Uint64())
}

// minParallelCost is the cost, in nanoseconds, above which a round is cut into pieces. Threads can
// share the pieces, and the task can be interrupted between them.
const minParallelCost = 100_000

// tradeInParallel runs the planned round in pieces. An extra first piece calls planNext, so that
// the other threads need not wait while the next round is planned.
func (r *Rounds) tradeInParallel(t *work.Task, s *side, planNext func()) {
	r.makeWorkerScratch(t)
	if r.sparePairBuffer == nil {
		r.sparePairBuffer = work.Make[kernel.Pair](t, len(r.pairBuffer))
	}
	pairs, trades, grain := r.pairs, r.trades, work.Grain(2*s.cost/len(r.pairs))
	r.pairBuffer, r.sparePairBuffer = r.sparePairBuffer, r.pairBuffer
	t.Each(grain+len(pairs), grain, func(t *work.Task, worker, low, high int) {
		low, high = low-grain, high-grain
		if low < 0 {
			planNext()
			return
		}
		s.lines.TradeRound(s.totals, pairs[low:high], trades.Sibling(low), r.scratch[worker])
		t.Spend((high - low) * 2 * s.lines.RowCost(s.totals[pairs[low][0]]))
	})
}

func (r *Rounds) makeWorkerScratch(t *work.Task) {
	for len(r.scratch) < t.Threads() {
		r.scratch = append(r.scratch, matrix.NewScratch(t, r.sides[matrix.Rows].lines, r.largest))
	}
}
