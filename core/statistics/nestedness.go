package statistics

import (
	"baberuth/core/margins"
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
		scalarWithScratch("nested_subsets", moreNested, lessNested, nestedSubsets),
	)
}

func nodf(sides ...matrix.Side) formula {
	return func(t *work.Task, s *Subject) float64 {
		sum, pairs := 0.0, 0
		for _, side := range sides {
			sum += s.pairSums(t, side).nestedness
			pairs += Pairs(s.Lines(side))
		}
		return 100 * sum / float64(pairs)
	}
}

// nestedSubsets counts each species' absences from sites richer than the
// poorest that it occupies (Patterson & Atmar 1986).
func nestedSubsets(t *work.Task, study Study) formula {
	buffer := work.Make[uint32](t, len(study.Data.Margins.Totals(study.Species.Other())))
	var atLeast []int // how many sites have at least so many species
	return func(t *work.Task, s *Subject) float64 {
		view := s.View(t)
		lines, richness, absences := view.Lines(t, s.Species), view.Totals(t, s.Species.Other()), 0
		if atLeast == nil || !view.Steady() {
			atLeast = margins.AtLeast(t, richness, s.Lines(s.Species))
		}
		for species, total := range view.Totals(t, s.Species) {
			poorest, tied := s.Lines(s.Species), 0
			for _, site := range lines.Row(species, buffer) {
				if richness[site] < poorest {
					poorest, tied = richness[site], 1
				} else if richness[site] == poorest {
					tied++
				}
			}
			absences += atLeast[poorest+1] - (total - tied)
			t.Spend(lines.RowCost(0) + 3*total)
		}
		return float64(absences)
	}
}
