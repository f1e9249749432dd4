package input

import (
	"math"
	"slices"
	"strings"

	"baberuth/core/base/work"
)

// binaryLevels maps the levels of a factor that plainly stand for absence and presence to numbers. A
// blank level is a missing cell.
var binaryLevels = map[string]float64{"0": 0, "1": 1, "false": 0, "true": 1, "": math.NaN()}

func binaryLevel(text string) (value float64, found bool) {
	value, found = binaryLevels[strings.ToLower(text)]
	return value, found
}

// withBinaryFactorsRead returns a copy of the table in which each factor that has only binaryLevels
// is a column of numbers. If there is no such factor, it makes no copy and changed is false.
func (tb Table[T]) withBinaryFactorsRead(t *work.Task) (read Table[float64], changed bool) {
	d, binary := tb.Numbers, work.Make[bool](t, len(tb.Factors))
	for j, flag := range tb.Factors {
		binary[j] = flag != 0 && tb.Text[j] != nil && !slices.ContainsFunc(tb.Text[j], func(cell string) bool {
			t.Spend(50)
			_, found := binaryLevel(cell)
			return !found
		})
	}
	if !slices.Contains(binary, true) {
		return read, false
	}
	cells := work.Make[float64](t, d.Rows*d.Cols)
	read = Table[float64]{
		Numbers: Dense[float64]{
			Cells: cells, Rows: d.Rows, Cols: d.Cols, RowStride: 1, ColStride: d.Rows, Reading: d.Reading,
		},
		Text: slices.Clone(tb.Text), NoNames: tb.NoNames,
	}
	for j := range d.Cols {
		for i := range d.Rows {
			cells[j*d.Rows+i] = asFloat(d.at(i, j))
			if binary[j] {
				cells[j*d.Rows+i], _ = binaryLevel(tb.Text[j][i])
			}
			t.Spend(20)
		}
		if binary[j] {
			read.Text[j] = nil
		}
	}
	return read, true
}
