package matrix

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
)

// cachedPresences is about the most presences that can be written in random order while their
// target stays in the cache. It affects only speed.
const cachedPresences = 1 << 17

// maxDirectPresences is about the most for which fetching ahead does better than bands, if those would get only one
// thread.
const maxDirectPresences = 1 << 22

// A transposer writes transposes into one matrix, and keeps its plan and buffers from one to the
// next. Every source must have the same margins.
type transposer interface {
	transpose(t *work.Task, from, to *Lists)
}

// TransposeTo implements Matrix.
func (l *Lists) TransposeTo(t *work.Task, target Matrix) {
	to := target.(*Lists)
	switch {
	case to.incoming != nil:
	case len(to.items) <= cachedPresences, len(to.items) <= maxDirectPresences && t.Threads() == 1:
		to.incoming = newDirectTransposer(t, l, to)
	default:
		to.incoming = newBandTransposer(t, l, to)
	}
	to.incoming.transpose(t, l, to)
}

// directTransposer appends each presence straight to its target row, as in a counting sort.
type directTransposer struct {
	// sourceRows holds the row of each presence in the source. One flat loop can then cover all the
	// rows, which avoids a mispredicted branch at the end of each.
	sourceRows   []uint32
	starts, next []uint32 // where each target row starts, and where it is written next
}

func newDirectTransposer(t *work.Task, from, to *Lists) *directTransposer {
	rows, _ := to.Dims()
	s := &directTransposer{
		sourceRows: work.Make[uint32](t, len(from.items)), starts: work.Make[uint32](t, rows),
		next: work.Make[uint32](t, rows),
	}
	for i, end := range from.starts[1:] {
		for at := from.starts[i]; at < end; at++ {
			s.sourceRows[at] = uint32(i)
		}
	}
	for j := range s.starts {
		s.starts[j] = uint32(to.starts[j])
	}
	return s
}

func (s *directTransposer) transpose(t *work.Task, from, to *Lists) {
	copy(s.next, s.starts)
	for low := 0; low < len(from.items); low += chunk {
		keys := from.items[low:min(low+chunk, len(from.items))]
		kernel.Scatter(to.items, s.next, keys, s.sourceRows[low:], len(to.items) > cachedPresences)
		t.Spend(2 * len(keys))
	}
	t.Spend(len(from.starts))
}

// ScatterTo is TransposeTo for matrices whose totals change, so it keeps no plan between calls. The
// cursors must hold where each row of the target starts, and are overwritten.
func (l *Lists) ScatterTo(t *work.Task, to *Lists, cursors []int) {
	for i := range len(l.starts) - 1 {
		row := l.Row(i, nil)
		for _, j := range row {
			to.items[cursors[j]] = uint32(i)
			cursors[j]++
		}
		t.Spend(l.RowCost(len(row)))
	}
}
