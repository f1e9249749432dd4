package calibrate

import (
	"baberuth/core/chain"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// A pattern is the number of presences where a set of rows crosses a set of columns. A set
// is one line of a class, or all the lines down to the end of a class. So the patterns
// include each kind of cell, and each way in which the matrix nearly falls apart.
//
// A trade deals part of a pattern afresh. The variance that it renews, over the pattern's
// whole variance, is the share of the pattern's memory that it erases. The odds model
// gives both, so no chain has to run, and no noise hides a pattern of a few cells.
type patterns struct {
	*oddsModel
	variances [][]float64 // by set of rows and set of columns
}

// setCount returns the number of sets. The single lines come first, and no set is the whole side.
func (c classes) setCount() int { return 2*len(c.sizes) - 1 }

// split sums a value over the lines inside each set, and over those outside. The values
// differ hugely in size, so no sum is found by subtraction.
func (c classes) split(perLine, inside, outside []float64) {
	count, above, below := len(c.sizes), 0.0, 0.0
	for a, size := range c.sizes {
		inside[a], outside[a] = perLine[a], above+float64((size-1)*perLine[a])
		if above += float64(size * perLine[a]); a < count-1 {
			inside[count+a] = above
		}
	}
	for a := count - 1; a > 0; a-- {
		below += float64(c.sizes[a] * perLine[a])
		outside[a-1] += below
		outside[count+a-1] = below
	}
}

// givenSum returns the variance of either of two independent counts once their sum is fixed.
func givenSum(a, b float64) float64 { return a * b / (a + b + negligible) }

// negligible is a variance of which nothing could ever be seen.
const negligible = 1e-30

func newPatterns(t *work.Task, m matrix.Margins) *patterns {
	p := &patterns{oddsModel: fitOdds(t, m)}
	rows, cols := p.classes[matrix.Rows], p.classes[matrix.Cols]
	// The two sets cut the matrix into four parts, whose counts the totals tie together.
	cells := make([]float64, len(cols.sizes))
	left, right := table(len(rows.sizes), cols.setCount()), table(len(rows.sizes), cols.setCount())
	for a := range rows.sizes {
		for b := range cells {
			present, absent := p.chances(matrix.Rows, a, b)
			cells[b] = present * absent
		}
		cols.split(cells, left[a], right[a])
	}
	p.variances = table(rows.setCount(), cols.setCount())
	perRow, parts := make([]float64, len(rows.sizes)), table(4, rows.setCount())
	for colSet := range cols.setCount() {
		for n, half := range [][][]float64{left, right} {
			for a := range perRow {
				perRow[a] = half[a][colSet]
			}
			rows.split(perRow, parts[2*n], parts[2*n+1])
		}
		for rowSet, own := range p.variances {
			own[colSet] = givenSum(givenSum(parts[0][rowSet], parts[1][rowSet]), givenSum(parts[2][rowSet], parts[3][rowSet]))
		}
	}
	return p
}

// A move gives the variance that two lines renew when they meet. Its arguments are the
// variances of their deal inside and outside the other side's set, were each item dealt on
// its own, and the poorer line's chance of getting an item.
type move func(inside, outside, chance float64) float64

func trade(inside, outside, _ float64) float64 { return givenSum(inside, outside) }

// everySwap is the sum over the swaps that the two lines could make across the set's edge.
func everySwap(inside, outside, chance float64) float64 {
	return inside * outside / (chance * (1 - chance))
}

// renewed returns the variance that one round on a side renews, by set of that side and
// set of the other. Only a pair with one line in the set and one outside changes a pattern.
func (p *patterns) renewed(t *work.Task, side matrix.Side, meetings chain.Meetings, step move) [][]float64 {
	own, other := p.classes[side], p.classes[side.Other()]
	count, weights := len(own.sizes), p.weights[side]
	renewed, room := table(own.setCount(), other.setCount()), table(3, other.setCount())
	inside, outside, crossing, items := room[0], room[1], room[2], make([]float64, len(other.sizes))
	for rich := range count {
		clear(crossing)
		for poor := count - 1; poor >= rich; poor-- {
			chance, meets := 1/(1+exp(weights[rich]-weights[poor])), meetings[rich][poor]
			for b := range items {
				present, _ := p.chances(side, rich, b)
				_, absent := p.chances(side, poor, b)
				items[b] = present * absent * chance
			}
			other.split(items, inside, outside)
			for set := range crossing {
				variance := float64(meets * step(inside[set], outside[set], chance))
				renewed[rich][set] += variance / own.sizes[rich]
				if poor > rich {
					crossing[set] += variance
					renewed[poor][set] += variance / own.sizes[poor]
					renewed[count+poor-1][set] += crossing[set]
				}
			}
			t.Spend(20 * len(items))
		}
	}
	return renewed
}

// unseen is the variance of a pattern that hardly ever differs from one matrix to the next.
const unseen = 1e-4

// A pattern's pace is the share of its memory that it loses in some span of the chain.
type pace struct {
	lost float64
	at   Cell // a cell that takes part in the pattern
}

// slowest returns the least pace over a round on each side that has its variances renewed.
func (p *patterns) slowest(renewed [2][][]float64) pace {
	least := pace{lost: 1}
	for rowSet, variances := range p.variances {
		for colSet, variance := range variances {
			kept := 1.0
			if byRows := renewed[matrix.Rows]; byRows != nil {
				kept *= max(0, 1-byRows[rowSet][colSet]/variance)
			}
			if byCols := renewed[matrix.Cols]; byCols != nil {
				kept *= max(0, 1-byCols[colSet][rowSet]/variance)
			}
			if lost := 1 - float64(kept); variance > unseen && lost < least.lost {
				least = pace{lost, Cell{p.classes[matrix.Rows].lineOf(rowSet), p.classes[matrix.Cols].lineOf(colSet)}}
			}
		}
	}
	return least
}

// lineOf returns a line that stands for a set: its only one, or the line at its edge,
// on whichever side of the edge has fewer.
func (c classes) lineOf(set int) int {
	linesAbove := func(class int) (lines int) {
		for _, size := range c.sizes[:class] {
			lines += int(size)
		}
		return lines
	}
	count := len(c.sizes)
	if set < count {
		return linesAbove(set)
	}
	inside := linesAbove(set - count + 1)
	if 2*inside > linesAbove(count) {
		return inside
	}
	return inside - 1
}
