package analysis

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
)

// pair_test tests, for each pair of species, the number of sites that they share.
func init() {
	register(Kind{
		Name: "pair_test", Unit: statistics.PerSpeciesPair, Options: append([]string{"adjust"}, names.AmongFields...),
		Statistics: []string{cooccurrence.SharedSites}, newSummary: newTallies, Adjust: "BH",
		bytesEach: func(test *Test) float64 { return summary.TallyBytes + float64(8*summary.TallyFields*test.parts) },
		Lines:     []string{"species_1", "species_2"}, Values: summary.TailColumns,
		Settings: []string{"n", "adjust"},
		Title:    "Pairwise co-occurrence with ", Finding: "%d meet more and %d meet less",
		Digest: CountsOfTails, Figure: PairMap,
	})
}

func newTallies(t *work.Task, test *Test) summary.Summary {
	sums := work.Make[float64](t, summary.TallyFields*len(test.observed))
	return &summary.Tallies{Observed: test.observed, Sums: sums, Adjust: test.adjust, Noun: test.kind.Unit.Noun()}
}

// findExtremes makes the second pass over the nulls if the adjustment is Westfall-Young.
func findExtremes(t *work.Task, test *Test, s *sampler.Sampler, selections []sampler.Selection, nulls int) {
	tallies, isTallies := test.summary.(*summary.Tallies)
	if !isTallies || tallies.Adjust != summary.WestfallYoung {
		return
	}
	tallies.Extremes = summary.NewExtremes(t, tallies, nulls)
	if test.hasGivenNulls {
		if len(test.kept) != nulls {
			t.Fail(fault.Argument, "Westfall-Young reads your nulls twice, so all must be added to one test, not merged")
		}
		test.eachGiven(t, test.kept, tallies.Extremes.Expect(t, 0))
		return
	}
	before := 0
	for _, selection := range selections {
		s.Each(t, selection, test.visitors(tallies.Extremes.Expect(t, before)))
		before += selection.Count
	}
}
