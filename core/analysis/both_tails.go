package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/summary"
)

// bothTails completes the declaration of a test that gives a p-value for each tail of any statistic of its
// unit. Its long columns have all the values of the first statistic, then those of the second, and so on.
func bothTails(kind Kind) Kind {
	kind.Options = slices.Concat(kind.Options, []string{"statistic", "own", "adjust"}, relatednessOptions)
	kind.Values = slices.Concat(summary.TailColumns, kind.Values)
	kind.Settings = append([]string{"n", "adjust", "species", "added"}, kind.Settings...)
	kind.Adjust, kind.Digest, kind.bytesEach = "BH", CountsOfTails, deviationBytes
	kind.newSummary = func(t *work.Task, test *Test) summary.Summary { return newDeviations(t, test) }
	return kind
}

// copiesOfPart exist while a part is being received.
const copiesOfPart = 2

func deviationBytes(test *Test) float64 {
	own, part := summary.DeviationBytes, summary.DeviationPartBytes
	if !test.isBuiltIn {
		own, part = own+summary.UnboundedBytes+ownStatisticBytes, part+summary.UnboundedBytes
	}
	return float64(own) + float64(float64(copiesOfPart*part)*test.parts)
}

func newDeviations(t *work.Task, test *Test) *summary.Deviations {
	test.adjust.RequireOnlyPValues(t)
	summary.CheckDeviationNulls(t, test.nulls)
	noun := test.kind.Unit.Noun()
	if test.study.Data.IsOneMode() && !test.kind.Unit.IsPair() {
		noun = "vertex"
	}
	return summary.NewDeviations(t, test.upperBounds(t), test.observed, test.rows.count(), test.adjust, noun)
}
