package analysis

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// plan returns the kind's declaration, with the options as they were resolved and the size of the result.
func (test *Test) plan(t *work.Task) record.Record {
	kind, species := *test.kind, test.study.Species
	values, keepsAll := test.summary.(*summary.AllValues)
	if keepsAll && test.adjust == summary.NoAdjustment { // the formats before the fifth record none
		kind.Settings = slices.DeleteFunc(slices.Clone(kind.Settings), func(name string) bool { return name == "adjust" })
	}
	about := test.aboutTraits(t)
	kind.Settings = slices.DeleteFunc(slices.Clone(kind.Settings), func(name string) bool {
		return slices.Contains(traitSettings, name) && !about.Has(name)
	})
	_, weighs := test.summary.(summary.Weighted)
	plan := append(kind.Declaration(), record.Of("species", species.Plural()), record.Of("weighs", weighs),
		record.Of("side", test.rows.side.Plural()), record.Of("for_sampler", sampler.PlanFields...))
	plan = slices.Concat(plan, test.planOfLines(t), about)
	if test.adjust.ReadsNullsTwice() {
		plan = append(plan, record.Of(secondPassField, true))
	}
	if kind.Statistics == nil {
		labels := work.Make[string](t, len(test.statistics))
		for n, statistic := range test.statistics {
			labels[n] = statistic.Name
		}
		plan = append(plan, record.Of("statistic", labels...))
	}
	if keepsAll {
		return append(plan, record.Of("observed", test.observed...), record.Of("alternative", values.Alternative.String()))
	}
	rows := len(test.observed)
	if ratios, isOfGroups := test.summary.(*summary.Stochasticity); isOfGroups {
		rows = len(ratios.Groups)
	} else if kind.Statistics != nil {
		rows = test.rows.count()
	}
	// With these, the host can allocate the long columns itself and have them written in place.
	return append(plan, record.Of("long_columns", kind.Values...), record.Of("rows", int64(rows)))
}

// planOfLines returns what was made of the groups, the bins and a choice of species, and how to load the user's nulls.
func (test *Test) planOfLines(t *work.Task) (plan record.Record) {
	if g := test.rows.groups; g != nil {
		plan = append(plan, record.Of("groups", g.labels...), record.Of("group_codes", g.codes...))
	} else if test.kind.OfGroups {
		plan = append(plan, record.Of("groups", test.rows.groupsOrWhole(t).labels...))
	}
	if test.bins != nil {
		plan = append(plan, test.bins.plan()...)
	}
	if test.ownPools {
		plan = append(plan, record.Of("pools", test.pools()...), record.Of("pool_names", test.rows.groups.labels...))
	}
	if test.rows.among != nil {
		plan = append(plan, record.Positions(t, "among", test.rows.lines))
	}
	if test.hasGivenNulls {
		plan = append(plan, record.Of("model", model.DefaultFor(test.study.Data.Graph)),
			record.Of("abundances", test.study.Data.Values != nil))
	}
	return plan
}

// pools returns the option of that name for the test's sampler, or nil.
func (test *Test) pools() []int32 {
	if !test.ownPools {
		return nil
	}
	return test.rows.groups.of
}

// table returns the columns of the result. Those that say which lines a row belongs to are given once, for
// all the statistics.
func (test *Test) table(t *work.Task, nulls int) record.Record {
	kind, r := test.kind, test.rows
	table := slices.DeleteFunc(test.summary.Tabulate(t, nulls), func(field record.Field) bool {
		_, isLong := field.Value.(record.Column)
		return isLong && !slices.Contains(kind.Values, field.Name) && !slices.Contains(kind.Extras, field.Name)
	})
	for n, name := range kind.Lines {
		table = append(table, record.Of(name, r.lineColumn(t, n)...))
	}
	if kind.Total != "" {
		totals := test.study.Data.Margins.Totals(r.side)
		table = append(table, record.Of(kind.Total,
			r.column(t, func(line, _ uint32) int32 { return int32(totals[line]) })...))
	}
	switch {
	case kind.OfGroups: // the summary has given them
	case test.groupOf != nil:
		table = append(table, record.Of("group", test.groupOf...))
	case r.groups != nil:
		table = append(table, record.Of("group", r.groupColumn(t)...))
	}
	return table
}

// provenance returns what the result records of how its nulls were made, and of the format that it needs.
func (test *Test) provenance(t *work.Task, s *sampler.Sampler) record.Record {
	if s == nil {
		return test.aboutGivenNulls()
	}
	format := max(s.Format(), test.kind.Format)
	if test.rows.groups != nil || test.aboutTraits(t) != nil ||
		test.adjust == summary.EmpiricalFDR ||
		test.kind.Unit == statistics.PerMatrix && test.adjust != summary.NoAdjustment {
		format = max(format, sampler.GroupsFormat)
	}
	about := s.About(t).Only(sampler.Provenance()...).Without("format_version")
	return append(about, record.Of("format_version", int32(format)))
}
