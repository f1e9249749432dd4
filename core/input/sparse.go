package input

import (
	"cmp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Sparse is a matrix in compressed sparse row form, or with ByColumns in compressed sparse column
// form. Line i has the entries from Starts[i] up to Starts[i+1], in any order. Repeated entries for
// one cell add up.
type Sparse[T Number] struct {
	Rows, Cols int
	ByColumns  bool
	Starts     []int64
	Indices    []int32
	Values     []T // nil if every entry is 1
	Reading
}

func (s Sparse[T]) shape() (lines, length int) {
	if s.ByColumns {
		return s.Cols, s.Rows
	}
	return s.Rows, s.Cols
}

const malformed = "the sparse matrix is malformed: "

// check fails if the arrays are malformed. It also reports whether they are plain: each
// line's indices strictly ascend and every value is 1, so that they can be copied as they are.
func (s Sparse[T]) check(t *work.Task) (plain bool) {
	CheckShape(t, s.Rows, s.Cols)
	lines, length := s.shape()
	if len(s.Starts) != lines+1 || s.Starts[0] != 0 || !slices.IsSorted(s.Starts) ||
		s.Starts[lines] > int64(len(s.Indices)) {
		t.Fail(fault.Argument, malformed+"its line starts must rise from 0 to at most the number of entries")
	}
	plain = true
	for i := range lines {
		previous := int32(-1)
		for entry := s.Starts[i]; entry < s.Starts[i+1]; entry++ {
			index := s.Indices[entry]
			if index < 0 || int(index) >= length {
				t.Fail(fault.Argument, malformed+"an index lies outside the matrix")
			}
			plain, previous = plain && index > previous && (s.Values == nil || s.Values[entry] == 1), index
		}
		t.Spend(5 + 2*int(s.Starts[i+1]-s.Starts[i]))
	}
	return plain
}

// Load reads every cell above 0 as a presence. It never forms a dense array
// unless packed bits are the smaller layout.
func (s Sparse[T]) Load(t *work.Task) *matrix.Data {
	plain := s.check(t)
	lines, length := s.shape()
	totals, longest := work.Make[int](t, lines), 0
	for i := range totals {
		totals[i] = int(s.Starts[i+1] - s.Starts[i])
		longest = max(longest, totals[i])
	}
	var entries []entry
	found := survey{shape: [2]int{s.Rows, s.Cols}, Reading: s.Reading, binary: plain}
	found.cells = func(visit cellVisitor) {
		visit, entries = visit.transposedIf(s.ByColumns), work.Resize(t, entries, longest)
		for i := range totals {
			line := s.line(t, i, entries)
			for _, e := range line {
				visit(i, int(e.index), e.value)
			}
			totals[i] = len(line) // no longer counts stored zeros and repeated entries
		}
	}
	found.report(t)
	lists := matrix.NewLists(t, totals, length)
	var values []float64
	if s.KeepValues {
		values = work.Make[float64](t, matrix.Margins{Rows: totals}.Presences())[:0]
	}
	for i := range totals {
		row := lists.Row(i, nil)
		if plain {
			for n := range row {
				row[n] = uint32(s.Indices[int(s.Starts[i])+n])
				if s.KeepValues {
					values = append(values, 1)
				}
			}
			t.Spend(5 + len(row))
			continue
		}
		for n, e := range s.line(t, i, entries) {
			row[n] = uint32(e.index)
			if s.KeepValues {
				values = append(values, e.value)
			}
		}
	}
	data := matrix.NewData(t, lists)
	data.Values = values
	if s.ByColumns {
		data = data.Transposed(t)
	}
	return found.finish(t, data)
}

type entry struct {
	index int32
	value float64
}

// line returns the nonzero cells of line i in ascending order, with repeated entries summed. The
// result is stored in the buffer.
func (s Sparse[T]) line(t *work.Task, i int, buffer []entry) []entry {
	all := buffer[:0]
	for at := s.Starts[i]; at < s.Starts[i+1]; at++ {
		value := 1.0
		if s.Values != nil {
			value = asFloat(s.Values[at])
		}
		all = append(all, entry{index: s.Indices[at], value: value})
	}
	slices.SortFunc(all, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	t.Spend(10 + 20*len(all))
	summed := all[:0]
	for _, e := range all {
		if last := len(summed) - 1; last >= 0 && summed[last].index == e.index {
			summed[last].value += e.value
		} else {
			summed = append(summed, e)
		}
	}
	return slices.DeleteFunc(summed, func(e entry) bool { return e.value == 0 })
}
