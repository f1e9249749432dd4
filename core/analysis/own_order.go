package analysis

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// A function of the whole matrix may name its values in another order on each null, and they are then matched by
// name. One that returns the three commonest species has other names on some nulls, and means them by rank. That
// holds even for the nulls whose three happen to be the data's, so what was matched by name is noted, to be undone.

// ordering records how the values of a test's nulls were put in order.
type ordering struct {
	byPosition bool // whether any null had another set of names
	reordered  []summary.Range
	orders     []int64 // for each of those ranges, the place in which each value was returned
}

const byPositionCaution = "the statistic returned other names on some nulls than on the data, so its values were " +
	"matched by position and have the data's names; if they are meant to go by name, return the same names each time"

func (o *ordering) note(t *work.Task, nulls summary.Range, order []int64) {
	if !slices.IsSorted(order) {
		o.reordered, o.orders = work.Append(t, o.reordered, nulls), work.Append(t, o.orders, order...)
	}
}

// settle puts the values back as they were returned, if they must go by position.
func (o *ordering) settle(t *work.Task, values *summary.AllValues) {
	if !o.byPosition {
		return
	}
	count := len(values.Statistics)
	matched := work.Make[float64](t, count)
	values.Rewrite(t, o.reordered, func(n int, ofNull []float64) {
		copy(matched, ofNull)
		for index, place := range o.orders[n*count:][:count] {
			ofNull[place] = matched[index]
		}
	})
	o.reordered, o.orders = nil, nil
}

// part returns the fields that another test's merge needs.
func (o *ordering) part(t *work.Task) (fields record.Record) {
	if o.byPosition {
		fields = append(fields, record.Of("by_position", true))
	}
	if o.reordered == nil {
		return fields
	}
	var ranges []int64
	for _, r := range o.reordered {
		ranges = work.Append(t, ranges, int64(r.First), int64(r.Count))
	}
	return append(fields, record.Of("reordered", ranges...), record.Of("orders", o.orders...))
}

func (o *ordering) merge(t *work.Task, part record.Record, count int) {
	ranges, orders := part.Wholes(t, "reordered"), part.Wholes(t, "orders")
	isOutside := func(place int64) bool { return place < 0 || place >= int64(count) }
	if 2*len(orders) != len(ranges)*count || len(ranges)%2 != 0 || slices.ContainsFunc(orders, isOutside) {
		t.Fail(fault.Argument, "the `orders` of the part do not fit the nulls that it says were `reordered`")
	}
	o.byPosition = o.byPosition || part.Flag(t, "by_position")
	for n := range len(ranges) / 2 {
		o.note(t, summary.Range{First: int(ranges[2*n]), Count: int(ranges[2*n+1])}, orders[n*count:][:count])
	}
}
