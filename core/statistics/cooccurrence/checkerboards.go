package cooccurrence

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
	"baberuth/core/statistics/overlap"
)

const (
	aggregated = "species co-occur more than expected (aggregation)"
	segregated = "species co-occur less than expected (segregation)"
)

func init() {
	statistics.Register(
		statistics.Scalar("checkerboards", aggregated, segregated, checkerboards),
		statistics.Scalar("c_score", aggregated, segregated, cScore),
	)
}

// cScore is the mean number of checkerboards for a pair of species.
func cScore(t *work.Task, study statistics.Study) statistics.Formula {
	count := checkerboards(t, study)
	return func(t *work.Task, in *statistics.Input) float64 {
		return count(t, in) / float64(statistics.Pairs(in.Lines(in.Species)))
	}
}

// checkerboards counts the 2 x 2 submatrices that have presences on one diagonal and absences on the
// other. Two lines with totals A and B that share S items have (A - S)(B - S) of them. The sum over the
// pairs of rows equals that over the pairs of columns. It is computed in integers, so neither the
// choice of side nor that of algorithm can change the result.
func checkerboards(*work.Task, statistics.Study) statistics.Formula {
	var chosen statistics.Formula
	return func(t *work.Task, in *statistics.Input) float64 {
		if chosen == nil {
			chosen = chooseCheckerboards(t, in)
		}
		return chosen(t, in)
	}
}

// chooseCheckerboards returns the formula with the fastest side and algorithm. It judges by the first
// matrix, since the nulls of one model are much alike.
func chooseCheckerboards(t *work.Task, in *statistics.Input) statistics.Formula {
	// These are rough times in nanoseconds, which affect only that choice.
	const readCost, countCost, presenceCost = 0.3, 10, 3
	least, bestSide, byIndex := math.Inf(1), matrix.Rows, false
	for side := range matrix.Side(2) {
		if cost, _ := overlap.CounterCost(t, in.View(t), side); cost < least {
			least, bestSide, byIndex = cost, side, false
		}
		read, counted, fits := overlap.IndexWork(t, in, side)
		cost := float64(readCost*read) + float64(countCost*counted) + float64(presenceCost*in.View(t).Presences())
		if fits && cost < least {
			least, bestSide, byIndex = cost, side, true
		}
	}
	if byIndex {
		return checkerboardsByIndex(overlap.NewIndex(t, in, bestSide))
	}
	return checkerboardsByPairs(overlap.NewCounter(t, in.View(t), bestSide))
}

// checkerboardsByPairs writes (A - S)(B - S) as AB - S(A + B - S). The first term needs only the
// totals, and the second is 0 for lines that share nothing.
func checkerboardsByPairs(counter *overlap.Counter) statistics.Formula {
	return func(t *work.Task, in *statistics.Input) float64 {
		view := in.View(t)
		counter.Load(t, view)
		totals, laterPresences := view.Totals(t, counter.Side), view.Presences()
		var sum numeric.Int128
		for i, total := range totals {
			laterPresences -= total
			units := total * laterPresences // the sum of AB over the later lines
			if counter.ByWords {
				others := totals[i+1:]
				for n, shared := range counter.WithAllLater(t, i) {
					units -= int(shared) * (total + others[n] - int(shared))
				}
			} else {
				later, counts := counter.Overlapping(t, i)
				for n, shared := range counts {
					units -= int(shared) * (total + totals[later[n]] - int(shared))
				}
			}
			sum = sum.Plus(numeric.Widen(int64(units)))
		}
		return sum.Float()
	}
}

// checkerboardsByIndex expands (A - S)(B - S) to AB - SA - SB + S². Only the last term needs pairs of
// lines, and the inverted index gives its sum. For SA and SB, each line contributes its total times the
// sum of its S with all the other lines, and that sum is the sum of its items' totals, less 1 for each.
func checkerboardsByIndex(index *overlap.Index) statistics.Formula {
	return func(t *work.Task, in *statistics.Input) float64 {
		itemTotals, earlierPresences := in.View(t).Totals(t, index.Side.Other()), 0
		var sum numeric.Int128
		index.Walk(t, in, func(items []uint32, usedWords int) {
			total, shared := len(items), 0
			for _, item := range items {
				shared += itemTotals[item] - 1
			}
			units := total*(earlierPresences-shared) + kernel.SquaredCounts(index.Words, index.Width, items, usedWords)
			sum, earlierPresences = sum.Plus(numeric.Widen(int64(units))), earlierPresences+total
		})
		return sum.Float()
	}
}
