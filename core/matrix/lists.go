package matrix

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// Lists stores the columns present in each row in ascending order, row after row. This is the
// compressed sparse row format, without values.
type Lists struct {
	cols   int
	starts []int    // row i is items[starts[i]:starts[i+1]]
	items  []uint32 // its capacity includes the spare item that kernel.TradeLists needs
	// incoming makes the transposes into this matrix. The first of them sets it up.
	incoming transposer
}

// NewLists returns a matrix with these row totals. Its contents are undefined until every row is
// set.
func NewLists(t *work.Task, totals []int, cols int) *Lists {
	starts := work.Make[int](t, len(totals)+1)
	for i, total := range totals {
		starts[i+1] = starts[i] + total
	}
	return &Lists{cols: cols, starts: starts, items: work.Make[uint32](t, starts[len(totals)]+1)[:starts[len(totals)]]}
}

// resize gives the rows new totals, after which every row must be set again. The matrix can then no
// longer be the source or target of TransposeTo, whose transposer was set up for the old totals.
// ScatterTo still works.
func (l *Lists) resize(t *work.Task, totals []int) {
	for i, total := range totals {
		l.starts[i+1] = l.starts[i] + total
	}
	presences := l.starts[len(totals)]
	l.items = work.Resize(t, l.items, presences+1)[:presences]
}

func (l *Lists) countColumns(t *work.Task, totals []int) {
	clear(totals)
	for some := range slices.Chunk(l.items, chunk) {
		for _, j := range some {
			totals[j]++
		}
		t.Spend(2 * len(some))
	}
}

// Dims implements Matrix.
func (l *Lists) Dims() (rows, cols int) { return len(l.starts) - 1, l.cols }

// Row implements Matrix. It returns a slice of the matrix's own storage, and needs no buffer.
func (l *Lists) Row(i int, _ []uint32) []uint32 { return l.items[l.starts[i]:l.starts[i+1]] }

// Items returns the columns of every row, row after row.
func (l *Lists) Items() []uint32 { return l.items }

// Start returns how many presences come before row i.
func (l *Lists) Start(i int) int { return l.starts[i] }

// SetRow implements Matrix.
func (l *Lists) SetRow(i int, cols []uint32) { copy(l.Row(i, nil), cols) }

// SetUnsortedRow implements Matrix.
func (l *Lists) SetUnsortedRow(i int, cols []uint32) {
	l.SetRow(i, cols)
	slices.Sort(l.Row(i, nil))
}

// Has implements Matrix.
func (l *Lists) Has(i, j int) bool {
	_, found := slices.BinarySearch(l.Row(i, nil), uint32(j))
	return found
}

// Move implements Matrix.
func (l *Lists) Move(i, from, to int) {
	row := l.Row(i, nil)
	hole, _ := slices.BinarySearch(row, uint32(from))
	place, _ := slices.BinarySearch(row, uint32(to))
	if place > hole {
		place--
		copy(row[hole:place], row[hole+1:])
	} else {
		copy(row[place+1:hole+1], row[place:])
	}
	row[place] = uint32(to)
}

// Trade implements Matrix.
func (l *Lists) Trade(pairs []kernel.Pair, stream random.Stream, scratch *Scratch) {
	kernel.TradeLists(l.items[:cap(l.items)], l.starts, pairs, stream, scratch.pool, scratch.deals)
}

// TradeRound implements Matrix.
func (l *Lists) TradeRound(_ []int, pairs []kernel.Pair, stream random.Stream, scratch *Scratch) {
	kernel.TradeListsRound(l.items[:cap(l.items)], l.starts, pairs, stream, scratch.pool, scratch.deals)
}

// Overlap implements Matrix.
func (l *Lists) Overlap(t *work.Task, other Matrix) int {
	theirs, marks, sum := other.(*Lists), work.Make[uint8](t, l.cols), 0
	for row := range len(l.starts) - 1 {
		// Mark one row's columns and look up the other's. That is faster than merging the rows,
		// where each step depends on the one before.
		mine := l.Row(row, nil)
		for _, j := range mine {
			marks[j] = 1
		}
		for _, j := range theirs.Row(row, nil) {
			sum += int(marks[j])
		}
		for _, j := range mine {
			marks[j] = 0
		}
		t.Spend(l.RowCost(len(mine)))
	}
	return sum
}

// CopyTo implements Matrix.
func (l *Lists) CopyTo(t *work.Task, target Matrix) { copyInChunks(t, target.(*Lists).items, l.items) }

// RowCost implements Matrix.
func (l *Lists) RowCost(total int) int { return 8 + 3*total }
