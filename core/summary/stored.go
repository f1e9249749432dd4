package summary

import (
	"cmp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Stored keeps every value on every null. It is all of a Summary but the table.
type Stored struct {
	Observed []float64
	runs     []run
}

// run holds the values of consecutive nulls, numbered from first: all those of one null, then all those
// of the next.
type run struct {
	first  int
	values []float64
}

// Expect implements Summary.
func (s *Stored) Expect(t *work.Task, first, count int) func() Receiver {
	t.Claim(float64(float64(count)*float64(8*len(s.Observed))), "the statistics", "")
	values := work.Make[float64](t, count*len(s.Observed))
	s.runs = append(s.runs, run{first: first, values: values})
	return func() Receiver { return &Grid{Values: values, Statistics: len(s.Observed), PerStatistic: 1} }
}

// TakeSeries implements SeriesTaker.
func (s *Stored) TakeSeries(index int, values []float64) {
	all := s.runs[len(s.runs)-1].values
	for position, value := range values {
		all[position*len(s.Observed)+index] = value
	}
}

// Part implements Summary.
func (s *Stored) Part(t *work.Task) record.Record {
	size := 0
	for _, r := range s.runs {
		size += len(r.values)
	}
	values := work.Make[float64](t, size)[:0]
	for _, r := range s.runs {
		values = append(values, r.values...)
	}
	return record.Record{record.Of("values", values...)}
}

// Merge implements Summary.
func (s *Stored) Merge(t *work.Task, ranges []Range, part record.Record) {
	values, wanted := part.Numbers(t, "values"), 0.0
	for _, r := range ranges {
		wanted += float64(float64(r.Count) * float64(len(s.Observed)))
	}
	if float64(len(values)) != wanted {
		t.Fail(fault.Argument, "the part has %d `values`, but its nulls need %.0f", len(values), wanted)
	}
	for _, r := range ranges {
		s.Expect(t, r.First, r.Count)
		values = values[copy(s.runs[len(s.runs)-1].values, values):]
	}
}

// sorted returns the runs in the order of their nulls.
func (s *Stored) sorted() []run {
	return slices.SortedFunc(slices.Values(s.runs), func(a, b run) int { return cmp.Compare(a.first, b.first) })
}

// inOrder returns the values of each null, by ascending number.
func (s *Stored) inOrder(t *work.Task) (nulls [][]float64) {
	for _, r := range s.sorted() {
		for values := range slices.Chunk(r.values, len(s.Observed)) {
			nulls = work.Append(t, nulls, values)
		}
	}
	return nulls
}
