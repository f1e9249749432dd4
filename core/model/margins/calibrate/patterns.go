package calibrate

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// patterns holds the variance of every pattern under the odds model.
//
// A pattern is the number of presences where a set of rows crosses a set of columns. A set is
// either a single line of some class, or all the lines from the richest down to the end of some
// class. So the patterns include each kind of single cell, and each corner at which the matrix
// nearly splits into separate blocks.
//
// A trade redraws part of a pattern. The variance of the part that is redrawn, called the renewed
// variance, divided by the pattern's whole variance, is the fraction of its autocorrelation that
// the pattern loses. The odds model gives both variances. So no chain has to run, and there is no
// sampling noise to hide a pattern of only a few cells.
type patterns struct {
	*oddsModel
	variances [][]float64 // by set of rows and set of columns
}

// setCount returns the number of sets on a side. With n classes, set a is one line of class a, and
// set n+a is all the lines of classes 0 to a. The whole side is not a set, since its counts never
// change.
func (c classes) setCount() int { return 2*len(c.sizes) - 1 }

// split takes a value for one line of each class. For each set, it sums the value over the lines
// inside the set and over those outside. The values differ hugely in size, so neither sum is found
// by subtracting the other from the total.
func (c classes) split(perLine, inside, outside []float64) {
	count, above, below := len(c.sizes), 0.0, 0.0
	for a, size := range c.sizes {
		inside[a], outside[a] = perLine[a], above+float64((size-1)*perLine[a])
		above += float64(size * perLine[a])
		if a < count-1 {
			inside[count+a] = above
		}
	}
	for a := count - 1; a > 0; a-- {
		below += float64(c.sizes[a] * perLine[a])
		outside[a-1] += below
		outside[count+a-1] = below
	}
}

// givenSum takes the variances of two independent counts, and returns the variance of either one
// conditional on their sum, in the normal approximation.
func givenSum(a, b float64) float64 { return a * b / (a + b + negligible) }

// negligible is added to variances to avoid dividing by zero. It is far too small to matter
// otherwise.
const negligible = 1e-30

func newPatterns(t *work.Task, m matrix.Margins) *patterns {
	p := &patterns{oddsModel: fitOdds(t, m)}
	rows, cols := p.classes[matrix.Rows], p.classes[matrix.Cols]
	// A set of rows and a set of columns cut the matrix into four parts. Given the totals, the
	// count in one part determines the other three, so its variance combines those of all four.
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

// A move returns the variance of a pattern that is renewed when two lines meet, one inside the
// pattern's set and one outside. Suppose that each item that only one of them has were dealt
// between them independently. Then chance is the poorer line's chance of getting such an item, and
// inside and outside are the variances of the number that it gets within the other side's set and
// beyond it.
type move func(inside, outside, chance float64) float64

// trade is the move of a trade, which deals all those items but keeps the totals.
func trade(inside, outside, _ float64) float64 { return givenSum(inside, outside) }

// everySwap is the move that sums over all the swaps that the two lines could make between an item
// inside the set and one outside.
func everySwap(inside, outside, chance float64) float64 {
	return inside * outside / (chance * (1 - chance))
}

// renewed returns the variance of each pattern that one round on the given side renews. It is
// indexed by the set on that side and then by the set on the other. A pair of lines changes a
// pattern only if one is inside the set and the other outside.
func (p *patterns) renewed(t *work.Task, side matrix.Side, meetings chain.Meetings, step move) [][]float64 {
	own, other := p.classes[side], p.classes[side.Other()]
	count, weights := len(own.sizes), p.weights[side]
	renewed, buffers := table(own.setCount(), other.setCount()), table(3, other.setCount())
	inside, outside, crossing, items := buffers[0], buffers[1], buffers[2], make([]float64, len(other.sizes))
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

// Patterns with no more than minPatternVariance are ignored, because they hardly ever differ from
// one matrix to the next.
const minPatternVariance = 1e-4

// decayRate says how fast a pattern mixes.
type decayRate struct {
	lost float64 // the fraction of its autocorrelation that it loses in one step
	at   Cell    // a cell that takes part in the pattern
}

// slowest returns the decay rate of the slowest pattern, given the renewed variances for each side.
// A side that does not trade has nil. If both trade, the rate is for one round on each.
func (p *patterns) slowest(renewed [2][][]float64) decayRate {
	least := decayRate{lost: 1}
	for rowSet, variances := range p.variances {
		for colSet, variance := range variances {
			kept := 1.0
			if byRows := renewed[matrix.Rows]; byRows != nil {
				kept *= max(0, 1-byRows[rowSet][colSet]/variance)
			}
			if byCols := renewed[matrix.Cols]; byCols != nil {
				kept *= max(0, 1-byCols[colSet][rowSet]/variance)
			}
			if lost := 1 - float64(kept); variance > minPatternVariance && lost < least.lost {
				least = decayRate{
					lost: lost, at: Cell{p.classes[matrix.Rows].lineOf(rowSet), p.classes[matrix.Cols].lineOf(colSet)},
				}
			}
		}
	}
	return least
}

// lineOf returns a line that represents a set in a warning. For a set of several lines, it is the
// line next to the boundary of the set, on whichever side of that has fewer lines.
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
