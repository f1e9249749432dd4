package analysis

import (
	"cmp"
	"slices"
	"sync"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// commonOptions are the options that every test accepts. "n" is how many nulls will be added, and
// "parts" how many parts will be held at once. Those two serve only to refuse a test that is too large
// before any work is done.
var commonOptions = append([]string{"test", "species", "n", "parts", "added_names"}, names.LineFields...)

// Test accumulates nulls, from a sampler or from the parts of other tests, and then gives a table of
// results.
type Test struct {
	kind       *Kind
	study      statistics.Study
	builtIn    *StatisticSet // nil if the statistic is the user's own
	statistics []statistics.Statistic
	observed   []float64
	summary    summary.Summary

	busy   sync.Mutex
	ranges []summary.Range // the nulls added so far, in the order in which they were added
	broken bool            // whether a failure left some nulls half added
}

// NewTest checks the options and computes the statistics on the data. It also returns the test's plan,
// which tells the host how to make the sampler and what the result will hold.
func NewTest(t *work.Task, data *matrix.Data, given record.Record) (*Test, record.Record) {
	name := given.Text(t, "test", "null_test")
	t.Choose("test", name, Names())
	test := &Test{kind: kinds[name], study: statistics.Study{Data: data, Species: names.SpeciesSide(t, given)}}
	given.Allow(t, slices.Concat(commonOptions, test.kind.Options)...)
	added := readRelatedness(t, &test.study, given)
	if given.Has("observed") {
		test.takeObserved(t, given)
	} else {
		test.measureData(t, given)
	}
	test.summary = test.kind.newSummary(t, test, given)
	return test, append(test.plan(t), added...)
}

// takeObserved reads the "observed" values of the user's own statistic, and any "names" for them.
func (test *Test) takeObserved(t *work.Task, given record.Record) {
	if test.study.Distances != nil {
		t.Fail(fault.Argument, "`tree` and `distances` are for the built-in statistics; your own function gets only the matrix")
	}
	test.observed = slices.Clone(given.Numbers(t, "observed"))
	for _, label := range names.ValueLabels(t, len(test.observed), given.Texts(t, "names"), given.Whole(t, "count_from", 0)) {
		test.statistics = append(test.statistics, statistics.Statistic{Name: label})
	}
}

func (test *Test) measureData(t *work.Task, given record.Record) {
	chosen := test.kind.Statistics
	if chosen == nil {
		chosen = given.Texts(t, "statistic")
	}
	test.builtIn = NewStatisticSet(t, test.study, test.kind.Unit, chosen...)
	if test.kind.bytesEach != nil {
		bytes := test.kind.bytesEach(given.Number(t, "parts", 0)) * float64(len(chosen))
		sizes.OfUnit(test.kind.Unit.String()).Check(t, float64(test.builtIn.perStatistic), bytes)
	}
	test.statistics, test.observed = test.builtIn.Statistics, test.builtIn.Observe(t)
}

// lock gives one call sole use of the test. It fails if another call is running, since the two would
// share the summary, or if an earlier failure left the summary inconsistent.
func (test *Test) lock(t *work.Task) (unlock func()) {
	if !test.busy.TryLock() {
		t.Fail(fault.Argument, "another call is using this test; give each thread its own, and merge their parts")
	}
	if test.broken {
		test.busy.Unlock()
		t.Fail(fault.Argument, "an earlier call on this test failed halfway, so start a new one")
	}
	return test.busy.Unlock
}

// add checks that the ranges hold no null twice or that the test already has, calls gather to add their
// nulls to the summary, and records them. If gather fails, the test stays marked as broken.
func (test *Test) add(t *work.Task, ranges []summary.Range, gather func()) {
	all := slices.Concat(test.ranges, ranges)
	end := 0
	for _, r := range ascending(all) {
		selectionOf(r).Check(t)
		if r.First < end {
			t.Fail(fault.Argument, "null %d would be added to the test twice", r.First)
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

// ascending returns the ranges that are not empty, sorted by their first null.
func ascending(ranges []summary.Range) []summary.Range {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b summary.Range) int { return cmp.Compare(a.First, b.First) })
	return slices.DeleteFunc(sorted, func(r summary.Range) bool { return r.Count == 0 })
}

func (test *Test) requireSameData(t *work.Task, s *sampler.Sampler) {
	if !test.study.Data.SamePresences(t, s.Data()) {
		t.Fail(fault.Argument, "the sampler was made from another matrix than the test")
	}
	if test.builtIn != nil && test.builtIn.readsValues() && !slices.Equal(test.study.Data.Values, s.Data().Values) {
		t.Fail(fault.Argument, "the statistic reads abundances, so the test and the sampler must keep the same ones")
	}
}

// Run draws a range of nulls, computes the statistics on them, and adds them to the test.
func (test *Test) Run(t *work.Task, s *sampler.Sampler, nulls summary.Range) {
	defer test.lock(t)()
	test.requireSameData(t, s)
	if test.builtIn == nil {
		t.Fail(fault.Argument, "the statistic of this test is the caller's own, so merge its values")
	}
	test.add(t, []summary.Range{nulls}, func() {
		receivers := test.summary.Expect(t, nulls.First, nulls.Count)
		s.Each(t, selectionOf(nulls), test.builtIn.Visitors(receivers))
	})
}

// Part calls use with what the test has accumulated, for another test's Merge. The record is valid
// until use returns.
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
		t.Fail(fault.Argument, "a part needs a `first` and a `count` for each range of its nulls")
	}
	ranges := make([]summary.Range, len(firsts))
	for i := range ranges {
		ranges[i] = summary.Range{First: int(firsts[i]), Count: int(counts[i])}
	}
	test.add(t, ranges, func() { test.summary.Merge(t, ranges, part) })
}

// Tabulate calls use with the columns of the result, which are valid until use returns. It needs the
// sampler because weights and the Westfall-Young adjustment draw the nulls again.
func (test *Test) Tabulate(t *work.Task, s *sampler.Sampler, use func(record.Record)) {
	defer test.lock(t)()
	test.requireSameData(t, s)
	nulls, selections := 0, []sampler.Selection(nil)
	for _, r := range ascending(test.ranges) {
		nulls, selections = nulls+r.Count, append(selections, selectionOf(r))
	}
	if nulls == 0 {
		t.Fail(fault.Argument, "the test has no nulls yet")
	}
	if weighing, weighs := test.summary.(summary.Weighted); weighs {
		weighing.SetWeights(s.Weights(t, selections))
	}
	findExtremes(t, test, s, selections, nulls)
	use(append(test.table(t, nulls), s.About(t).Only(sampler.Provenance()...)...))
}
