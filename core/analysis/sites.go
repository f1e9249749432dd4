package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// bothTailsOptions are the options of siteTest and betaTest, which give a p-value for each tail.
var bothTailsOptions = append([]string{"statistic", "adjust", "pool"}, relatednessOptions...)

// siteTest compares each site's values with those in the nulls.
var siteTest = testKind{
	options: bothTailsOptions,
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		return planBothTails(t, test, given, statistics.PerSite)
	},
	columns: func(t *work.Task, test *Test) record.Record {
		deviations, richness := test.summary.(*summary.Deviations), work.Make[int32](t, test.builtIn.perStatistic)
		for site, total := range test.study.Data.Margins.Totals(test.study.Species.Other()) {
			richness[site] = int32(total)
		}
		return record.Record{record.Of("richness", richness...), deviations.Column("rank", deviations.Rank), deviations.Column("known", deviations.Known)}
	},
}

// betaTest compares the dissimilarities of each pair of sites with those in the nulls.
var betaTest = testKind{
	options: bothTailsOptions,
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		return planBothTails(t, test, given, statistics.PerSitePair, "raup_crick")
	},
	columns: func(t *work.Task, test *Test) record.Record {
		deviations := test.summary.(*summary.Deviations)
		first, second := PairPositions(t, test.study.Count(statistics.PerSite))
		return record.Record{record.Of("site_1", first...), record.Of("site_2", second...), deviations.Column("raup_crick", deviations.RaupCrick)}
	},
}

// canape classifies the sites as centres of old (paleo) or young (neo) endemism.
var canape = testKind{
	options: relatednessOptions,
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		classifier := summary.Canape{Deviations: newDeviations(t, test, given, statistics.PerSite, summary.CanapeStatistics, summary.NoAdjustment)}
		test.summary = classifier
		var names []string
		for _, column := range classifier.Columns() {
			names = append(names, column.Name)
		}
		return append(longColumns(test.builtIn.perStatistic, names...), record.Of("classes", summary.EndemismClasses...))
	},
}

// planBothTails is the plan of siteTest and betaTest. Each of their long columns has all the values of
// the first statistic, then all those of the second, and so on.
func planBothTails(t *work.Task, test *Test, given record.Record, unit statistics.Unit, furtherColumns ...string) record.Record {
	adjust, names := summary.ParseAdjustment(t, given.Text(t, "adjust", "BH")), given.Texts(t, "statistic")
	adjust.RequireOnlyPValues(t)
	test.summary = newDeviations(t, test, given, unit, names, adjust)
	return append(longColumns(len(names)*test.builtIn.perStatistic, slices.Concat(summary.TailColumns, furtherColumns)...), record.Of("statistic", names...))
}

// newDeviations sets the test's set of statistics, checks that the test will fit in memory, and returns its
// summary.
func newDeviations(t *work.Task, test *Test, given record.Record, unit statistics.Unit, names []string, adjust summary.Adjustment) *summary.Deviations {
	summary.CheckDeviationNulls(t, given.Number(t, "n", 0))
	test.builtIn = NewStatisticSet(t, test.study, unit, names...)
	kind, noun := sizes.Sites, "site"
	if unit == statistics.PerSitePair {
		kind, noun = sizes.SitePairs, "pair"
	}
	// Two copies of a part exist while it is being received.
	const copiesOfPart = 2
	bytes := summary.DeviationBytes + float64(float64(copiesOfPart*summary.DeviationPartBytes)*given.Number(t, "parts", 0))
	kind.Check(t, float64(test.builtIn.perStatistic), bytes*float64(len(names)))
	return summary.NewDeviations(t, test.builtIn.upperBounds(t), test.builtIn.Observe(t), adjust, noun)
}
