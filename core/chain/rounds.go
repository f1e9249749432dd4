package chain

import (
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// LatestStream numbers the way that rounds choose their pairs. Stream 1, which
// saved samplers may need, pairs no rich lines by rank and forms no groups.
const LatestStream = 2

// Rounds is the chain whose step trades all rows, or all columns, in pairs.
//
// Pairs are chosen without looking at the cells, and each trade is symmetric,
// so each round is symmetric. The time reversal of a run is therefore the same
// rounds in the opposite order.
type Rounds struct {
	place
	schedule  schedule
	tightness float64
	sides     [2]side
	scratch   []*matrix.Scratch // for each worker
	largest   int
	groups    int      // see countGroups
	members   []uint32 // the lines, group after group

	// The round to come, and what it was drawn with.
	pairs           []kernel.Pair
	trades          random.Stream
	pool            []uint32
	room, otherRoom []kernel.Pair
}

type side struct {
	lines   matrix.Matrix
	totals  []int
	pairing *pairing
	cost    int     // of a round
	lender  *lender // nil unless cells are fixed
}

// NewRounds returns the rule for rounds on the margins of a block.
func NewRounds(t *work.Task, m matrix.Margins, layout matrix.Layout, streamVersion int) Rule {
	return newRounds(t, m, layout, streamVersion, nil)
}

// newRounds takes the fixed cells by the lines of each side, or nil.
func newRounds(t *work.Task, m matrix.Margins, layout matrix.Layout, streamVersion int, fixed *[2][]fixedWord) Rule {
	pairings := [2]*pairing{newPairing(t, m, streamVersion), newPairing(t, m.Transposed(), streamVersion)}
	tightness := float64(pairings[0].near+pairings[1].near) / (2 * mostNear)
	chosen := chooseSchedule(t, m, tightness > 0)
	groups := 0
	for side, own := range []matrix.Margins{m, m.Transposed()} {
		if only := matrix.Side(side); chosen == (schedule{only, only}) && streamVersion > 1 && fixed == nil {
			groups = countGroups(own, pairings[side])
		}
		if slices.Contains(chosen[:], matrix.Side(side)) && groups == 0 {
			pairings[side].layStock(t, own)
		}
	}
	largest, presences, most := m.Largest(), m.Presences(), max(len(m.Rows), len(m.Cols))
	if fixed != nil {
		largest *= 2 // a line may be lent all that its partner has
	}
	return func(t *work.Task) Chain {
		r := &Rounds{schedule: chosen, tightness: tightness, groups: groups, pool: work.Make[uint32](t, most), room: work.Make[kernel.Pair](t, most/2), largest: largest}
		for s, own := range []matrix.Margins{m, m.Transposed()} {
			if s == 0 || chosen[1] == matrix.Cols {
				lines := own.New(t, layout)
				r.sides[s] = side{lines, own.Rows, pairings[s], len(own.Rows) * lines.RowCost(presences/len(own.Rows)), nil}
				if fixed != nil {
					r.sides[s].lender = newLender(t, fixed[s], lines, own.Rows)
					r.sides[s].totals = r.sides[s].lender.totals
				}
			}
		}
		r.state = r.sides[matrix.Rows].lines
		r.scratch = []*matrix.Scratch{matrix.NewScratch(t, r.state, largest)}
		return r
	}
}

// Tightness rises from 0, where partners are uniform, to 1 for nested margins.
func (r *Rounds) Tightness() float64 { return r.tightness }

// OnlySide returns the side of every round, if the sides do not take turns.
func (r *Rounds) OnlySide() (matrix.Side, bool) { return r.schedule[0], r.schedule[0] == r.schedule[1] }

// Run implements Chain. It counts the rounds down to 0.
func (r *Rounds) Run(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, false, stream)
}

// RunBackward implements Reversible.
func (r *Rounds) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	r.run(t, steps, true, stream)
}

func (r *Rounds) run(t *work.Task, steps int, backward bool, stream *random.Stream) {
	current, planned, first := matrix.Rows, false, steps-1
	if backward {
		first = 0
	}
	for step := range steps {
		if next := r.schedule[(first+step)&1]; next != current {
			r.sides[current].lines.TransposeTo(t, r.sides[next].lines)
			current = next
		}
		s := &r.sides[current]
		if r.groups > 0 {
			r.runSpells(t, s, steps, backward, stream)
			break
		}
		if !planned {
			r.plan(s, stream)
		}
		s.lender.lend(t, r.pairs)
		switch planned = s.cost > sharedCost && step+1 < steps; {
		case s.cost <= sharedCost:
			s.lines.TradeRound(s.totals, r.pairs, r.trades, r.scratch[0])
			t.Spend(s.cost)
		case planned:
			r.share(t, s, func() { r.plan(&r.sides[r.schedule[(first+step+1)&1]], stream) })
		default:
			r.share(t, s, func() {})
		}
		s.lender.takeBack()
	}
	if current != matrix.Rows {
		r.sides[current].lines.TransposeTo(t, r.state)
	}
}

// plan sets the pairs and the stream of a round.
func (r *Rounds) plan(s *side, stream *random.Stream) {
	if r.pairs = s.pairing.stocked(stream.Uint64()); r.pairs == nil {
		r.pairs = r.room[:len(s.totals)/2]
		s.pairing.draw(r.pairs, r.pool, stream)
	}
	r.trades = random.Stream(stream.Uint64())
}

// sharedCost is the work, in nanoseconds, above which a round is cut into pieces
// that threads can share and an interrupt can come between.
const sharedCost = 100_000

// share runs the planned round. One of its pieces plans the next, so that no thread waits for that.
func (r *Rounds) share(t *work.Task, s *side, planNext func()) {
	r.equipWorkers(t)
	if r.otherRoom == nil {
		r.otherRoom = work.Make[kernel.Pair](t, len(r.room))
	}
	pairs, trades, grain := r.pairs, r.trades, work.Grain(2*s.cost/len(r.pairs))
	r.room, r.otherRoom = r.otherRoom, r.room
	t.Each(grain+len(pairs), grain, func(t *work.Task, worker, low, high int) {
		if low, high = low-grain, high-grain; low < 0 {
			planNext()
			return
		}
		s.lines.TradeRound(s.totals, pairs[low:high], trades.Sibling(low), r.scratch[worker])
		t.Spend((high - low) * 2 * s.lines.RowCost(s.totals[pairs[low][0]]))
	})
}

func (r *Rounds) equipWorkers(t *work.Task) {
	for len(r.scratch) < t.Threads() {
		r.scratch = append(r.scratch, matrix.NewScratch(t, r.state, r.largest))
	}
}
