package input

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// MaskFields are the fields of a record that describe the argument `fixed_cells`. In order, they
// hold: the column-major indices, from 0, of the cells that are not false; the values of those
// cells, which may be left out if all are true; the mask's shape; its row names; and its column
// names. With the last, which is "rows" or "columns", the first holds every cell instead, in that order.
var MaskFields = []string{"fixed_cells", "fixed_values", "fixed_shape", "fixed_rows", "fixed_columns", "fixed_order"}

// Mask is `fixed_cells` as the user gave it, before its lines are matched to those of the matrix.
type Mask struct {
	overlay
	cells *matrix.Data // may be nil if no cell is marked
}

// ReadMask returns the mask in a record, or nil if there is none.
func ReadMask(t *work.Task, given record.Record) *Mask {
	if !given.Has("fixed_cells") {
		return nil
	}
	m := &Mask{overlay: readOverlay(t, given, "fixed_cells", "fixed")}
	if !given.Has("fixed_order") {
		cells := given.Wholes(t, "fixed_cells")
		m.requireFit(t, all(cells, func(cell int64) bool { return cell >= 0 && cell < int64(m.size()) }))
		for _, value := range given.Numbers(t, "fixed_values") {
			checkMarked(t, value)
		}
		m.cells = matrix.FromCells(t, m.shape, work.Append(t, nil, cells...))
		return m
	}
	order := readOrder(t, given, "fixed_order")
	switch cells := given.Raw("fixed_cells").(type) {
	case []uint8:
		m.cells = denseMask(t, cells, m.overlay, order)
	case []int32:
		m.cells = denseMask(t, cells, m.overlay, order)
	case []int64:
		m.cells = denseMask(t, cells, m.overlay, order)
	default:
		m.cells = denseMask(t, given.Numbers(t, "fixed_cells"), m.overlay, order)
	}
	return m
}

// denseMask packs the cells where they lie, so that a mask costs a bit for each.
func denseMask[T Number](t *work.Task, cells []T, o overlay, order matrix.Side) *matrix.Data {
	lines := Dense[T]{Cells: cells, Rows: o.shape[order], Cols: o.shape[order.Other()], ColStride: 1}
	lines.RowStride = lines.Cols
	o.requireFit(t, len(cells) == o.size())
	packed, binary := lines.pack(t)
	for n := 0; !binary && n < len(cells); n++ {
		if cells[n] != 0 {
			checkMarked(t, asFloat(cells[n]))
		}
		t.Spend(2)
	}
	mask := matrix.NewData(t, packed)
	if order == matrix.Cols {
		return mask.Transposed(t)
	}
	return mask
}

// checkMarked fails unless a cell that is not false is true.
func checkMarked(t *work.Task, value float64) {
	if math.IsNaN(value) || value == math.MinInt32 { // the latter is R's integer NA
		t.Fail(fault.Argument, "`fixed_cells` must be true or false in every cell, but some are missing (NA); "+
			"if blank cells are free to change, set them to 0")
	} else if value != 1 {
		t.Fail(fault.Argument, "`fixed_cells` must be true or false in every cell, but one is %g", value)
	}
}

// Match returns the cells that the mask marks in a matrix, or nil if there are none.
func (m *Mask) Match(t *work.Task, lines [2]Lines) *matrix.Data {
	rows, cols := m.positions(t, matrix.Rows, lines), m.positions(t, matrix.Cols, lines)
	if m.cells != nil {
		if matched := matrix.NewCutter(t, m.cells).Take(t, rows, cols); matched.Count() > 0 {
			return matched
		}
	}
	return nil
}

// applyMask sets the data's fixed and missing cells. Missing cells are not zero, so they were loaded as
// presences, and here they become absences.
func (s *survey) applyMask(t *work.Task, data *matrix.Data, lines [2]Lines) *matrix.Data {
	fixed, missing := s.Mask.Match(t, lines), s.missingCells(t)
	if missing != nil {
		var unmasked badCells
		missing.EachPresence(t, func(i, j, _ int) {
			if fixed == nil || !fixed.Matrix.Has(i, j) {
				unmasked.add(i, j)
			}
		})
		if unmasked.count > 0 {
			s.refuseMissing(t, unmasked, "missing (NA) but not in `fixed_cells`")
		}
		data, _ = data.Split(t, missing)
	}
	data.Fixed, data.Missing = fixed, missing
	return data
}

// missingCells returns their mask, or nil. It gathers them as bits or as a list, whichever is smaller.
func (s *survey) missingCells(t *work.Task) *matrix.Data {
	if s.missing.count == 0 {
		return nil
	}
	rows, cols := s.shape[matrix.Rows], s.shape[matrix.Cols]
	each := func(visit func(row, col int)) {
		s.cells(func(row, col int, value float64) {
			if math.IsNaN(value) {
				visit(row, col)
			}
		})
	}
	if width := kernel.Words(cols); rows*width < s.missing.count {
		packed := matrix.NewBits(t, rows, cols)
		words := packed.Words(0, rows)
		each(func(row, col int) { words[row*width+col/64] |= 1 << (col % 64) })
		return matrix.NewData(t, packed)
	}
	cells := work.Make[int64](t, s.missing.count)[:0]
	each(func(row, col int) { cells = append(cells, int64(col*rows+row)) })
	return matrix.FromCells(t, s.shape, cells)
}
