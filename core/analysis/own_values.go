package analysis

import (
	"math"
	"reflect"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/input/returned"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// This file finds where each of a test's values lies among the numbers that the user's function returned.

// arrange sets the sources for the layout of that many matrices' numbers, and returns the numbers.
func (test *Test) arrange(t *work.Task, given record.Record, matrices int, where string) []float64 {
	o, values := test.own, given.Numbers(t, "values")
	layout := returned.Read(t, given, len(test.scopes), where)
	if float64(layout.Size)*float64(matrices) != float64(len(values)) {
		t.Fail(fault.Argument, "there must be %d `values` for each matrix, as their shapes say", layout.Size)
	}
	if reflect.DeepEqual(layout, o.layout) && !slices.Contains(o.sources, gaveUp) {
		return values
	}
	o.layout, o.sources, o.order = returned.Layout{}, o.sources[:0], o.order[:0]
	for call, pieces := range layout.Calls {
		// One missing value stands for all of them, so that a function can simply give up on a null.
		givesUp := test.summary != nil && len(pieces) == 1 && pieces[0].Size == 1
		for n := range matrices {
			givesUp = givesUp && math.IsNaN(values[n*layout.Size+pieces[0].Start])
		}
		if givesUp {
			pieces = nil
		}
		test.within(t, test.scopes[call], func() {
			if test.kind.Unit == statistics.PerMatrix {
				test.arrangeForMatrix(t, call, pieces, where)
			} else {
				test.arrangeForRows(t, test.scopes[call], pieces, where)
			}
		})
	}
	o.layout = layout
	return values
}

// arrangeForMatrix appends the sources of one call's values. With no pieces, the function gave up.
func (test *Test) arrangeForMatrix(t *work.Task, call int, pieces []returned.Piece, where string) {
	o, s := test.own, test.scopes[call]
	before := int64(len(o.sources))
	if pieces == nil {
		for n := range int64(len(o.labels[call])) {
			o.sources, o.order = work.Append(t, o.sources, gaveUp), work.Append(t, o.order, before+n)
		}
		return
	}
	labels, positions := returned.ForMatrix(t, pieces, o.countFrom)
	if call == len(o.labels) {
		o.labels = append(o.labels, labels)
		for _, label := range names.ValueLabels(t, len(labels), labels, o.countFrom) {
			if s.group != noGroup {
				label, test.groupOf = test.inGroup(s, label), append(test.groupOf, int32(s.group))
			}
			test.statistics = work.Append(t, test.statistics, statistics.Statistic{Name: label})
		}
	}
	if names.AreAnotherSet(t, o.labels[call], labels) {
		test.ordering.byPosition = test.ordering.byPosition || len(labels) > 1
		labels = o.labels[call]
	}
	for _, n := range matchLabels(t, o.labels[call], labels, where) {
		o.sources, o.order = work.Append(t, o.sources, source{positions[n], positions[n]}), work.Append(t, o.order, before+n)
	}
}

func matchLabels(t *work.Task, observed, labels []string, where string) []int64 {
	order := work.Make[int64](t, len(observed))
	linesOf := func(labels []string) names.Lines { return names.Lines{Count: len(labels), Names: labels} }
	names.Values(t, linesOf(observed), linesOf(labels), where, order)
	return order
}

// arrangeForRows sets the sources of a scope's rows, for every statistic. With no pieces, the function gave up.
func (test *Test) arrangeForRows(t *work.Task, s *scope, pieces []returned.Piece, where string) {
	o, r := test.own, test.rows
	var columns []returned.Column
	if pieces != nil {
		columns = test.findColumns(t, s, pieces, where)
	}
	o.sources = work.Resize(t, o.sources, len(test.statistics)*r.count())
	count, local := r.count(), rows{unit: r.unit, lines: work.UpTo[uint32](t, len(s.part[r.side]))}
	if s.isWhole() {
		local = r
	}
	for statistic := range test.statistics {
		local.each(t, func(row int, first, second uint32) {
			if s.rows != nil {
				row = int(s.rows[row])
			}
			found := gaveUp
			if columns != nil {
				found.position, found.mirror = columns[statistic].At(int(first), int(second))
			}
			o.sources[statistic*count+row] = found
		})
	}
}

// findColumns returns the statistics in the order of the first call on the data, which names them.
func (test *Test) findColumns(t *work.Task, s *scope, pieces []returned.Piece, where string) []returned.Column {
	o, find := test.own, returned.Wanted.ForLines
	if test.kind.Unit.IsPair() {
		find = returned.Wanted.ForPairs
	}
	columns := find(test.wanted(t, s, where), t, pieces)
	labels := make([]string, len(columns))
	for n, column := range columns {
		labels[n] = column.Name
	}
	if o.labels == nil {
		o.labels = [][]string{labels}
		test.nameStatistics(t, names.ValueLabels(t, len(labels), labels, o.countFrom))
	}
	if len(labels) != len(o.labels[0]) {
		t.Fail(fault.Argument, "the function returned %s on %s, but %d at its first call",
			fault.Count(len(labels), "statistic"), where, len(o.labels[0]))
	}
	ordered := make([]returned.Column, len(columns))
	for n, position := range matchLabels(t, o.labels[0], labels, where) {
		ordered[n] = columns[position]
	}
	return ordered
}

func (test *Test) nameStatistics(t *work.Task, labels []string) {
	test.checkSize(t, len(labels))
	seen := map[string]bool{}
	for _, label := range labels {
		if seen[label] {
			t.Fail(fault.Argument, "the function returned more than one statistic called %s", fault.Quote(label))
		}
		seen[label], test.statistics = true, append(test.statistics, statistics.Statistic{Name: label})
	}
}

func (test *Test) wanted(t *work.Task, s *scope, where string) returned.Wanted {
	o, side := test.own, test.rows.side
	lines, others := o.lines[side], o.lines[side.Other()]
	axis := names.Axis{
		Names: lines.Numbers(t, o.countFrom), Numbered: lines.Names == nil, CountFrom: o.countFrom,
		OtherNames: others.Names, OtherCount: others.Count, Noun: test.kind.Unit.LineNoun(), Where: where,
	}
	if !s.isWhole() {
		axis.Names, axis.OtherCount = work.Pick(t, axis.Names, s.part[side]), len(s.part[side.Other()])
	}
	return returned.Wanted{Axis: axis, Chosen: test.rows.among}
}

// gather picks one value out of the numbers of each matrix, of which there are as many as series has places. A
// square matrix must be symmetric, or have NA in one triangle. where names a matrix by its place.
func (from source) gather(t *work.Task, series, values []float64, where func(int) string) {
	size := len(values) / len(series)
	for n := range series {
		if from == gaveUp {
			series[n] = math.NaN()
			continue
		}
		value, mirror := values[n*size+from.position], values[n*size+from.mirror]
		if value != mirror && !math.IsNaN(mirror) {
			if !math.IsNaN(value) && !summary.AreTied(value, mirror) {
				t.Fail(fault.Argument, "a pair has one value, but on %s the statistic returned a square matrix that is not "+
					"symmetric: it has %g opposite %g; return each direction as a statistic of its own", where(n), value, mirror)
			}
			if math.IsNaN(value) {
				value = mirror
			}
		}
		series[n] = value
	}
}
