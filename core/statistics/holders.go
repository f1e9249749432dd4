package statistics

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// holders sets each line of a side against all the lines before it, 64 at a time. For each item it
// has a string of bits, in which bit r says whether the line of rank r holds that item.
//
// The work for a line is its total times its rank. The lines therefore come richest first: rich
// lines have few before them, and the many poor ones have few items.
type holders struct {
	side   matrix.Side
	width  int      // in words, of each item's string
	words  []uint64 // item after item
	buffer []uint32
}

func holdersWidth(lines int) int {
	return (kernel.Words(lines) + kernel.UnionBlock - 1) / kernel.UnionBlock * kernel.UnionBlock
}

// holdersWork returns how many words are read for the lines' items, and how many are then counted.
// It reports false if the strings would take too much memory for so sparse a matrix.
func holdersWork(t *work.Task, s *Subject, side matrix.Side) (read, counted float64, fits bool) {
	const alwaysAffordable, wordsPerPresence = 1 << 20, 4
	view := s.View(t)
	totals := view.Totals(t, side)
	for rank, line := range s.richestFirst(t, side) {
		read += float64(totals[line] * kernel.Words(rank))
		counted += float64(min(totals[line], 1) * kernel.Words(rank))
	}
	size := holdersWidth(len(totals)) * s.Lines(side.Other())
	return read, counted, view.Layout() == matrix.PackedBits || size <= alwaysAffordable+wordsPerPresence*view.Presences()
}

func newHolders(t *work.Task, s *Subject, side matrix.Side) *holders {
	width, items := holdersWidth(s.Lines(side)), s.Lines(side.Other())
	return &holders{side, width, work.Make[uint64](t, items*width), work.Make[uint32](t, items)}
}

// walk visits the items of each line that has any. The strings then have bits for the lines
// before it only, and those lie in the first few words.
func (h *holders) walk(t *work.Task, s *Subject, visit func(items []uint32, firstWords int)) {
	clear(h.words)
	t.Spend(len(h.words))
	lines, words, width := s.View(t).Lines(t, h.side), h.words, h.width
	for rank, line := range s.richestFirst(t, h.side) {
		items := lines.Row(int(line), h.buffer)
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
