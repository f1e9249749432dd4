package analysis

import (
	"fmt"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// GivenNulls stands for the model in a result whose nulls were the user's own.
const GivenNulls = "given"

// usualNulls is the default of n in R and Python.
const usualNulls = 999

// CheckGivenNulls checks a call that has the user's own nulls, and returns its "n". The host names the
// "sampling" options that it was given, and says if the data "is_sampler". For nulls that are ready it
// gives their "count".
func CheckGivenNulls(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "sampling", "abundances", "is_sampler", "n", "count")
	n, sampling := given.Whole(t, "n", usualNulls), given.Texts(t, "sampling")
	count := given.Whole(t, "count", n)
	switch {
	case given.Flag(t, "is_sampler"):
		t.Fail(fault.Argument, "`m` is a sampler, which has its own nulls; with `nulls`, pass the matrix itself")
	case len(sampling) > 0:
		t.Fail(fault.Argument, "`%s` says how to draw nulls, but `nulls` gives your own; leave one out", sampling[0])
	case given.HasText("abundances"):
		t.Fail(fault.Argument, "with `nulls`, `abundances` only says whether values are read, so it must be true or false")
	case count == 0:
		t.Fail(fault.Argument, "`nulls` holds no matrix")
	case n != count && n != usualNulls:
		t.Fail(fault.Argument, "`n` is %d, but `nulls` holds %d; leave `n` out", n, count)
	}
	return record.Record{record.Of("n", int64(count))}
}

// AddNulls computes the built-in statistics on the user's own nulls, which are numbered from first.
func (test *Test) AddNulls(t *work.Task, first int, nulls []*matrix.Data) {
	defer test.lockObserved(t)()
	if !test.hasGivenNulls || !test.isBuiltIn {
		t.Fail(fault.Argument, "only a test of built-in statistics with the option `given_nulls` takes matrices")
	}
	data := test.study.Data
	for n, null := range nulls {
		t.Within(fmt.Sprintf("in null %d", first+n), func() {
			names.CheckNullShape(t, null.Shape(), data.Shape())
			if (null.Values == nil) != (data.Values == nil) || null.Missing != nil {
				t.Fail(fault.Data, "it must be loaded with the data's `abundances`, and have no missing cells")
			}
		})
	}
	test.add(t, &test.first, []summary.Range{{First: first, Count: len(nulls)}}, func() {
		test.eachGiven(t, nulls, test.first.Expect(t, first, len(nulls)))
	})
	if test.adjust.ReadsNullsTwice() {
		test.kept = work.Append(t, test.kept, nulls...)
	}
}

// eachGiven is Sampler.Each for the user's nulls. Statistics expect every null to be stored as the data is, in one
// view, so each is copied.
func (test *Test) eachGiven(t *work.Task, nulls []*matrix.Data, newReceiver func() summary.Receiver) {
	data, newVisitor := test.study.Data, test.visitors(newReceiver)
	rows := work.UpTo[uint32](t, len(data.Margins.Rows))
	visitors, copies := make([]sampler.Visitor, t.Threads()), make([]*matrix.Excerpt, t.Threads())
	t.Each(len(nulls), 1, func(t *work.Task, worker, low, high int) {
		if visitors[worker] == nil {
			visitors[worker], copies[worker] = newVisitor(t), matrix.NewExcerpt(t, data, matrix.Rows, rows)
		}
		for n := low; n < high; n++ {
			visitors[worker](t, n, shown{copies[worker].Of(t, matrix.NewView(nulls[n]))})
		}
	})
}

// aboutGivenNulls is what a result records in place of a sampler's description.
func (test *Test) aboutGivenNulls() record.Record {
	about := record.Record{
		record.Of("model", GivenNulls), record.Of("format_version", int32(max(sampler.GroupsFormat, test.kind.Format))),
		record.Of("stream_version", int32(sampler.UsualStream)),
	}
	if test.study.Data.Values != nil {
		about = append(about, record.Of("abundances", true))
	}
	return about
}

// CheckGivenValues warns if the data has abundances and the nulls have only presences, as when a binary model
// made them. The host says whether the "data_is_binary", and whether all the "nulls_are_binary".
func CheckGivenValues(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "data_is_binary", "nulls_are_binary")
	if given.Flag(t, "nulls_are_binary") && !given.Flag(t, "data_is_binary") {
		t.Notify(fault.Counts, "the data is read with its abundances, but every null has only 0 and 1; "+
			"use nulls that keep abundances, or leave `abundances` out")
	}
	return nil
}
