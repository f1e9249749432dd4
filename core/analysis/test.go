package analysis

import (
	"cmp"
	"slices"
	"sync"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// Test accumulates nulls, from a sampler, from the host or from the parts of other tests, and then gives a table of
// results.
type Test struct {
	kind *Kind
	settings
	study      statistics.Study
	rows       rows
	scopes     []*scope
	bins       *bins // of the species, or nil
	own        *own  // nil unless the host calls the user's function for it
	statistics []statistics.Statistic
	groupOf    []int32 // the group of each of those, in a test of the whole matrix by groups
	observed   []float64
	summary    summary.Summary // nil until there are observed values
	kept       []*matrix.Data  // the user's own nulls, if they must be read twice

	ordering ordering // of the values of the user's function

	busy sync.Mutex
	// first has the nulls added so far, which go to the summary unless the test onlyScores them for another. second
	// has any parts of a second pass that were merged.
	first      pass
	second     *pass
	onlyScores bool
	broken     bool // whether a failure left some nulls half added
}

// begin makes the summary, once there are observed values.
func (test *Test) begin(t *work.Task) {
	test.summary = test.kind.newSummary(t, test)
	test.first.Gatherer = test.summary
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

// lockObserved is lock for a call that needs the observed values.
func (test *Test) lockObserved(t *work.Task) (unlock func()) {
	unlock = test.lock(t)
	if test.summary == nil {
		unlock()
		t.Fail(fault.Argument, "this test has no observed values yet")
	}
	return unlock
}

// add checks that the ranges hold no null twice or that the pass already has, calls gather to add their
// nulls to it, and records them. If gather fails, the test stays marked as broken.
func (test *Test) add(t *work.Task, to *pass, ranges []summary.Range, gather func()) {
	all := slices.Concat(to.ranges, ranges)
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
	to.ranges, test.broken = joined(all), false
	if to != test.second {
		test.second = nil // its scores were for fewer nulls
	}
}

// joined makes one range of those that follow each other, so that the list does not grow with the nulls.
func joined(ranges []summary.Range) (fewer []summary.Range) {
	for _, r := range ranges {
		if last := len(fewer) - 1; last >= 0 && fewer[last].First+fewer[last].Count == r.First {
			fewer[last].Count += r.Count
		} else {
			fewer = append(fewer, r)
		}
	}
	return fewer
}

func selectionOf(r summary.Range) sampler.Selection {
	return sampler.Selection{First: r.First, Count: r.Count}
}

// ascending returns the ranges that are not empty, sorted by their first null.
func ascending(ranges []summary.Range) []summary.Range {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b summary.Range) int {
		return cmp.Compare(a.First, b.First)
	})
	return slices.DeleteFunc(sorted, func(r summary.Range) bool { return r.Count == 0 })
}

func (test *Test) requireSameData(t *work.Task, s *sampler.Sampler) {
	if (s == nil) != test.hasGivenNulls {
		t.Fail(fault.Handle, "a test needs a sampler, unless it has the option `given_nulls`, and then it takes none")
	}
	if s == nil {
		return
	}
	if pools := s.Options().Pools; !slices.Equal(pools.Of, test.pools()) || test.ownPools && pools.Side != test.rows.side {
		t.Fail(fault.Argument, "the sampler must have been made with the `pools` of the test's plan")
	}
	if !test.study.Data.SamePresences(t, s.Data()) {
		t.Fail(fault.Argument, "the sampler was made from another matrix than the test")
	}
	if test.isBuiltIn && test.scopes[0].set.readsValues() && !slices.Equal(test.study.Data.Values, s.Data().Values) {
		t.Fail(fault.Argument, "the statistic reads abundances, so the test and the sampler must keep the same ones")
	}
}

// Run draws a range of nulls, computes the statistics on them, and adds them to the test.
func (test *Test) Run(t *work.Task, s *sampler.Sampler, nulls summary.Range) {
	defer test.lockObserved(t)()
	test.requireSameData(t, s)
	if !test.isBuiltIn || s == nil {
		t.Fail(fault.Argument, "the statistic or the nulls of this test are the caller's own, so add or merge its values")
	}
	var second *sampler.Sampler
	if test.kind.secondSampler != nil {
		second = test.kind.secondSampler(t, test, s)
	}
	test.add(t, &test.first, []summary.Range{nulls}, func() {
		receivers := test.first.Expect(t, nulls.First, nulls.Count)
		if second == nil {
			s.Each(t, selectionOf(nulls), test.visitors(receivers))
		} else {
			s.Each(t, selectionOf(nulls), test.pairedVisitors(receivers, second, nulls.First))
		}
	})
}

// Part calls use with what the test has accumulated, for another test's Merge. The record is valid
// until use returns.
func (test *Test) Part(t *work.Task, use func(record.Record)) {
	defer test.lockObserved(t)()
	var firsts, counts []int64
	for _, r := range test.first.ranges {
		firsts, counts = append(firsts, int64(r.First)), append(counts, int64(r.Count))
	}
	test.broken = test.onlyScores // such a part is made in place
	part := slices.Concat(test.first.Part(t), test.ordering.part(t))
	test.broken = false
	if test.onlyScores {
		part = append(part, record.Of(secondPassField, true))
	}
	use(append(part, record.Of("first", firsts...), record.Of("count", counts...)))
}

// Merge adds a part from a test with the same matrix and options.
func (test *Test) Merge(t *work.Task, part record.Record) {
	defer test.lockObserved(t)()
	firsts, counts := part.Wholes(t, "first"), part.Wholes(t, "count")
	if len(firsts) != len(counts) || !part.Has("first") {
		t.Fail(fault.Argument, "a part needs a `first` and a `count` for each range of its nulls")
	}
	ranges := make([]summary.Range, len(firsts))
	for i := range ranges {
		ranges[i] = summary.Range{First: int(firsts[i]), Count: int(counts[i])}
	}
	to := test.passOf(t, part)
	test.add(t, to, ranges, func() {
		to.Merge(t, ranges, part)
		test.ordering.merge(t, part, len(test.statistics))
	})
}

// Tabulate calls use with the columns of the result, which are valid until use returns. It needs the
// sampler because weights and some adjustments draw the nulls again. For the user's own
// nulls it is nil.
func (test *Test) Tabulate(t *work.Task, s *sampler.Sampler, use func(record.Record)) {
	defer test.lockObserved(t)()
	test.requireSameData(t, s)
	nulls, selections := 0, []sampler.Selection(nil)
	for _, r := range ascending(test.first.ranges) {
		nulls, selections = nulls+r.Count, append(selections, selectionOf(r))
	}
	if nulls == 0 {
		t.Fail(fault.Argument, "the test has no nulls yet")
	} else if test.onlyScores {
		t.Fail(fault.Argument, "a test with a `first_pass` gives only parts; merge those into the test that made that")
	}
	if weighing, weighs := test.summary.(summary.Weighted); weighs && s != nil {
		weighing.SetWeights(s.Weights(t, selections))
	}
	if ratios, resamples := test.summary.(*summary.Stochasticity); resamples && s != nil {
		ratios.Seed = s.Options().Seed
	}
	q := test.question(s)
	if values, keepsAll := test.summary.(*summary.AllValues); keepsAll {
		values.IsFixed = func(statistic statistics.Statistic) bool { return q.Fixes(t, statistic) }
		test.broken = true
		test.ordering.settle(t, values)
		test.broken = false
	}
	test.finishSecondPass(t, s)
	use(append(test.judged(t, q, test.table(t, nulls)), test.provenance(t, s)...))
}
