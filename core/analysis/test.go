// Package analysis joins a model, statistics and a summary into a test.
package analysis

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/record"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// design is a kind of test: which statistics go with which summary.
type design struct {
	options []string // those that it reads, beyond commonOptions
	// plan gives the test its gauge and summary, and returns what the caller should know of them.
	plan func(t *work.Task, test *Test, given record.Record) record.Record
	// revisit, unless nil, may go through the nulls again once all have been added.
	revisit func(t *work.Task, test *Test, s *sampler.Sampler, selections []sampler.Selection, nulls int)
	// columns returns those that the result has beyond the summary's. It may be nil.
	columns func(t *work.Task, test *Test) record.Record
}

var designs = map[string]design{
	"null_test": nullTest, "pair_test": pairTest, "site_test": siteTest, "beta_test": betaTest, "canape": canape,
}

// longColumns is the part of a plan that lets a host make its own room for the bulk of the result.
func longColumns(rows int, names ...string) record.Record {
	return record.Record{record.Of("long_columns", names...), record.Of("rows", int64(rows))}
}

// "n" and "parts" are how many nulls will be added, and how many parts will be held at once.
// They serve only to refuse, before any work, a test that cannot fit.
var commonOptions = []string{"test", "species", "n", "parts"}

// Names lists the kinds of test.
func Names() []string { return slices.Sorted(maps.Keys(designs)) }

// Test gathers nulls, from a sampler or from tests in other processes, and then gives a table.
type Test struct {
	design  design
	study   statistics.Study
	gauge   *Gauge // nil if the statistic is the user's own
	summary summary.Summary

	busy   sync.Mutex
	ranges []summary.Range // of the nulls so far, in the order that they came
	broken bool            // whether a failure left some nulls half added
}

// NewTest checks the options and measures the data. The record is the test's plan.
func NewTest(t *work.Task, data *matrix.Data, given record.Record) (*Test, record.Record) {
	name := given.Text(t, "test", "null_test")
	work.Must(fault.Choose("test", name, Names()))(t)
	test := &Test{design: designs[name]}
	given.Allow(t, slices.Concat(commonOptions, test.design.options)...)
	test.study = statistics.Study{Data: data, Species: work.Must(matrix.ParseSpecies(given.Text(t, "species", "columns")))(t)}
	plan := relate(t, &test.study, given)
	plan = append(plan, test.design.plan(t, test, given)...)
	_, weighs := test.summary.(summary.Weighted)
	return test, append(plan, record.Of("species", test.study.Species.Plural()), record.Of("weighs", weighs))
}

// lock refuses a second call while one is running, since the two would share the summary.
func (test *Test) lock(t *work.Task) (unlock func()) {
	if !test.busy.TryLock() {
		t.Fail(fault.New(fault.Argument, "another call is using this test; give each thread its own, and merge their parts"))
	}
	if test.broken {
		test.busy.Unlock()
		t.Fail(fault.New(fault.Argument, "an earlier call on this test failed halfway, so start a new one"))
	}
	return test.busy.Unlock
}

// add records the ranges, once gather has added their nulls to the summary.
func (test *Test) add(t *work.Task, ranges []summary.Range, gather func()) {
	all := slices.Concat(test.ranges, ranges)
	end := 0
	for _, r := range ascending(all) {
		t.Require(selectionOf(r).Check())
		if r.First < end {
			t.Fail(fault.New(fault.Argument, "null %d would be added to the test twice", r.First))
		}
		end = r.First + r.Count
	}
	test.broken = true
	gather()
	test.ranges, test.broken = all, false
}

func selectionOf(r summary.Range) sampler.Selection {
	return sampler.Selection{First: r.First, Count: r.Count}
}

// ascending leaves out the empty ranges.
func ascending(ranges []summary.Range) []summary.Range {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b summary.Range) int { return cmp.Compare(a.First, b.First) })
	return slices.DeleteFunc(sorted, func(r summary.Range) bool { return r.Count == 0 })
}

func (test *Test) requireSameData(t *work.Task, s *sampler.Sampler) {
	if !test.study.Data.SamePresences(t, s.Data()) {
		t.Fail(fault.New(fault.Argument, "the sampler was made from another matrix than the test"))
	}
	if test.gauge != nil && test.gauge.readsValues() && !slices.Equal(test.study.Data.Values, s.Data().Values) {
		t.Fail(fault.New(fault.Argument, "the statistic reads abundances, so the test and the sampler must keep the same ones"))
	}
}

// Run draws and measures some nulls.
func (test *Test) Run(t *work.Task, s *sampler.Sampler, nulls summary.Range) {
	defer test.lock(t)()
	test.requireSameData(t, s)
	if test.gauge == nil {
		t.Fail(fault.New(fault.Argument, "the statistic of this test is the caller's own, so merge its values"))
	}
	test.add(t, []summary.Range{nulls}, func() {
		receivers := test.summary.Expect(t, nulls.First, nulls.Count)
		s.Each(t, selectionOf(nulls), test.gauge.Visitors(receivers))
	})
}

// Part hands over what has been gathered, for Merge. It is valid until use returns.
func (test *Test) Part(t *work.Task, use func(record.Record)) {
	defer test.lock(t)()
	var firsts, counts []int64
	for _, r := range test.ranges {
		firsts, counts = append(firsts, int64(r.First)), append(counts, int64(r.Count))
	}
	use(append(test.summary.Part(t), record.Of("first", firsts...), record.Of("count", counts...)))
}

// Merge adds a part from a test with the same matrix and options.
func (test *Test) Merge(t *work.Task, part record.Record) {
	defer test.lock(t)()
	firsts, counts := part.Wholes(t, "first"), part.Wholes(t, "count")
	if len(firsts) != len(counts) || !part.Has("first") {
		t.Fail(fault.New(fault.Argument, "a part needs a `first` and a `count` for each range of its nulls"))
	}
	ranges := make([]summary.Range, len(firsts))
	for i := range ranges {
		ranges[i] = summary.Range{First: int(firsts[i]), Count: int(counts[i])}
	}
	test.add(t, ranges, func() { test.summary.Merge(t, ranges, part) })
}

// Tabulate hands over the columns of the result. They are valid until use returns.
func (test *Test) Tabulate(t *work.Task, s *sampler.Sampler, use func(record.Record)) {
	defer test.lock(t)()
	test.requireSameData(t, s)
	nulls, selections := 0, []sampler.Selection(nil)
	for _, r := range ascending(test.ranges) {
		nulls, selections = nulls+r.Count, append(selections, selectionOf(r))
	}
	if nulls == 0 {
		t.Fail(fault.New(fault.Argument, "the test has no nulls yet"))
	}
	if weighing, weighs := test.summary.(summary.Weighted); weighs {
		weighing.SetWeights(s.Weights(t, selections))
	}
	if test.design.revisit != nil {
		test.design.revisit(t, test, s, selections, nulls)
	}
	table := test.summary.Tabulate(t, nulls)
	if test.design.columns != nil {
		table = append(test.design.columns(t, test), table...)
	}
	use(table)
}
