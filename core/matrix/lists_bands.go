package matrix

import (
	"math/bits"

	"baberuth/core/base/work"
)

const (
	// Parts and bands each hold about piecePresences presences, so that they fit in the cache. They
	// are made larger if there would otherwise be more than about maxParts or maxBands.
	piecePresences     = cachedPresences / 2
	maxParts, maxBands = 1 << 12, 1 << 10
	// slotBits limits the table that gives a target row's band to 2^slotBits entries. Each entry
	// covers a run of neighbouring rows, and bands start only where such runs do.
	slotBits = 12
)

// bandTransposer transposes a large matrix in two passes, so that writes in random order always
// stay within a range that fits in the cache.
//
// The source's presences are divided into consecutive parts, and the target's rows into consecutive
// bands. The first pass sorts each part by band. In the second, each band collects its presences
// from every part in turn, which leaves each target row in ascending order. Both passes run in
// parallel.
type bandTransposer struct {
	source *Lists // the matrix that this was set up with
	parts  []part
	bands  []int // the first target row of each band, and then the number of rows
	shift  int
	bandOf []uint16 // the band of target row j is bandOf[j>>shift]
	// sorted is the result of the first pass, with 32 bits for each presence. The low targetBits
	// are those of its target row, which is enough to identify the row within its band. The rest
	// are its source row, counted from the first row of its part.
	sorted     []uint32
	targetBits int
	cursors    []int // where each target row is written next
}

// part is a range of the source's presences. It may start and end within a row.
type part struct {
	low, high int      // it is items[low:high]
	firstRow  int      // the row of items[low]
	ends      []uint32 // where each band ends in the sorted part, counted from low
}

func newBandTransposer(t *work.Task, from, to *Lists) *bandTransposer {
	s := &bandTransposer{source: from, cursors: work.Make[int](t, len(to.starts)-1)}
	s.cutBands(to)
	s.cutParts(t, from)
	// Two matrices that are transposed into each other take turns, so they can share one buffer.
	if back, ok := from.incoming.(*bandTransposer); ok && back.source == to {
		s.sorted = back.sorted
	} else {
		s.sorted = work.Make[uint32](t, len(to.items))
	}
	return s
}

func (s *bandTransposer) cutBands(to *Lists) {
	rows, size := len(to.starts)-1, max(piecePresences, len(to.items)/maxBands)
	s.shift, s.bands = max(0, bits.Len(uint(rows))-slotBits), []int{0}
	for row := 0; row < rows; row += 1 << s.shift {
		// Limit a band's rows as well as its presences. That keeps targetBits small, and leaves
		// more bits for the source row.
		first := s.bands[len(s.bands)-1]
		if to.starts[row]-to.starts[first] >= size || row-first >= max(size, rows/maxBands) {
			s.bands = append(s.bands, row)
		}
		s.bandOf = append(s.bandOf, uint16(len(s.bands)-1))
	}
	s.bands = append(s.bands, rows)
	for band, end := range s.bands[1:] {
		s.targetBits = max(s.targetBits, bits.Len(uint(end-s.bands[band]-1)))
	}
}

func (s *bandTransposer) cutParts(t *work.Task, from *Lists) {
	rows, size := len(from.starts)-1, max(piecePresences, len(from.items)/maxParts)
	for low, row := 0, 0; low < len(from.items); {
		for from.starts[row+1] <= low {
			row++
		}
		// End the part early if its source rows would not fit in the bits above targetBits.
		high := min(low+size, from.starts[min(row+1<<(32-s.targetBits), rows)])
		s.parts = append(s.parts, part{low: low, high: high, firstRow: row, ends: work.Make[uint32](t, len(s.bands)-1)})
		t.Spend(high - low)
		low = high
	}
}

func (s *bandTransposer) transpose(t *work.Task, from, to *Lists) {
	t.Each(len(s.parts), 1, func(t *work.Task, _, p, _ int) {
		s.sortPart(s.parts[p], from)
		t.Spend(3 * (s.parts[p].high - s.parts[p].low))
	})
	t.Each(len(s.bands)-1, 1, func(t *work.Task, _, band, _ int) {
		first, end := s.bands[band], s.bands[band+1]
		copy(s.cursors[first:end], to.starts[first:])
		// Clearing the band loads it into the cache sequentially, which is far faster than letting
		// the random writes load it.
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

// sortPart is the first pass for one part: a counting sort by band. It sets p.ends.
func (s *bandTransposer) sortPart(p part, from *Lists) {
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

// count adds up the presences in each band. This loop and the next two are kept from being inlined,
// so that the compiler keeps their values in registers.
//
//go:noinline
func (s *bandTransposer) count(counts, targets []uint32) {
	bandOf, shift := s.bandOf, s.shift&31
	for _, j := range targets {
		counts[bandOf[j>>shift]]++
	}
}

// place sorts the presences of one source row into their bands.
//
//go:noinline
func (s *bandTransposer) place(sorted, next, targets []uint32, source uint32) {
	bandOf, shift, mask := s.bandOf, s.shift&31, uint32(1)<<s.targetBits-1
	for _, j := range targets {
		band := bandOf[j>>shift]
		at := next[band]
		sorted[at], next[band] = source|j&mask, at+1
	}
}

// collect appends one part's share of a band to the target's rows.
//
//go:noinline
func (s *bandTransposer) collect(items, share []uint32, firstTarget, firstSource uint32) {
	cursors, shift, mask := s.cursors[firstTarget:], s.targetBits&31, uint32(1)<<s.targetBits-1
	for _, presence := range share {
		j := (presence - firstTarget) & mask
		at := cursors[j]
		items[at], cursors[j] = firstSource+presence>>shift, at+1
	}
}
