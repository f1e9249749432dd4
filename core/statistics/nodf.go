package statistics

import (
	"math/bits"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

const (
	lessNested = "less nested than expected"
	moreNested = "more nested than expected"
)

func init() {
	register(
		scalar("nodf", lessNested, moreNested, nodf(matrix.Rows, matrix.Cols)),
		scalar("nodf_rows", lessNested, moreNested, nodf(matrix.Rows)),
		scalar("nodf_columns", lessNested, moreNested, nodf(matrix.Cols)),
	)
}

// nodf is the mean, over pairs of lines, of the percent of the poorer one's items that the richer
// has; pairs of equal totals count as 0. It needs no pairs: going down the lines by total, it keeps
// count of how many richer lines hold each item.
func nodf(sides ...matrix.Side) func(*work.Task, Study) formula {
	return func(*work.Task, Study) formula {
		var walkers [2]nestingWalker
		return func(t *work.Task, s *Subject) float64 {
			sum, pairs := 0.0, 0
			for _, side := range sides {
				sum += walkers[side].sumOfShares(t, s, side)
				pairs += Pairs(s.Lines(side))
			}
			return 100 * sum / float64(pairs)
		}
	}
}

// nestingWalker is the scratch for one side.
type nestingWalker struct {
	contained []int // for each line, the sum over its items of the richer lines that hold them
	// How many of the lines so far hold each item: as numbers for lists, and for packed bits as
	// lines of binary digits, the lowest first.
	counts []uint32
	digits []uint64
	carry  []uint64   // a copy of the line that is being added to the digits
	shared [32]uint32 // the ones that a line has in common with each line of digits
}

func (w *nestingWalker) sumOfShares(t *work.Task, s *Subject, side matrix.Side) (sum float64) {
	view := s.View(t)
	totals, lines, items := view.Totals(t, side), view.Lines(t, side), s.Lines(side.Other())
	w.contained = work.Resize(t, w.contained, len(totals))
	clear(w.contained)
	packed, isPacked := lines.(*matrix.Bits)
	if isPacked {
		w.digits = work.Resize(t, w.digits, kernel.Words(items)*bits.Len(uint(len(totals))))
		w.carry = work.Resize(t, w.carry, kernel.Words(items))
		clear(w.digits)
	} else {
		w.counts = work.Resize(t, w.counts, items)
		clear(w.counts)
	}
	ranking := s.richestFirst(t, side)
	for richer := 0; richer < len(ranking); {
		end, total := richer+1, totals[ranking[richer]]
		for end < len(ranking) && totals[ranking[end]] == total {
			end++
		}
		switch tied := ranking[richer:end]; {
		case !isPacked:
			w.passLists(t, lines, tied)
		case len(tied) < len(w.carry):
			w.passByLines(t, packed, tied, richer)
		default:
			w.passByWords(t, packed, tied, richer)
		}
		richer = end
	}
	for line, contained := range w.contained {
		sum += float64(contained) / float64(max(totals[line], 1))
	}
	return sum
}

// passLists measures some lines of equal total, and only then adds them to the counts.
func (w *nestingWalker) passLists(t *work.Task, lines matrix.Matrix, tied []uint32) {
	counts := w.counts
	for _, line := range tied {
		items, contained := lines.Row(int(line), nil), 0
		for _, item := range items {
			contained += int(counts[item])
		}
		w.contained[line] = contained
		t.Spend(lines.RowCost(len(items)))
	}
	for _, line := range tied {
		items := lines.Row(int(line), nil)
		for _, item := range items {
			counts[item]++
		}
		t.Spend(lines.RowCost(len(items)))
	}
}

// passByLines is passLists for a few long lines of packed bits.
func (w *nestingWalker) passByLines(t *work.Task, lines *matrix.Bits, tied []uint32, richer int) {
	shared, width := w.shared[:bits.Len(uint(richer))], len(w.carry)
	for _, line := range tied {
		kernel.Overlaps(shared, lines.Words(int(line), int(line)+1), w.digits)
		for place, count := range shared {
			w.contained[line] += int(count) << place
		}
		t.Spend(len(w.digits))
	}
	for _, line := range tied {
		copy(w.carry, lines.Words(int(line), int(line)+1))
		kernel.AddLine(w.digits[:width*bits.Len(uint(richer+len(tied)))], w.carry)
		t.Spend(len(w.digits))
	}
}

// passByWords is the same for many short lines. It takes the first word of them all, and so on.
func (w *nestingWalker) passByWords(t *work.Task, lines *matrix.Bits, tied []uint32, richer int) {
	var room [32]uint64
	digits, before := room[:bits.Len(uint(richer+len(tied)))], bits.Len(uint(richer))
	words, width := lines.Words(0, len(w.contained)), len(w.carry)
	for n := range width {
		for place := range digits {
			digits[place] = w.digits[place*width+n]
		}
		kernel.AddCountsAtOnes(w.contained, digits[:before], words[n:], width, tied)
		kernel.AddWords(digits, words[n:], width, tied)
		for place, digit := range digits {
			w.digits[place*width+n] = digit
		}
		t.Spend(len(tied) * len(digits))
	}
}
