package analysis

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// ownStatisticBytes is a rough estimate of the memory in which a host holds one result of the user's
// own function.
const ownStatisticBytes = 96

// nullTest tests a few statistics of the whole matrix, and keeps their value on every null. They are
// either the built-in statistics that the option "statistic" names, or the user's own. For the user's
// own, the host gives their "observed" values and any "names", and later merges their values on the
// nulls.
var nullTest = testKind{
	options: append([]string{"statistic", "alternative", "observed", "names", "count_from"}, relatednessOptions...),
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		values := &summary.AllValues{Alternative: summary.ParseAlternative(t, given.Text(t, "alternative", "two-sided"))}
		labels, hostBytes := given.Texts(t, "statistic"), 0.0
		if given.Has("observed") {
			if test.study.Distances != nil {
				t.Fail(fault.Argument, "`tree` and `distances` are for the built-in statistics; your own function gets only the matrix")
			}
			values.Observed = slices.Clone(given.Numbers(t, "observed"))
			labels = names.ValueLabels(t, len(values.Observed), given.Texts(t, "names"), given.Whole(t, "count_from", 0))
			hostBytes = ownStatisticBytes
			for _, label := range labels {
				values.Statistics = append(values.Statistics, statistics.Statistic{Name: label})
			}
		} else {
			test.builtIn = NewStatisticSet(t, test.study, statistics.PerMatrix, labels...)
			values.Statistics, values.Observed = test.builtIn.Statistics, test.builtIn.Observe(t)
		}
		sizes.Statistics.Check(t, given.Number(t, "n", 0), float64(summary.AllValuesBytes*float64(len(labels)))+hostBytes)
		test.summary = values
		return record.Record{
			record.Of("statistic", labels...), record.Of("observed", values.Observed...), record.Of("alternative", values.Alternative.String()),
		}
	},
}
