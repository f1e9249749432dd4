package analysis

import (
	"fmt"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/input/returned"
	"baberuth/core/matrix"
	"baberuth/core/summary"
)

// own is what a test knows of the user's function, which the host calls on each scope of each matrix.
type own struct {
	lines     [2]names.Lines
	countFrom int
	labels    [][]string // for each call on the data, the names that it gave its statistics, which may be blank
	// The last layout, which is most often that of the next null too, and where it has the values.
	layout  returned.Layout
	sources []source
	order   []int64 // in a test of the whole matrix, the place in which that layout has each value
}

// source locates one of a test's values among the returned numbers. See returned.Column.
type source struct{ position, mirror int }

// gaveUp is the source of a value for which the function returned nothing but NA.
var gaveUp = source{-1, -1}

const observedMatrix = "the observed matrix"

// calls returns the fields of the plan that list the group, the rows and the columns that each call of the function
// gets. There are none if it is called once, on the whole matrix.
func (test *Test) calls(t *work.Task) (fields record.Record) {
	if test.scopes[0].isWhole() {
		return nil
	}
	var groups []string
	for _, s := range test.scopes {
		groups = append(groups, test.rows.groups.labels[s.group])
	}
	fields = record.Record{record.Of("call_groups", groups...)}
	for side := range matrix.Side(2) {
		var counts, lines []uint32
		for _, s := range test.scopes {
			counts, lines = append(counts, uint32(len(s.part[side]))), work.Append(t, lines, s.part[side]...)
		}
		fields = append(fields, record.Positions(t, "call_"+side.Plural(), lines),
			record.Positions(t, "call_"+side.String()+"_counts", counts))
	}
	return fields
}

// Observe takes what the user's function returned on the data, and returns the whole plan.
func (test *Test) Observe(t *work.Task, given record.Record) record.Record {
	defer test.lock(t)()
	if test.own == nil || test.summary != nil {
		t.Fail(fault.Argument, "only a test with the option `own` takes observed values, and only once")
	}
	test.broken = true
	values := test.arrange(t, given, 1, observedMatrix)
	test.observed = work.Make[float64](t, len(test.own.sources))
	for index, from := range test.own.sources {
		from.gather(t, test.observed[index:index+1], values, func(int) string { return observedMatrix })
		t.Spend(10)
	}
	test.begin(t)
	test.broken = false
	return test.plan(t)
}

// AddValues takes what the user's function returned on some nulls, all in one layout.
func (test *Test) AddValues(t *work.Task, nulls summary.Range, given record.Record) {
	defer test.lockObserved(t)()
	if test.own == nil || nulls.Count < 1 {
		t.Fail(fault.Argument, "only a test with the option `own` takes values, and those of at least one null")
	}
	where := func(position int) string { return fmt.Sprintf("null %d", test.own.countFrom+nulls.First+position) }
	values := test.arrange(t, given, nulls.Count, where(0))
	test.add(t, &test.first, []summary.Range{nulls}, func() {
		const cost = 10
		test.summary.Expect(t, nulls.First, nulls.Count)
		test.ordering.note(t, nulls, test.own.order)
		taker, sources := test.summary.(summary.SeriesTaker), test.own.sources
		t.Each(len(sources), work.Grain(cost*nulls.Count), func(t *work.Task, _, low, high int) {
			series := work.Make[float64](t, nulls.Count)
			for index := low; index < high; index++ {
				sources[index].gather(t, series, values, where)
				taker.TakeSeries(index, series)
				t.Spend(cost * nulls.Count)
			}
		})
	})
}
