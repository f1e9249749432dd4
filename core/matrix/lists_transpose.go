package matrix

import (
	"sort"

	"baberuth/core/work"
)

const (
	// cachedPresences is the most that can be scattered at random without leaving the cache.
	cachedPresences = 1 << 17
	// maxBands bounds the places that the first pass writes to at once.
	maxBands = 1 << 10
	// slotBits sizes the slots that look up a column's band.
	slotBits = 14
)

// sorter is the room for a transpose into one matrix. A large transpose takes
// two passes, each of which writes to few places at a time: presences go first
// to bands of neighbouring target rows, then within each band to their rows.
type sorter struct {
	cursors []int // where each target row is written next
	// sourceRows holds the row of each presence in a small source, which spares a
	// mispredicted branch at the end of each row.
	sourceRows []uint32

	shift  int
	bandOf []uint16 // by target row >> shift
	bands  []int    // the first target row of each band, and the end
	// banded holds the target row of each presence in band order. The target's
	// own items hold the source rows meanwhile.
	banded []uint32
	spare  [][]uint32 // a band's source rows, for each worker
}

func newSorter(t *work.Task, from, to *Lists) *sorter {
	rows, _ := to.Dims()
	s := &sorter{cursors: work.Make[int](t, rows)}
	if len(to.items) <= cachedPresences {
		s.sourceRows = work.Make[uint32](t, len(from.items))
		for i, end := range from.starts[1:] {
			for at := from.starts[i]; at < end; at++ {
				s.sourceRows[at] = uint32(i)
			}
		}
		return s
	}
	for rows>>s.shift >= 1<<slotBits {
		s.shift++
	}
	size := max(cachedPresences/4, len(to.items)/maxBands)
	s.bands = []int{0}
	for row := 0; row < rows; row += 1 << s.shift {
		if to.starts[row]-to.starts[s.bands[len(s.bands)-1]] >= size {
			s.bands = append(s.bands, row)
		}
		s.bandOf = append(s.bandOf, uint16(len(s.bands)-1))
	}
	s.bands = append(s.bands, rows)
	s.banded = work.Make[uint32](t, len(to.items))
	return s
}

// TransposeTo implements Matrix.
func (l *Lists) TransposeTo(t *work.Task, target Matrix) {
	to := target.(*Lists)
	if to.incoming == nil {
		to.incoming = newSorter(t, l, to)
	}
	s := to.incoming
	copy(s.cursors, to.starts)
	if s.banded != nil {
		s.toBands(t, l, to)
		s.toRows(t, to)
		return
	}
	s.scatter(to.items, l.items, s.sourceRows)
	t.Spend(len(l.items) + len(l.starts))
}

// scatter appends each source row to its target row.
func (s *sorter) scatter(items, targets, sources []uint32) {
	cursors, sources := s.cursors, sources[:len(targets)]
	for p, j := range targets {
		at := cursors[j]
		items[at], cursors[j] = sources[p], at+1
	}
}

func (s *sorter) toBands(t *work.Task, from, to *Lists) {
	const partPresences = 1 << 19
	parts, bands := (len(from.items)+partPresences-1)/partPresences, len(s.bands)-1
	part := func(p int) (low, high int) { return p * len(from.items) / parts, (p + 1) * len(from.items) / parts }
	bandOf, shift := s.bandOf, s.shift&31
	next := make([][]int, parts)
	t.Each(parts, 1, func(t *work.Task, _, p, _ int) {
		low, high := part(p)
		counts := work.Make[int](t, bands)
		for _, j := range from.items[low:high] {
			counts[bandOf[j>>shift]]++
		}
		next[p] = counts
		t.Spend(high - low)
	})
	placed := 0
	for band := range bands {
		for p := range parts {
			placed, next[p][band] = placed+next[p][band], placed
		}
	}
	t.Each(parts, 1, func(t *work.Task, _, p, _ int) {
		low, high := part(p)
		cursors, targets, sources := next[p], s.banded, to.items
		for i := sort.SearchInts(from.starts, low+1) - 1; low < high; i++ {
			end := min(from.starts[i+1], high)
			for _, j := range from.items[low:end] {
				cursor := &cursors[bandOf[j>>shift]]
				targets[*cursor], sources[*cursor] = j, uint32(i)
				*cursor++
			}
			low = end
		}
		t.Spend(partPresences)
	})
}

func (s *sorter) toRows(t *work.Task, to *Lists) {
	for len(s.spare) < t.Threads() {
		s.spare = append(s.spare, nil)
	}
	t.Each(len(s.bands)-1, 1, func(t *work.Task, worker, band, _ int) {
		low, high := to.starts[s.bands[band]], to.starts[s.bands[band+1]]
		if len(s.spare[worker]) < high-low {
			s.spare[worker] = work.Make[uint32](t, high-low)
		}
		copy(s.spare[worker], to.items[low:high])
		s.scatter(to.items, s.banded[low:high], s.spare[worker])
		t.Spend(2 * (high - low))
	})
}
