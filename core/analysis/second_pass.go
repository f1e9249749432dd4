package analysis

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// Some adjustments read the nulls twice. Tabulate makes the second pass, unless the host has spread that over
// processes too. For that it gives new tests the first pass as an option, runs them, and merges their parts as usual.

// firstPassFields are those options: the "values" of a part that has all the nulls, and their number.
var firstPassFields = []string{"first_pass", "first_pass_nulls"}

// secondPassField marks a part as one of the second pass, and a plan as having one.
const secondPassField = "second_pass"

// pass is what has been gathered of some nulls.
type pass struct {
	summary.Gatherer
	ranges []summary.Range // in the order in which they were added
}

// readFirstPass makes the test one that only scores nulls for another, if the options have a first pass.
func (test *Test) readFirstPass(t *work.Task, given record.Record) {
	if !given.Has("first_pass") {
		return
	}
	nulls := given.Whole(t, "first_pass_nulls", 0)
	if nulls < 1 {
		t.Fail(fault.Argument, "`first_pass` needs the number of its nulls in `first_pass_nulls`")
	}
	test.summary.Merge(t, nil, record.Record{record.Of("values", given.Numbers(t, "first_pass")...)})
	test.first, test.onlyScores = *test.newSecondPass(t, nulls), true
}

func (test *Test) newSecondPass(t *work.Task, nulls int) *pass {
	if !test.adjust.ReadsNullsTwice() {
		t.Fail(fault.Argument, "the adjustment of this test has no second pass")
	}
	return &pass{Gatherer: summary.NewSecondPass(t, test.summary.(*summary.Tallies), nulls)}
}

// passOf returns the pass that a part belongs to.
func (test *Test) passOf(t *work.Task, part record.Record) *pass {
	switch isSecond := part.Flag(t, secondPassField); {
	case isSecond == test.onlyScores:
		return &test.first
	case !isSecond:
		t.Fail(fault.Argument, "a test with a `first_pass` takes only parts of the second")
	case test.second == nil:
		test.second = test.newSecondPass(t, summary.NullsIn(test.first.ranges))
	}
	return test.second
}

// finishSecondPass hands the tallies theirs, if they need one. It makes it here unless merged parts have all the nulls.
func (test *Test) finishSecondPass(t *work.Task, s *sampler.Sampler) {
	if !test.adjust.ReadsNullsTwice() {
		return
	}
	all, second := joined(ascending(test.first.ranges)), test.second
	test.second = nil // an interrupt could leave it half read
	if second == nil || !slices.Equal(joined(ascending(second.ranges)), all) {
		second = test.scoreHere(t, s, all)
	}
	test.summary.(*summary.Tallies).Second = second.Gatherer.(summary.SecondPass)
}

func (test *Test) scoreHere(t *work.Task, s *sampler.Sampler, all []summary.Range) *pass {
	second := test.newSecondPass(t, summary.NullsIn(all))
	if test.hasGivenNulls {
		if len(test.kept) != summary.NullsIn(all) {
			t.Fail(fault.Argument, "this adjustment reads your nulls twice, so all must be added to one test, not merged")
		}
		test.eachGiven(t, test.kept, second.Expect(t, 0, len(test.kept)))
		return second
	}
	for _, nulls := range all {
		s.Each(t, selectionOf(nulls), test.visitors(second.Expect(t, nulls.First, nulls.Count)))
	}
	return second
}
