package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
)

// pair_test tests, for each pair of species, the number of sites that they share.
func init() {
	register(Kind{
		Name: "pair_test", Unit: statistics.PerSpeciesPair,
		Options:    slices.Concat([]string{"adjust"}, names.AmongFields, firstPassFields),
		Statistics: []string{cooccurrence.SharedSites}, newSummary: newTallies, Adjust: "BH",
		bytesEach: func(test *Test) float64 {
			bytes := summary.TallyBytes + float64(8*summary.TallyFields*test.parts)
			if test.adjust.ReadsNullsTwice() {
				bytes += summary.SecondPassBytes
			}
			return bytes
		},
		Lines: []string{"species_1", "species_2"}, Values: summary.TailColumns,
		Settings: []string{"n", "adjust"},
		Title:    "Pairwise co-occurrence with ", Finding: "%d meet more and %d meet less",
		Digest: CountsOfTails, Figure: PairMap,
	})
}

func newTallies(t *work.Task, test *Test) summary.Summary {
	sums := work.Make[float64](t, summary.TallyFields*len(test.observed))
	return &summary.Tallies{Observed: test.observed, Sums: sums, Adjust: test.adjust, Noun: test.kind.Unit.Noun()}
}
