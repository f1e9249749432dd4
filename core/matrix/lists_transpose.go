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
	slotBits = 12
)

// sorter is the room for a transpose into one matrix. A large transpose takes
// two passes, each of which writes to few places at a time: presences go first
// to bands of neighbouring target rows, then within each band to their rows.
type sorter struct {
	source *Lists // the first that was transposed here

	// A small transpose knows the row of each presence in the source, which spares
	// a mispredicted branch at the end of each row.
	sourceRows   []uint32
	starts, next []uint32 // of each target row

	cursors []int // where each target row is written next
	shift   int
	bandOf  []uint16 // by target row >> shift
	bands   []int    // the first target row of each band, and the end
	banded  []presence
}

type presence struct{ target, source uint32 }

func newSorter(t *work.Task, from, to *Lists) *sorter {
	rows, _ := to.Dims()
	s := &sorter{source: from}
	if len(to.items) <= cachedPresences {
		s.sourceRows, s.starts, s.next = work.Make[uint32](t, len(from.items)), work.Make[uint32](t, rows), work.Make[uint32](t, rows)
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
	for rows>>s.shift >= 1<<slotBits {
		s.shift++
	}
	size := max(cachedPresences/2, len(to.items)/maxBands)
	s.cursors, s.bands = work.Make[int](t, rows), []int{0}
	for row := 0; row < rows; row += 1 << s.shift {
		if to.starts[row]-to.starts[s.bands[len(s.bands)-1]] >= size {
			s.bands = append(s.bands, row)
		}
		s.bandOf = append(s.bandOf, uint16(len(s.bands)-1))
	}
	s.bands = append(s.bands, rows)
	// Two matrices that are transposed into each other take turns, and can share this.
	if back := from.incoming; back != nil && back.source == to {
		s.banded = back.banded
	} else {
		s.banded = work.Make[presence](t, len(to.items))
	}
	return s
}

// TransposeTo implements Matrix.
func (l *Lists) TransposeTo(t *work.Task, target Matrix) {
	to := target.(*Lists)
	if to.incoming == nil {
		to.incoming = newSorter(t, l, to)
	}
	s := to.incoming
	if s.banded != nil {
		s.toBands(t, l)
		s.toRows(t, to)
		return
	}
	copy(s.next, s.starts)
	scatter(to.items, s.next, l.items, s.sourceRows)
	t.Spend(len(l.items) + len(l.starts))
}

// scatter appends each source row to its target row.
func scatter(items, next, targets, sources []uint32) {
	sources = sources[:len(targets)]
	for p, j := range targets {
		at := next[j]
		items[at], next[j] = sources[p], at+1
	}
}

func (s *sorter) toBands(t *work.Task, from *Lists) {
	const partPresences = 1 << 17
	parts, bands := min((len(from.items)+partPresences-1)/partPresences, 1<<12), len(s.bands)-1
	part := func(p int) (low, high int) { return p * len(from.items) / parts, (p + 1) * len(from.items) / parts }
	next := make([][]int, parts)
	t.Each(parts, 1, func(t *work.Task, _, p, _ int) {
		low, high := part(p)
		next[p] = work.Make[int](t, bands)
		s.count(next[p], from.items[low:high])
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
		t.Spend(3 * (high - low))
		for i := sort.SearchInts(from.starts, low+1) - 1; low < high; i++ {
			end := min(from.starts[i+1], high)
			s.place(next[p], from.items[low:end], uint32(i))
			low = end
		}
	})
}

// The inner loops stand alone so that the compiler keeps their values in registers.
//
//go:noinline
func (s *sorter) count(counts []int, targets []uint32) {
	bandOf, shift := s.bandOf, s.shift&31
	for _, j := range targets {
		counts[bandOf[j>>shift]]++
	}
}

//go:noinline
func (s *sorter) place(next []int, targets []uint32, source uint32) {
	bandOf, shift, banded := s.bandOf, s.shift&31, s.banded
	for _, j := range targets {
		at := &next[bandOf[j>>shift]]
		banded[*at] = presence{j, source}
		*at++
	}
}

func (s *sorter) toRows(t *work.Task, to *Lists) {
	t.Each(len(s.bands)-1, 1, func(t *work.Task, _, band, _ int) {
		first, end := s.bands[band], s.bands[band+1]
		cursors, items, banded := s.cursors, to.items, s.banded[to.starts[first]:to.starts[end]]
		copy(cursors[first:end], to.starts[first:])
		for _, p := range banded {
			at := cursors[p.target]
			items[at], cursors[p.target] = p.source, at+1
		}
		t.Spend(2 * len(banded))
	})
}
