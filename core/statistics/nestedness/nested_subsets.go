package nestedness

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(statistics.Scalar("nested_subsets", moreNested, lessNested, nestedSubsets))
}

// nestedSubsets counts each species' absences from sites richer than the
// poorest that it occupies (Patterson & Atmar 1986).
func nestedSubsets(t *work.Task, study statistics.Study) statistics.Formula {
	buffer := work.Make[uint32](t, len(study.Data.Margins.Totals(study.Species.Other())))
	var atLeast []int // atLeast[k] is the number of sites with at least k species
	return func(t *work.Task, in *statistics.Input) float64 {
		view := in.View(t)
		lines, richness, absences := view.Lines(t, in.Species), view.Totals(t, in.Species.Other()), 0
		if atLeast == nil || !view.SameMargins() {
			atLeast = galeryser.AtLeast(t, richness, in.Lines(in.Species))
		}
		for species, total := range view.Totals(t, in.Species) {
			poorest, tied := in.Lines(in.Species), 0
			for _, site := range lines.Row(species, buffer) {
				if richness[site] < poorest {
					poorest, tied = richness[site], 1
				} else if richness[site] == poorest {
					tied++
				}
			}
			// Count the sites richer than its poorest, less those of them that it occupies.
			absences += atLeast[poorest+1] - (total - tied)
			t.Spend(lines.RowCost(0) + 3*total)
		}
		return float64(absences)
	}
}
