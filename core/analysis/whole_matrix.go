package analysis

import (
	"slices"

	"baberuth/core/names"
	"baberuth/core/record"
	"baberuth/core/room"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// nullTest keeps every value of a few statistics of the whole matrix. They are the built-in ones
// in "statistic", or else the user's own, which gave the "observed" values with those "names".
var nullTest = design{
	options: []string{"statistic", "alternative", "observed", "names", "count_from"},
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		kept := &summary.Kept{Alternative: work.Must(summary.ParseAlternative(given.Text(t, "alternative", "two-sided")))(t)}
		labels := given.Texts(t, "statistic")
		if given.Has("observed") {
			kept.Observed = slices.Clone(given.Numbers(t, "observed"))
			labels = work.Must(names.ValueLabels(len(kept.Observed), given.Texts(t, "names"), given.Whole(t, "count_from", 0)))(t)
			for _, label := range labels {
				kept.Statistics = append(kept.Statistics, statistics.Statistic{Name: label})
			}
		} else {
			test.gauge = NewGauge(t, test.study, statistics.PerMatrix, labels...)
			kept.Statistics, kept.Observed = test.gauge.Statistics, test.gauge.Observe(t)
		}
		room.Statistics.Check(t, given.Number(t, "n", 0), summary.KeptBytes*float64(len(labels)))
		test.summary = kept
		return record.Record{
			record.Of("statistic", labels...), record.Of("observed", kept.Observed...), record.Of("alternative", kept.Alternative.String()),
		}
	},
}
