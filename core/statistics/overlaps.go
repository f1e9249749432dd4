package statistics

import (
	"sort"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// meetings finds, for each line of one side, the later lines that share an item
// with it. Packed lines are compared word by word; sparse ones are reached
// through their items, which costs the sum of the other side's squared totals.
type meetings struct {
	side          matrix.Side
	byWords       bool
	counts        []uint32
	later, shared []uint32
	line, cross   []uint32
}

// meetingCost estimates the nanoseconds for one side, and says which route that is.
func meetingCost(t *work.Task, view *matrix.View, side matrix.Side) (cost float64, byWords bool) {
	m := view.Margins(t)
	lines, others := float64(len(m.Totals(side))), m.Totals(side.Other())
	for _, total := range others {
		cost += float64(total * total)
	}
	if view.Layout() == matrix.IndexLists {
		return cost, false
	}
	cost = float64(2*cost) + float64(float64(m.Presences())*lines/64)
	wordCost := lines * lines / 2 * float64(8+kernel.Words(len(others))) / 4
	return min(cost, wordCost), wordCost <= cost
}

// newMeetings chooses the route for matrices like the one in view. Both give the same counts.
func newMeetings(t *work.Task, view *matrix.View, side matrix.Side) *meetings {
	lines := view.Shape()[side]
	_, byWords := meetingCost(t, view, side)
	return &meetings{
		side: side, byWords: byWords, counts: work.Make[uint32](t, lines),
		later: work.Make[uint32](t, lines+1), shared: work.Make[uint32](t, lines),
		line: work.Make[uint32](t, view.Shape()[side.Other()]), cross: work.Make[uint32](t, lines),
	}
}

// of returns the later lines that meet line i, and the items that each shares with it.
func (m *meetings) of(t *work.Task, view *matrix.View, i int) (later, shared []uint32) {
	lines, found := view.Lines(t, m.side), 0
	if m.byWords {
		packed, counts := lines.(*matrix.Bits), m.counts[i+1:]
		kernel.Overlaps(counts, packed.Words(i, i+1), packed.Words(i+1, len(m.counts)))
		for n, count := range counts {
			m.later[found], m.shared[found] = uint32(i+1+n), count
			found += int(-count >> 31)
		}
		t.Spend(len(counts) * lines.RowCost(0))
		return m.later[:found], m.shared[:found]
	}
	others := view.Lines(t, m.side.Other())
	for _, item := range lines.Row(i, m.line) {
		holders := others.Row(int(item), m.cross)
		t.Spend(others.RowCost(len(holders)))
		for _, j := range holders[sort.Search(len(holders), func(n int) bool { return int(holders[n]) > i }):] {
			m.later[found] = j
			found += int((m.counts[j] - 1) >> 31)
			m.counts[j]++
		}
	}
	for n, j := range m.later[:found] {
		m.shared[n], m.counts[j] = m.counts[j], 0
	}
	t.Spend(lines.RowCost(0))
	return m.later[:found], m.shared[:found]
}

// pairSums are the sums over the pairs of one side that several statistics need.
type pairSums struct {
	checkerboards float64
	meeting       int     // pairs that share an item
	nestedness    float64 // over pairs of unequal totals, the poorer's share that the richer has
}

// pairSummer sums in integers as far as it can, so that the route cannot change a digit.
type pairSummer struct {
	*meetings
	contained []int // by line: its items that richer lines have
}

func (p *pairSummer) sum(t *work.Task, view *matrix.View) pairSums {
	var sums pairSums
	totals, laterTotal := view.Totals(t, p.side), view.Presences()
	for i, total := range totals {
		later, shared := p.of(t, view, i)
		// Each pair has (Ri - S)(Rj - S) checkerboards, which is RiRj unless it meets.
		laterTotal -= total
		units, contained := total*laterTotal, p.contained[i]
		for n, j := range later {
			s, other := int(shared[n]), totals[j]
			units -= s * (total + other - s)
			contained += s & ((total - other) >> 63)
			p.contained[j] += s & ((other - total) >> 63)
		}
		p.contained[i] = 0
		sums.checkerboards += float64(units)
		sums.meeting += len(later)
		sums.nestedness += float64(contained) / float64(max(total, 1))
	}
	return sums
}
