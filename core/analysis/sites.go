package analysis

import (
	"slices"

	"baberuth/core/record"
	"baberuth/core/sizes"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// The long columns of siteTest and betaTest have all the values of one statistic, and then of the next.
var bothTailsOptions = append([]string{"statistic", "adjust", "pool"}, relativesOptions...)

// siteTest compares each site's values with those in the nulls.
var siteTest = design{
	options: bothTailsOptions,
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		return planBothTails(t, test, given, statistics.PerSite)
	},
	columns: func(t *work.Task, test *Test) record.Record {
		deviations, richness := test.summary.(*summary.Deviations), work.Make[int32](t, test.gauge.each)
		for site, total := range test.study.Data.Margins.Totals(test.study.Species.Other()) {
			richness[site] = int32(total)
		}
		return record.Record{record.Of("richness", richness...), deviations.Column("rank", deviations.Rank), deviations.Column("known", deviations.Known)}
	},
}

// betaTest does so for the dissimilarities of each pair of sites.
var betaTest = design{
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

// canape finds the centres of old and of young endemism.
var canape = design{
	options: relativesOptions,
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		classifier := summary.Canape{Deviations: newDeviations(t, test, given, statistics.PerSite, summary.CanapeStatistics, summary.NoAdjustment)}
		test.summary = classifier
		var names []string
		for _, column := range classifier.Columns() {
			names = append(names, column.Name)
		}
		return append(longColumns(test.gauge.each, names...), record.Of("classes", summary.EndemismClasses...))
	},
}

func planBothTails(t *work.Task, test *Test, given record.Record, unit statistics.Unit, furtherColumns ...string) record.Record {
	adjust, names := work.Must(summary.ParseAdjustment(given.Text(t, "adjust", "BH")))(t), given.Texts(t, "statistic")
	adjust.RequireOnlyPValues(t)
	test.summary = newDeviations(t, test, given, unit, names, adjust)
	return append(longColumns(len(names)*test.gauge.each, slices.Concat(summary.TailColumns, furtherColumns)...), record.Of("statistic", names...))
}

// newDeviations also gives the test its gauge.
func newDeviations(t *work.Task, test *Test, given record.Record, unit statistics.Unit, names []string, adjust summary.Adjustment) *summary.Deviations {
	summary.CheckDeviationNulls(t, given.Number(t, "n", 0))
	test.gauge = NewGauge(t, test.study, unit, names...)
	kind, noun := sizes.Sites, "site"
	if unit == statistics.PerSitePair {
		kind, noun = sizes.SitePairs, "pair"
	}
	// A part is held twice as it arrives.
	bytes := summary.DeviationBytes + float64(float64(2*summary.DeviationPartBytes)*given.Number(t, "parts", 0))
	kind.Check(t, float64(test.gauge.each), bytes*float64(len(names)))
	return summary.NewDeviations(t, test.gauge.largest(t), test.gauge.Observe(t), adjust, noun)
}
