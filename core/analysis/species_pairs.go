package analysis

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
)

// pair_test tests, for each pair of species, the number of sites that they share.
func init() {
	register(Kind{
		Name: "pair_test", Unit: statistics.PerSpeciesPair, Options: []string{"adjust"},
		Statistics: []string{cooccurrence.SharedSites}, newSummary: newTallies,
		bytesEach: func(parts float64) float64 { return summary.TallyBytes + float64(8*summary.TallyFields*parts) },
		Lines:     []string{"species_1", "species_2"}, Values: summary.TailColumns,
		Settings: []string{"n", "adjust"},
		Title:    "Pairwise co-occurrence with ", Finding: "%d meet more and %d meet less",
		Digest: CountsOfTails, Figure: PairMap,
	})
}

func newTallies(t *work.Task, test *Test, given record.Record) summary.Summary {
	sums := work.Make[float64](t, summary.TallyFields*len(test.observed))
	return &summary.Tallies{Observed: test.observed, Sums: sums, Adjust: adjustmentOf(t, given), Noun: test.kind.Unit.Noun()}
}

// findExtremes makes the second pass over the nulls if the adjustment is Westfall-Young.
func findExtremes(t *work.Task, test *Test, s *sampler.Sampler, selections []sampler.Selection, nulls int) {
	tallies, isTallies := test.summary.(*summary.Tallies)
	if !isTallies || tallies.Adjust != summary.WestfallYoung {
		return
	}
	tallies.Extremes = summary.NewExtremes(t, tallies, nulls)
	before := 0
	for _, selection := range selections {
		s.Each(t, selection, test.builtIn.Visitors(tallies.Extremes.Expect(t, before)))
		before += selection.Count
	}
}

// PairPositions lists the first and the second line of every pair of that many lines, in the order in
// which the statistics give their values.
func PairPositions(t *work.Task, lines int) (first, second []int32) {
	first, second = work.Make[int32](t, statistics.Pairs(lines))[:0], work.Make[int32](t, statistics.Pairs(lines))[:0]
	for i := range int32(lines) {
		for j := i + 1; j < int32(lines); j++ {
			first, second = append(first, i), append(second, j)
		}
		t.Spend(lines)
	}
	return first, second
}
