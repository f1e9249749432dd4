package matrix

import (
	"math/bits"

	"baberuth/core/work"
)

const (
	// Parts and bands hold about piecePresences, unless that makes too many of them.
	piecePresences     = cachedPresences / 2
	maxParts, maxBands = 1 << 12, 1 << 10
	// slotBits sizes the slots that look up a target row's band.
	slotBits = 12
)

// bandSorter transposes a large matrix in two passes, each of which scatters only
// within a piece that fits the cache. Each part of the source is first sorted by
// band of neighbouring target rows. Each band then collects its share of every part.
type bandSorter struct {
	source *Lists // the first that was transposed here
	parts  []part
	bands  []int // the first target row of each band, and the end
	shift  int
	bandOf []uint16 // by target row >> shift
	// A sorted presence keeps the low targetBits of its target row, which tell it
	// from the others of its band, and above them its source row within the part.
	sorted     []uint32
	targetBits int
	cursors    []int // where each target row is written next
}

// part is a run of the source's presences.
type part struct {
	low, high int
	firstRow  int
	ends      []uint32 // of each band, from low
}

func newBandSorter(t *work.Task, from, to *Lists) *bandSorter {
	s := &bandSorter{source: from, cursors: work.Make[int](t, len(to.starts)-1)}
	s.cutBands(to)
	s.cutParts(t, from)
	// Two matrices that are transposed into each other take turns, and can share this.
	if back, ok := from.incoming.(*bandSorter); ok && back.source == to {
		s.sorted = back.sorted
	} else {
		s.sorted = work.Make[uint32](t, len(to.items))
	}
	return s
}

func (s *bandSorter) cutBands(to *Lists) {
	rows, size := len(to.starts)-1, max(piecePresences, len(to.items)/maxBands)
	s.shift, s.bands = max(0, bits.Len(uint(rows))-slotBits), []int{0}
	for row := 0; row < rows; row += 1 << s.shift {
		// Few rows to a band leave more bits for those of a part.
		if first := s.bands[len(s.bands)-1]; to.starts[row]-to.starts[first] >= size || row-first >= max(size, rows/maxBands) {
			s.bands = append(s.bands, row)
		}
		s.bandOf = append(s.bandOf, uint16(len(s.bands)-1))
	}
	s.bands = append(s.bands, rows)
	for band, end := range s.bands[1:] {
		s.targetBits = max(s.targetBits, bits.Len(uint(end-s.bands[band]-1)))
	}
}

func (s *bandSorter) cutParts(t *work.Task, from *Lists) {
	rows, size := len(from.starts)-1, max(piecePresences, len(from.items)/maxParts)
	for low, row := 0, 0; low < len(from.items); {
		for from.starts[row+1] <= low {
			row++
		}
		high := min(low+size, from.starts[min(row+1<<(32-s.targetBits), rows)])
		s.parts = append(s.parts, part{low, high, row, work.Make[uint32](t, len(s.bands)-1)})
		t.Spend(high - low)
		low = high
	}
}

func (s *bandSorter) transpose(t *work.Task, from, to *Lists) {
	t.Each(len(s.parts), 1, func(t *work.Task, _, p, _ int) {
		s.sortPart(s.parts[p], from)
		t.Spend(3 * (s.parts[p].high - s.parts[p].low))
	})
	t.Each(len(s.bands)-1, 1, func(t *work.Task, _, band, _ int) {
		first, end := s.bands[band], s.bands[band+1]
		copy(s.cursors[first:end], to.starts[first:])
		// Clearing brings the band into the cache in order, which is far faster than at random.
		clear(to.items[to.starts[first]:to.starts[end]])
		for _, p := range s.parts {
			share := s.sorted[p.low:][:p.ends[band]]
			if band > 0 {
				share = share[p.ends[band-1]:]
			}
			s.collect(to.items, share, uint32(first), uint32(p.firstRow))
			t.Spend(2 * len(share))
		}
	})
}

func (s *bandSorter) sortPart(p part, from *Lists) {
	next, sorted := p.ends, s.sorted[p.low:p.high]
	clear(next)
	s.count(next, from.items[p.low:p.high])
	placed := uint32(0)
	for band, count := range next {
		next[band], placed = placed, placed+count
	}
	clear(sorted)
	for row, low := p.firstRow, p.low; low < p.high; row++ {
		end := min(from.starts[row+1], p.high)
		s.place(sorted, next, from.items[low:end], uint32(row-p.firstRow)<<s.targetBits)
		low = end
	}
}

// The inner loops stand alone so that the compiler keeps their values in registers.
//
//go:noinline
func (s *bandSorter) count(counts, targets []uint32) {
	bandOf, shift := s.bandOf, s.shift&31
	for _, j := range targets {
		counts[bandOf[j>>shift]]++
	}
}

//go:noinline
func (s *bandSorter) place(sorted, next, targets []uint32, source uint32) {
	bandOf, shift, mask := s.bandOf, s.shift&31, uint32(1)<<s.targetBits-1
	for _, j := range targets {
		band := bandOf[j>>shift]
		at := next[band]
		sorted[at], next[band] = source|j&mask, at+1
	}
}

//go:noinline
func (s *bandSorter) collect(items, share []uint32, firstTarget, firstSource uint32) {
	cursors, shift, mask := s.cursors[firstTarget:], s.targetBits&31, uint32(1)<<s.targetBits-1
	for _, presence := range share {
		j := (presence - firstTarget) & mask
		at := cursors[j]
		items[at], cursors[j] = firstSource+presence>>shift, at+1
	}
}
