package analysis

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
)

// pairTest tests, for each pair of species, the number of sites that they share.
var pairTest = testKind{
	options: []string{"adjust"},
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		adjust := summary.ParseAdjustment(t, given.Text(t, "adjust", "BH"))
		pairs, partBytes := test.study.Count(statistics.PerSpeciesPair), float64(8*summary.TallyFields*given.Number(t, "parts", 0))
		sizes.Pairs.Check(t, float64(pairs), summary.TallyBytes+partBytes)
		test.builtIn, test.summary = PairTallies(t, test.study, work.Make[float64](t, summary.TallyFields*pairs), adjust)
		return longColumns(pairs, summary.TailColumns...)
	},
	secondPass: findExtremes,
	columns: func(t *work.Task, test *Test) record.Record {
		first, second := PairPositions(t, test.study.Lines(test.study.Species))
		return record.Record{record.Of("species_1", first...), record.Of("species_2", second...)}
	},
}

// PairTallies returns the set of statistics that counts shared sites, and a summary that keeps its tallies in sums.
// sums must have summary.TallyFields numbers for each pair of species.
func PairTallies(t *work.Task, study statistics.Study, sums []float64, adjust summary.Adjustment) (*StatisticSet, *summary.Tallies) {
	set := NewStatisticSet(t, study, statistics.PerSpeciesPair, cooccurrence.SharedSites)
	return set, &summary.Tallies{Observed: set.Observe(t), Sums: sums, Adjust: adjust, Noun: "pair"}
}

// findExtremes makes the second pass over the nulls if the adjustment is Westfall-Young.
func findExtremes(t *work.Task, test *Test, s *sampler.Sampler, selections []sampler.Selection, nulls int) {
	tallies, before := test.summary.(*summary.Tallies), 0
	if tallies.Adjust != summary.WestfallYoung {
		return
	}
	tallies.Extremes = summary.NewExtremes(t, tallies, nulls)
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
