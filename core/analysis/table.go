package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// plan returns the kind's declaration, with the options as they were resolved and the size of the result.
func (test *Test) plan(t *work.Task) record.Record {
	kind, species := test.kind, test.study.Species
	_, weighs := test.summary.(summary.Weighted)
	plan := append(kind.Declaration(), record.Of("species", species.Plural()), record.Of("weighs", weighs),
		record.Of("side", kind.Unit.Side(species).Plural()), record.Of("for_sampler", sampler.PlanFields...))
	rows := test.study.Count(kind.Unit)
	if kind.Statistics == nil {
		labels := work.Make[string](t, len(test.statistics))
		for n, statistic := range test.statistics {
			labels[n] = statistic.Name
		}
		plan, rows = append(plan, record.Of("statistic", labels...)), len(test.observed)
	}
	if values, keepsAll := test.summary.(*summary.AllValues); keepsAll {
		return append(plan, record.Of("observed", test.observed...), record.Of("alternative", values.Alternative.String()))
	}
	// With these, the host can allocate the long columns itself and have them written in place.
	return append(plan, record.Of("long_columns", kind.Values...), record.Of("rows", int64(rows)))
}

// table returns the columns of the result. Those that say which lines a row belongs to are given once, for
// all the statistics.
func (test *Test) table(t *work.Task, nulls int) record.Record {
	kind := test.kind
	table := slices.DeleteFunc(test.summary.Tabulate(t, nulls), func(field record.Field) bool {
		_, isLong := field.Value.(record.Column)
		return isLong && !slices.Contains(kind.Values, field.Name) && !slices.Contains(kind.Extras, field.Name)
	})
	totals := test.study.Data.Margins.Totals(kind.Unit.Side(test.study.Species))
	switch len(kind.Lines) {
	case 1:
		table = append(table, record.Of(kind.Lines[0], work.UpTo[int32](t, len(totals))...))
	case 2:
		first, second := PairPositions(t, len(totals))
		table = append(table, record.Of(kind.Lines[0], first...), record.Of(kind.Lines[1], second...))
	}
	if kind.Total != "" {
		column := work.Make[int32](t, len(totals))
		for line, total := range totals {
			column[line] = int32(total)
		}
		table = append(table, record.Of(kind.Total, column...))
	}
	return table
}
