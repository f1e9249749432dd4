package matrix

import "baberuth/core/work"

// cachedPresences is the most that can be scattered at random without leaving the cache.
const cachedPresences = 1 << 17

// A sorter is the room for transposes into one matrix.
type sorter interface {
	transpose(t *work.Task, from, to *Lists)
}

// TransposeTo implements Matrix.
func (l *Lists) TransposeTo(t *work.Task, target Matrix) {
	to := target.(*Lists)
	switch {
	case to.incoming != nil:
	case len(to.items) <= cachedPresences:
		to.incoming = newDirectSorter(t, l, to)
	default:
		to.incoming = newBandSorter(t, l, to)
	}
	to.incoming.transpose(t, l, to)
}

// directSorter appends each presence straight to its target row.
type directSorter struct {
	// sourceRows holds the row of each presence in the source, which spares a
	// mispredicted branch at the end of each row.
	sourceRows   []uint32
	starts, next []uint32 // of each target row
}

func newDirectSorter(t *work.Task, from, to *Lists) *directSorter {
	rows, _ := to.Dims()
	s := &directSorter{work.Make[uint32](t, len(from.items)), work.Make[uint32](t, rows), work.Make[uint32](t, rows)}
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

func (s *directSorter) transpose(t *work.Task, from, to *Lists) {
	copy(s.next, s.starts)
	items, next, sources := to.items, s.next, s.sourceRows[:len(from.items)]
	for p, j := range from.items {
		at := next[j]
		items[at], next[j] = sources[p], at+1
	}
	t.Spend(len(from.items) + len(from.starts))
}

// ScatterTo is a transpose that keeps nothing, for totals that change. It moves the cursors,
// which hold where each target row starts.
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
