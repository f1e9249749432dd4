package statistics

import (
	"math"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/numeric"
	"baberuth/core/work"
)

const (
	aggregated = "species co-occur more than expected (aggregation)"
	segregated = "species co-occur less than expected (segregation)"
)

func init() {
	register(
		scalar("checkerboards", aggregated, segregated, checkerboards),
		scalar("c_score", aggregated, segregated, cScore),
	)
}

func cScore(t *work.Task, study Study) formula {
	count := checkerboards(t, study)
	return func(t *work.Task, s *Subject) float64 { return count(t, s) / float64(Pairs(s.Lines(s.Species))) }
}

// checkerboards counts the 2 x 2 checkerboards. Two lines with totals A and B that share S items
// have (A - S)(B - S) of them. The sum over the pairs is the same on either side, and is made in
// integers, so that neither the side nor the route can change a digit.
func checkerboards(*work.Task, Study) formula {
	var chosen formula
	return func(t *work.Task, s *Subject) float64 {
		if chosen == nil {
			chosen = chooseCheckerboards(t, s)
		}
		return chosen(t, s)
	}
}

// chooseCheckerboards judges by the first matrix, since a model's nulls are much alike.
func chooseCheckerboards(t *work.Task, s *Subject) formula {
	const readCost, countCost, presenceCost = 0.3, 10, 3 // in nanoseconds
	least, bestSide, byHolders := math.Inf(1), matrix.Rows, false
	for side := range matrix.Side(2) {
		if cost, _ := meetingCost(t, s.View(t), side); cost < least {
			least, bestSide, byHolders = cost, side, false
		}
		read, counted, fits := holdersWork(t, s, side)
		cost := float64(readCost*read) + float64(countCost*counted) + float64(presenceCost*s.View(t).Presences())
		if fits && cost < least {
			least, bestSide, byHolders = cost, side, true
		}
	}
	if byHolders {
		return checkerboardsByHolders(newHolders(t, s, bestSide))
	}
	return checkerboardsByPairs(newMeetings(t, s.View(t), bestSide))
}

func checkerboardsByPairs(m *meetings) formula {
	return func(t *work.Task, s *Subject) float64 {
		view := s.View(t)
		totals, laterPresences := view.Totals(t, m.side), view.Presences()
		var sum numeric.Int128
		for i, total := range totals {
			laterPresences -= total
			units := total * laterPresences // if it met none of the later lines
			if m.byWords {
				others := totals[i+1:]
				for n, shared := range m.withAll(t, view, i) {
					units -= int(shared) * (total + others[n] - int(shared))
				}
			} else {
				later, counts := m.of(t, view, i)
				for n, shared := range counts {
					units -= int(shared) * (total + totals[later[n]] - int(shared))
				}
			}
			sum = sum.Plus(numeric.Widen(int64(units)))
		}
		return sum.Float()
	}
}

// checkerboardsByHolders expands the product to AB - SA - SB + S². Only the last term needs the
// pairs: the S of one line with all the others add up to the other holders of its items.
func checkerboardsByHolders(h *holders) formula {
	return func(t *work.Task, s *Subject) float64 {
		itemTotals, earlierPresences := s.View(t).Totals(t, h.side.Other()), 0
		var sum numeric.Int128
		h.walk(t, s, func(items []uint32, firstWords int) {
			total, shared := len(items), 0
			for _, item := range items {
				shared += itemTotals[item] - 1
			}
			units := total*(earlierPresences-shared) + kernel.SquaredCounts(h.words, h.width, items, firstWords)
			sum, earlierPresences = sum.Plus(numeric.Widen(int64(units))), earlierPresences+total
		})
		return sum.Float()
	}
}
