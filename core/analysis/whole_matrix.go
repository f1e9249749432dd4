package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/sizes"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// null_test tests statistics of the whole matrix, and keeps their value on every null.
func init() {
	register(Kind{
		Name: "null_test", Unit: statistics.PerMatrix,
		Options: slices.Concat(
			[]string{"statistic", "own", "observed", "names", "alternative", "adjust", "without_data"},
			groupOptions, relatednessOptions),
		newSummary: newAllValues, Adjust: "none",
		Values: []string{"observed", "mean", "sd", "ses", "p_value"}, Optional: []string{"p_adjusted", "group"},
		Settings: []string{"n", "alternative", "species", "adjust", "metric"},
		Title:    "Null-model test with ", Digest: SpreadOfNulls, Figure: Histograms,
	})
}

// ownStatisticBytes is a rough estimate of the memory in which a host holds one result of the user's
// own function.
const ownStatisticBytes = 96

func newAllValues(t *work.Task, test *Test) summary.Summary {
	test.adjust.RequireOnlyPValues(t)
	bytes := float64(summary.AllValuesBytes * float64(len(test.statistics)))
	if !test.isBuiltIn {
		bytes += ownStatisticBytes
	}
	sizes.Statistics.Check(t, test.nulls, bytes)
	return &summary.AllValues{
		Stored:     summary.Stored{Observed: test.observed},
		Statistics: test.statistics, Alternative: test.alternative, Adjust: test.adjust,
	}
}
