package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// bothTails completes the declaration of a test that gives a p-value for each tail of any statistic of its
// unit. Its long columns have all the values of the first statistic, then those of the second, and so on.
func bothTails(kind Kind) Kind {
	kind.Options = slices.Concat(kind.Options, []string{"statistic", "adjust"}, relatednessOptions)
	kind.Values = slices.Concat(summary.TailColumns, kind.Values)
	kind.Settings = []string{"n", "adjust", "species", "added"}
	kind.Digest, kind.bytesEach = CountsOfTails, deviationBytes
	kind.newSummary = func(t *work.Task, test *Test, given record.Record) summary.Summary {
		adjust := adjustmentOf(t, given)
		adjust.RequireOnlyPValues(t)
		return newDeviations(t, test, given, adjust)
	}
	return kind
}

func adjustmentOf(t *work.Task, given record.Record) summary.Adjustment {
	return summary.ParseAdjustment(t, given.Text(t, "adjust", "BH"))
}

func deviationBytes(parts float64) float64 {
	const copiesOfPart = 2 // that many exist while a part is being received
	return summary.DeviationBytes + float64(float64(copiesOfPart*summary.DeviationPartBytes)*parts)
}

func newDeviations(t *work.Task, test *Test, given record.Record, adjust summary.Adjustment) *summary.Deviations {
	summary.CheckDeviationNulls(t, given.Number(t, "n", 0))
	return summary.NewDeviations(t, test.builtIn.upperBounds(t), test.observed, adjust, test.kind.Unit.Noun())
}
