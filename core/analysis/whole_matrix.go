package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// null_test tests statistics of the whole matrix, and keeps their value on every null.
func init() {
	register(Kind{
		Name: "null_test", Unit: statistics.PerMatrix,
		Options:    slices.Concat([]string{"statistic", "alternative", "observed", "names"}, relatednessOptions),
		newSummary: newAllValues,
		Values:     []string{"observed", "mean", "sd", "ses", "p_value"},
		Settings:   []string{"n", "alternative", "species"},
		Title:      "Null-model test with ", Digest: SpreadOfNulls, Figure: Histograms,
	})
}

// ownStatisticBytes is a rough estimate of the memory in which a host holds one result of the user's
// own function.
const ownStatisticBytes = 96

func newAllValues(t *work.Task, test *Test, given record.Record) summary.Summary {
	bytes := float64(summary.AllValuesBytes * float64(len(test.statistics)))
	if test.builtIn == nil {
		bytes += ownStatisticBytes
	}
	sizes.Statistics.Check(t, given.Number(t, "n", 0), bytes)
	return &summary.AllValues{Statistics: test.statistics, Observed: test.observed, Alternative: alternativeOf(t, given)}
}

func alternativeOf(t *work.Task, given record.Record) summary.Alternative {
	return summary.ParseAlternative(t, given.Text(t, "alternative", "two-sided"))
}
