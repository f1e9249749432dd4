package statistics

import (
	"baberuth/core/margins"
	"baberuth/core/work"
)

func init() { register(scalar("nested_subsets", moreNested, lessNested, nestedSubsets)) }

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
