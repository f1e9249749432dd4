package analysis

import (
	"slices"

	"baberuth/core/record"
	"baberuth/core/room"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// betaTest compares the dissimilarities of each pair of sites with those in the nulls. Its long
// columns have all the pairs for one statistic, and then for the next.
var betaTest = design{
	options: []string{"statistic", "adjust"},
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		adjust := work.Must(summary.ParseAdjustment(given.Text(t, "adjust", "BH")))(t)
		adjust.RequireOnlyPValues(t)
		summary.CheckDeviationNulls(t, given.Number(t, "n", 0))
		names := given.Texts(t, "statistic")
		test.gauge = NewGauge(t, test.study, statistics.PerSitePair, names...)
		// A part is held twice as it arrives.
		bytes := summary.DeviationBytes + float64(float64(2*summary.DeviationPartBytes)*given.Number(t, "parts", 0))
		room.SitePairs.Check(t, float64(test.gauge.each), bytes*float64(len(names)))
		test.summary = summary.NewDeviations(t, names, test.gauge.Observe(t), adjust, "pair")
		columns := slices.Concat(summary.TailColumns, []string{summary.RaupCrick})
		return append(longColumns(len(names)*test.gauge.each, columns...), record.Of("statistic", names...))
	},
	rows: func(t *work.Task, study statistics.Study) record.Record {
		first, second := PairPositions(t, study.Lines(study.Species.Other()))
		return record.Record{record.Of("site_1", first...), record.Of("site_2", second...)}
	},
}
