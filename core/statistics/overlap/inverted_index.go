package overlap

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// Index is an inverted index. It compares each line of one side with all the lines before it, 64 lines at a time. For
// each item it has a bit set, in which bit r says whether the line of rank r has that item.
//
// The work for a line is proportional to its total times its rank. The lines are therefore ranked by
// descending total: those with many items have few lines before them, and the many later lines have few
// items.
type Index struct {
	Side   matrix.Side
	Width  int      // the number of words in each item's bit set
	Words  []uint64 // the bit sets, one after another
	buffer []uint32 // for the items of one line
}

// indexWidth returns the words for one bit per line, rounded up to whole blocks for the kernel.
func indexWidth(lines int) int {
	return (kernel.Words(lines) + kernel.UnionBlock - 1) / kernel.UnionBlock * kernel.UnionBlock
}

// IndexWork returns the two parts of the work of a walk: how many words it reads from the bit
// sets, and how many words of combined results it then counts the bits of. fits is false if the index
// would take too much memory for so sparse a matrix.
func IndexWork(t *work.Task, in *statistics.Input, side matrix.Side) (read, counted float64, fits bool) {
	// The index of a packed matrix is about as large as the matrix itself, so it always fits. That of a
	// sparse matrix may take 8 MiB, plus a few words for each presence.
	const baseWords, wordsPerPresence = 1 << 20, 4
	view := in.View(t)
	totals := view.Totals(t, side)
	for rank, line := range in.ByDescendingTotal(t, side) {
		read += float64(totals[line] * kernel.Words(rank))
		counted += float64(min(totals[line], 1) * kernel.Words(rank))
	}
	size := indexWidth(len(totals)) * in.Lines(side.Other())
	return read, counted, view.Layout() == matrix.PackedBits || size <= baseWords+wordsPerPresence*view.Presences()
}

// NewIndex returns an index for the lines of that side.
func NewIndex(t *work.Task, in *statistics.Input, side matrix.Side) *Index {
	width, items := indexWidth(in.Lines(side)), in.Lines(side.Other())
	return &Index{Side: side, Width: width, Words: work.Make[uint64](t, items*width), buffer: work.Make[uint32](t, items)}
}

// Walk builds the index line by line. Before it adds a line that is not empty, it calls visit with that
// line's items. The bit sets then cover only the earlier lines, whose bits all lie in the first
// usedWords words of each set.
func (index *Index) Walk(t *work.Task, in *statistics.Input, visit func(items []uint32, usedWords int)) {
	clear(index.Words)
	t.Spend(len(index.Words))
	lines, words, width := in.View(t).Lines(t, index.Side), index.Words, index.Width
	for rank, line := range in.ByDescendingTotal(t, index.Side) {
		items := lines.Row(int(line), index.buffer)
		if len(items) == 0 {
			return
		}
		visit(items, kernel.Words(rank))
		column, bit := words[rank/64:], uint64(1)<<(rank%64)
		for _, item := range items {
			column[int(item)*width] |= bit
		}
		t.Spend(lines.RowCost(0) + len(items)*(2+rank/64))
	}
}
