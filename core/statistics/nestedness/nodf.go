package nestedness

import (
	"math/bits"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

const (
	lessNested = "less nested than expected"
	moreNested = "more nested than expected"
)

func init() {
	statistics.Register(
		statistics.Scalar("nodf", lessNested, moreNested, nodf(matrix.Rows, matrix.Cols)),
		statistics.Scalar("nodf_rows", lessNested, moreNested, nodf(matrix.Rows)),
		statistics.Scalar("nodf_columns", lessNested, moreNested, nodf(matrix.Cols)),
	)
}

// nodf is the nestedness metric based on overlap and decreasing fill, over the pairs of lines of those
// sides. It is the mean, over the pairs, of the percentage of the poorer line's items that the richer
// line also has. A pair with equal totals counts as 0.
//
// It never visits the pairs. It takes the lines in descending order of total, and keeps a count for
// each item of the richer lines that have it. The sum of those counts over a line's items is its
// overlap with all the richer lines.
func nodf(sides ...matrix.Side) func(*work.Task, statistics.Study) statistics.Formula {
	return func(*work.Task, statistics.Study) statistics.Formula {
		var counters [2]nestingCounter
		return func(t *work.Task, in *statistics.Input) float64 {
			sum, pairs := 0.0, 0
			for _, side := range sides {
				sum += counters[side].sumOfShares(t, in, side)
				pairs += statistics.Pairs(in.Lines(side))
			}
			return 100 * sum / float64(pairs)
		}
	}
}

// maxCountDigits is enough binary digits for any count of lines, since lines are numbered in 32 bits.
const maxCountDigits = 32

// nestingCounter holds the scratch space of nodf for one side.
type nestingCounter struct {
	contained []int // for each line, the sum of its overlaps with the richer lines
	// These count, for each item, the lines so far that have it. A matrix of index lists uses counts. A
	// matrix of packed bits uses digits, which holds the counts bit-sliced: first a packed line with
	// the lowest binary digit of every item's count, then a line with the next digit, and so on.
	counts []uint32
	digits []uint64
	carry  []uint64               // a copy of the line that is being added to the digits
	shared [maxCountDigits]uint32 // the overlap of a line with each line of digits
}

// sumOfShares returns the sum, over the pairs of lines with unequal totals, of the share of the poorer
// line's items that the richer one has.
func (c *nestingCounter) sumOfShares(t *work.Task, in *statistics.Input, side matrix.Side) (sum float64) {
	view := in.View(t)
	totals, lines, items := view.Totals(t, side), view.Lines(t, side), in.Lines(side.Other())
	c.contained = work.Resize(t, c.contained, len(totals))
	clear(c.contained)
	packed, isPacked := lines.(*matrix.Bits)
	if isPacked {
		c.digits = work.Resize(t, c.digits, kernel.Words(items)*bits.Len(uint(len(totals))))
		c.carry = work.Resize(t, c.carry, kernel.Words(items))
		clear(c.digits)
	} else {
		c.counts = work.Resize(t, c.counts, items)
		clear(c.counts)
	}
	ranking := in.ByDescendingTotal(t, side)
	for richer := 0; richer < len(ranking); {
		end, total := richer+1, totals[ranking[richer]]
		for end < len(ranking) && totals[ranking[end]] == total {
			end++
		}
		switch tied := ranking[richer:end]; {
		case !isPacked:
			c.addLists(t, lines, tied)
		case len(tied) < len(c.carry):
			c.addPackedByLines(t, packed, tied, richer)
		default:
			c.addPackedByWords(t, packed, tied, richer)
		}
		richer = end
	}
	for line, contained := range c.contained {
		sum += float64(contained) / float64(max(totals[line], 1))
	}
	return sum
}

// addLists processes some lines of equal total. It sets contained for all of them before it adds any to
// the counts, so that they do not count each other.
func (c *nestingCounter) addLists(t *work.Task, lines matrix.Matrix, tied []uint32) {
	counts := c.counts
	for _, line := range tied {
		items, contained := lines.Row(int(line), nil), 0
		for _, item := range items {
			contained += int(counts[item])
		}
		c.contained[line] = contained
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

// addPackedByLines is addLists for packed bits, when the lines are few and long. richer is the number
// of lines that have been added before.
func (c *nestingCounter) addPackedByLines(t *work.Task, lines *matrix.Bits, tied []uint32, richer int) {
	shared, width := c.shared[:bits.Len(uint(richer))], len(c.carry)
	for _, line := range tied {
		kernel.Overlaps(shared, lines.Words(int(line), int(line)+1), c.digits)
		for place, count := range shared {
			c.contained[line] += int(count) << place
		}
		t.Spend(len(c.digits))
	}
	for _, line := range tied {
		copy(c.carry, lines.Words(int(line), int(line)+1))
		kernel.AddLine(c.digits[:width*bits.Len(uint(richer+len(tied)))], c.carry)
		t.Spend(len(c.digits))
	}
}

// addPackedByWords is addPackedByLines for when the lines are many and short. It processes the first
// word of all the lines, then the second, and so on.
func (c *nestingCounter) addPackedByWords(t *work.Task, lines *matrix.Bits, tied []uint32, richer int) {
	var buffer [maxCountDigits]uint64
	digits, before := buffer[:bits.Len(uint(richer+len(tied)))], bits.Len(uint(richer))
	words, width := lines.Words(0, len(c.contained)), len(c.carry)
	for n := range width {
		for place := range digits {
			digits[place] = c.digits[place*width+n]
		}
		kernel.AddCountsAtOnes(c.contained, digits[:before], words[n:], width, tied)
		kernel.AddWords(digits, words[n:], width, tied)
		for place, digit := range digits {
			c.digits[place*width+n] = digit
		}
		t.Spend(len(tied) * len(digits))
	}
}
