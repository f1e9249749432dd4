package analysis

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/names"
	"baberuth/core/record"
	"baberuth/core/sizes"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// ownStatisticBytes is about what a host takes to hold one result of the user's own function.
const ownStatisticBytes = 96

// nullTest keeps every value of a few statistics of the whole matrix. They are the built-in ones
// in "statistic", or else the user's own, which gave the "observed" values with those "names".
var nullTest = design{
	options: append([]string{"statistic", "alternative", "observed", "names", "count_from"}, relativesOptions...),
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		kept := &summary.AllValues{Alternative: work.Must(summary.ParseAlternative(given.Text(t, "alternative", "two-sided")))(t)}
		labels, bytesBeside := given.Texts(t, "statistic"), 0.0
		if given.Has("observed") {
			if test.study.Distances != nil {
				t.Fail(fault.New(fault.Argument, "`tree` and `distances` are for the built-in statistics; your own function gets only the matrix"))
			}
			kept.Observed = slices.Clone(given.Numbers(t, "observed"))
			labels = work.Must(names.ValueLabels(len(kept.Observed), given.Texts(t, "names"), given.Whole(t, "count_from", 0)))(t)
			bytesBeside = ownStatisticBytes
			for _, label := range labels {
				kept.Statistics = append(kept.Statistics, statistics.Statistic{Name: label})
			}
		} else {
			test.gauge = NewGauge(t, test.study, statistics.PerMatrix, labels...)
			kept.Statistics, kept.Observed = test.gauge.Statistics, test.gauge.Observe(t)
		}
		sizes.Statistics.Check(t, given.Number(t, "n", 0), float64(summary.AllValuesBytes*float64(len(labels)))+bytesBeside)
		test.summary = kept
		return record.Record{
			record.Of("statistic", labels...), record.Of("observed", kept.Observed...), record.Of("alternative", kept.Alternative.String()),
		}
	},
}
