package statistics

import (
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// meetings counts the items that each line of one side shares with the later lines. Packed
// lines are compared word by word. Sparse ones are reached through their items, which costs
// the sum of the other side's squared totals.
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
		cost += float64(total*total + 10*total)
	}
	if view.Layout() == matrix.IndexLists {
		return cost, false
	}
	cost = float64(2*cost) + float64(float64(m.Presences())*lines/64)
	wordCost := lines * lines / 2 * float64(6+kernel.Words(len(others))) / 4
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

// withAll returns the items that line i shares with each later line.
func (m *meetings) withAll(t *work.Task, view *matrix.View, i int) []uint32 {
	shared := m.shared[i+1:]
	if m.byWords {
		packed := view.Lines(t, m.side).(*matrix.Bits)
		kernel.Overlaps(shared, packed.Words(i, i+1), packed.Words(i+1, len(m.shared)))
		t.Spend(len(shared) * packed.RowCost(0))
		return shared
	}
	m.countThroughItems(t, view, i)
	t.Spend(copy(shared, m.counts[i+1:]))
	clear(m.counts[i+1:])
	return shared
}

// of returns the later lines that meet line i, and the items that each shares with it.
func (m *meetings) of(t *work.Task, view *matrix.View, i int) (later, shared []uint32) {
	if m.byWords {
		found := 0
		for n, count := range m.withAll(t, view, i) {
			m.later[found], m.shared[found] = uint32(i+1+n), count
			found += int(-count >> 31) // 1 unless the count is 0
		}
		return m.later[:found], m.shared[:found]
	}
	later = m.countThroughItems(t, view, i)
	for n, j := range later {
		m.shared[n], m.counts[j] = m.counts[j], 0
	}
	return later, m.shared[:len(later)]
}

// countThroughItems adds to the counts of the later lines that meet line i, and returns those lines.
func (m *meetings) countThroughItems(t *work.Task, view *matrix.View, i int) []uint32 {
	lines, others := view.Lines(t, m.side), view.Lines(t, m.side.Other())
	later, counts, found := m.later, m.counts, 0
	for _, item := range lines.Row(i, m.line) {
		holders := others.Row(int(item), m.cross)
		t.Spend(others.RowCost(len(holders)))
		own, _ := slices.BinarySearch(holders, uint32(i))
		for _, j := range holders[own+1:] {
			later[found] = j
			found += int((counts[j] - 1) >> 31) // 1 at the first meeting
			counts[j]++
		}
	}
	t.Spend(lines.RowCost(0))
	return later[:found]
}
