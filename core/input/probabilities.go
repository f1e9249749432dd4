package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// ProbabilityFields are the fields of a record that describe the argument `probabilities`: all its cells, its shape,
// its row and column names, and whether the cells are listed by "rows" or by "columns".
var ProbabilityFields = []string{
	"probabilities", "probabilities_shape", "probabilities_rows", "probabilities_columns", "probabilities_order",
}

// Probabilities is that argument as the user gave it, before its lines are matched to those of the matrix.
type Probabilities struct {
	overlay
	cells   []float64
	strides [2]int
}

// ReadProbabilities returns those in a record, or nil if there are none.
func ReadProbabilities(t *work.Task, given record.Record) *Probabilities {
	if !given.Has("probabilities") {
		return nil
	}
	p := &Probabilities{
		overlay: readOverlay(t, given, "probabilities", "probabilities"), cells: given.Numbers(t, "probabilities"),
	}
	p.requireFit(t, len(p.cells) == p.size())
	order := readOrder(t, given, "probabilities_order")
	p.strides[order], p.strides[order.Other()] = p.shape[order.Other()], 1
	return p
}

// dropNumbering forgets names that only count the lines from 1, as those of R's fitted values do, unless the data's
// lines have such names too.
func (p *Probabilities) dropNumbering(t *work.Task, lines [2]Lines) {
	for side := range matrix.Side(2) {
		given, wanted := p.names[side], lines[side].keptNames(t)
		counts := given != nil && wanted != nil && !slices.Equal(given, wanted) && !slices.Equal(given, lines[side].OwnNames)
		for n := 0; counts && n < len(given); n++ {
			counts = given[n] == strconv.Itoa(n+1)
			t.Spend(30)
		}
		switch {
		case !counts:
		case (names.Known{Names: given}).Found(t, wanted) < len(wanted):
			p.names[side] = nil
		case len(given) == len(wanted):
			t.Notify(fault.Question, "the %s of `probabilities` are named 1, 2, 3 and so on, and were matched by those names "+
				"to the data's, which are in another order; if they already follow the data's order, remove their names",
				side.Plural())
		}
	}
}

// Match returns them as matrix.Data holds them. It fails on any that the data contradicts. Those of its fixed cells
// are not read.
func (p *Probabilities) Match(t *work.Task, data *matrix.Data, lines [2]Lines) []float64 {
	p.dropNumbering(t, lines)
	rows, cols := p.positions(t, matrix.Rows, lines), p.positions(t, matrix.Cols, lines)
	matched := work.Make[float64](t, len(rows)*len(cols))
	var missing, outside, impossible, certain badCells
	for i, row := range rows {
		for j, col := range cols {
			if data.Fixed != nil && data.Fixed.Matrix.Has(i, j) {
				continue
			}
			chance := p.cells[int(row)*p.strides[matrix.Rows]+int(col)*p.strides[matrix.Cols]]
			switch matched[i*len(cols)+j] = chance; {
			case math.IsNaN(chance):
				missing.add(i, j)
			case chance < 0 || chance > 1:
				outside.add(i, j)
			case chance == 0 && data.Matrix.Has(i, j):
				impossible.add(i, j)
			case chance == 1 && !data.Matrix.Has(i, j):
				certain.add(i, j)
			}
		}
		t.Spend(10 * len(cols))
	}
	refuse := func(cells badCells, problem, remedy string) {
		if cells.count == 0 {
			return
		}
		others := ""
		if cells.count > 1 {
			others = ", and so in " + fault.Count(cells.count-1, "other cell")
		}
		t.Fail(fault.Argument, "`probabilities` is %s at row #%d, column #%d%s", problem,
			lines[matrix.Rows].Kept[cells.row], lines[matrix.Cols].Kept[cells.col], fmt.Sprintf(remedy, others))
	}
	const rounded = "%s; if it was rounded, give all its digits"
	refuse(missing, "missing (NA)", "%s; only the cells in `fixed_cells` need none")
	refuse(outside, fmt.Sprintf("%.12g", matched[outside.row*len(cols)+outside.col]),
		", which is outside 0 to 1%s; give probabilities, not log odds or percentages")
	refuse(impossible, "0", ", where the data has a presence"+rounded)
	refuse(certain, "1", ", where the data has an absence"+rounded)
	return matched
}
