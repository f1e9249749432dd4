package direct

import (
	"math"
	"math/bits"
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// link is a cell of a web. Links sort by row and then by column.
type link uint64

func linkOf(row, column uint32) link { return link(row)<<32 | link(column) }
func (l link) row() uint32           { return uint32(l >> 32) }
func (l link) column() uint32        { return uint32(l) }

// linker takes the second step of "vazquez". It draws cells by weight, and rejects those that are links already.
//
// The links soon hold most of the weight, and in an uneven web nearly all. So once the rejections have cost about
// as much as it takes to list the cells that are still free, it does that, and draws from those alone. They are
// listed as runs within a row, which are no more than the links and the rows together. That adds no bias,
// because rejected draws say nothing about the next link.
type linker struct {
	links []link
	known linkSet
	runs  []run
	// ends has the sum of the weights of each run and those before it. They are floats, held as their
	// bits, which have the same order.
	ends []int
}

// run is the cells of a row from the column low up to but not including high.
type run struct{ row, low, high uint32 }

// complete returns the web's number of links, which include the given ones.
func (l *linker) complete(t *work.Task, stream *random.Stream, w *web, given []link) []link {
	l.links = append(work.Resize(t, l.links, w.links)[:0], given...)
	l.known.reset(t, w.links)
	for _, old := range given {
		l.known.add(old)
	}
	starts := w.sides[matrix.Cols].starts
	for leftOut := []link(nil); len(l.links) < w.links; leftOut = l.links {
		slices.Sort(leftOut)
		weight := l.listRuns(t, w, leftOut)
		// The number of rejections is part of the random stream.
		for patience := w.links + len(w.sides[matrix.Rows].lines); patience > 0 && len(l.links) < w.links; {
			r := l.runs[countAtMost(l.ends, int(math.Float64bits(stream.Float64()*weight)))]
			individual := starts[r.low] + stream.Below(starts[r.high]-starts[r.low])
			drawn := linkOf(r.row, r.low+uint32(countAtMost(starts[r.low+1:r.high+1], individual)))
			if l.known.add(drawn) {
				l.links = append(l.links, drawn)
			} else {
				patience--
			}
			t.Spend(40)
		}
	}
	return l.links
}

// listRuns lists all the cells but for some, which must be sorted, and returns their weight.
func (l *linker) listRuns(t *work.Task, w *web, leftOut []link) (weight float64) {
	rows, starts := w.sides[matrix.Rows].sums, w.sides[matrix.Cols].starts
	most := len(rows) + len(leftOut)
	l.runs, l.ends = work.Resize(t, l.runs, most)[:0], work.Resize(t, l.ends, most)[:0]
	add := func(r run) {
		if r.low < r.high {
			weight += float64(rows[r.row] * float64(starts[r.high]-starts[r.low]))
			l.runs, l.ends = append(l.runs, r), append(l.ends, int(math.Float64bits(weight)))
		}
		t.Spend(60) // with the sorting
	}
	for row := range uint32(len(rows)) {
		low := uint32(0)
		for ; len(leftOut) > 0 && leftOut[0].row() == row; leftOut = leftOut[1:] {
			add(run{row, low, leftOut[0].column()})
			low = leftOut[0].column() + 1
		}
		add(run{row, low, uint32(len(starts) - 1)})
	}
	return weight
}

// linkSet is a hash table with open addressing. Unlike a map, it can claim its memory, and is as quick to empty
// for a small stratum after a large one.
type linkSet struct {
	slots []link // each holds a link plus 1, or 0 if it is free
	shift int    // takes a hash to a slot
}

// reset empties the set, and makes room for that many links.
func (s *linkSet) reset(t *work.Task, links int) {
	size := bits.Len(uint(2 * links))
	s.slots, s.shift = work.Resize(t, s.slots, 1<<size), 64-size
	clear(s.slots)
}

// add reports whether the link is new.
func (s *linkSet) add(l link) bool {
	slot := int(uint64(l) * random.Increment >> s.shift)
	for ; s.slots[slot] != 0; slot = (slot + 1) & (len(s.slots) - 1) {
		if s.slots[slot] == l+1 {
			return false
		}
	}
	s.slots[slot] = l + 1
	return true
}
