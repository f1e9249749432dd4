package query

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/input/returned"
)

// ownValues checks what a user's statistic returned. For messages, the host says "where" it was
// called and describes what it "returned". If that was numbers, it gives their "values" and any
// "names". For a null it adds the "observed" values and "observed_names", and gets the null's
// values back in that order.
func ownValues(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "where", "returned", "values", "names", "observed", "observed_names")
	values, where := given.Numbers(t, "values"), given.Text(t, "where", "a null")
	own := names.Lines{Count: len(values), Names: given.Texts(t, "names")}
	if len(values) == 0 || own.Names != nil && len(own.Names) != len(values) {
		returned.Refuse(t, where, given.Text(t, "returned", "something else"))
	}
	if !given.Has("observed") {
		return record.Record{record.Of("values", values...)}
	}
	observed := names.Lines{Count: len(given.Numbers(t, "observed")), Names: given.Texts(t, "observed_names")}
	if observed.Names != nil && len(observed.Names) != observed.Count {
		t.Fail(fault.Argument, "`observed_names` must have a name for each observed value")
	}
	// One missing value stands for all of them, so that a statistic can simply give up on a null.
	positions, ordered := work.Make[int64](t, observed.Count), work.Make[float64](t, observed.Count)
	if len(values) > 1 || !math.IsNaN(values[0]) {
		names.Values(t, observed, own, where, positions)
	}
	for i, position := range positions {
		ordered[i] = values[position]
	}
	return record.Record{record.Of("values", ordered...)}
}
