package analysis

import (
	"baberuth/core/statistics"
	"baberuth/core/work"
)

// SpeciesPairs returns the positions of the two species of each pair.
func SpeciesPairs(t *work.Task, study statistics.Study) (first, second []int32) {
	species, pairs := int32(len(study.Data.Margins.Totals(study.Species))), study.Count(statistics.PerSpeciesPair)
	first, second = work.Make[int32](t, pairs)[:0], work.Make[int32](t, pairs)[:0]
	for i := range species {
		for j := i + 1; j < species; j++ {
			first, second = append(first, i), append(second, j)
		}
		t.Spend(int(species))
	}
	return first, second
}
