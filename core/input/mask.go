package input

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// MaskFields are the fields of a record that describe the argument `fixed_cells`. In order, they
// hold: the column-major indices, from 0, of the cells that are not false; the values of those
// cells, which may be left out if all are true; the mask's shape; its row names; and its column
// names. With the last, which is "rows" or "columns", the first holds every cell instead, in that order.
var MaskFields = []string{"fixed_cells", "fixed_values", "fixed_shape", "fixed_rows", "fixed_columns", "fixed_order"}

// Mask is `fixed_cells` as the user gave it, before its lines are matched to those of the matrix.
type Mask struct {
	Cells *matrix.Data // may be nil if no cell is marked
	Shape [2]int
	Names Names
}

// ReadMask returns the mask in a record, or nil if there is none.
func ReadMask(t *work.Task, given record.Record) *Mask {
	if !given.Has("fixed_cells") {
		return nil
	}
	shape := given.Wholes(t, "fixed_shape")
	if len(shape) != 2 || slices.Min(shape) < 1 || slices.Max(shape) > matrix.MaxLines {
		t.Fail(fault.Argument, "`fixed_cells` must be a matrix with at least one row and one column")
	}
	m := &Mask{
		Shape: [2]int{int(shape[0]), int(shape[1])},
		Names: Names{given.Texts(t, "fixed_rows"), given.Texts(t, "fixed_columns")},
	}
	for side, own := range m.Names {
		requireMaskFits(t, own == nil || len(own) == m.Shape[side])
	}
	if !given.Has("fixed_order") {
		cells := given.Wholes(t, "fixed_cells")
		requireMaskFits(t, all(cells, func(cell int64) bool { return cell >= 0 && cell < shape[0]*shape[1] }))
		for _, value := range given.Numbers(t, "fixed_values") {
			checkMarked(t, value)
		}
		m.Cells = matrix.FromCells(t, m.Shape, work.Append(t, nil, cells...))
		return m
	}
	order := matrix.Side(t.Choose("fixed_order", given.Text(t, "fixed_order", ""), []string{"rows", "columns"}))
	switch cells := given.Raw("fixed_cells").(type) {
	case []uint8:
		m.Cells = denseMask(t, cells, m.Shape, order)
	case []int32:
		m.Cells = denseMask(t, cells, m.Shape, order)
	case []int64:
		m.Cells = denseMask(t, cells, m.Shape, order)
	default:
		m.Cells = denseMask(t, given.Numbers(t, "fixed_cells"), m.Shape, order)
	}
	return m
}

// denseMask packs the cells where they lie, so that a mask costs a bit for each.
func denseMask[T Number](t *work.Task, cells []T, shape [2]int, order matrix.Side) *matrix.Data {
	lines := Dense[T]{Cells: cells, Rows: shape[order], Cols: shape[order.Other()], ColStride: 1}
	lines.RowStride = lines.Cols
	requireMaskFits(t, len(cells) == lines.Rows*lines.Cols)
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

func requireMaskFits(t *work.Task, fits bool) {
	if !fits {
		t.Fail(fault.Argument, "the cells or names of `fixed_cells` do not fit its shape")
	}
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

// Lines describes the rows or the columns of a matrix, and of the table that it may have come from.
type Lines struct {
	InTable int      // the number of lines in the table
	Kept    []uint32 // the position in the table of each line of the matrix
	// Names are the names of the lines, by position in the table. OwnNames are those that the table
	// had before one of its columns supplied the row names. A mask computed from the table, such as
	// is.na(x), carries the OwnNames. Either may be nil.
	Names, OwnNames []string
}

// Match returns the cells that the mask marks in a matrix, or nil if there are none.
func (m *Mask) Match(t *work.Task, lines [2]Lines) *matrix.Data {
	rows, cols := m.positions(t, matrix.Rows, lines), m.positions(t, matrix.Cols, lines)
	if m.Cells != nil {
		if matched := matrix.NewCutter(t, m.Cells).Take(t, rows, cols); matched.Count() > 0 {
			return matched
		}
	}
	return nil
}

// positions returns the position in the mask of each line of the matrix. Lines are matched by name
// if both have names, unless the mask just carries the table's OwnNames. Otherwise they are matched
// by position, and the mask may have the size of either the table or the matrix.
func (m *Mask) positions(t *work.Task, side matrix.Side, lines [2]Lines) []uint32 {
	own, given := lines[side], m.Names[side]
	switch {
	case given != nil && own.Names != nil && !slices.Equal(given, own.OwnNames):
		return m.byName(t, side, lines)
	case m.Shape[side] == own.InTable:
		return own.Kept
	case m.Shape[side] != len(own.Kept):
		t.Fail(fault.Argument, "`fixed_cells` must have the shape of the matrix, %d x %d, but it is %d x %d",
			len(lines[matrix.Rows].Kept), len(lines[matrix.Cols].Kept), m.Shape[matrix.Rows], m.Shape[matrix.Cols])
	}
	return work.UpTo[uint32](t, len(own.Kept))
}

func (m *Mask) byName(t *work.Task, side matrix.Side, lines [2]Lines) []uint32 {
	wanted := lines[side].keptNames(t)
	found := func(side matrix.Side) int { return names.Known{Names: m.Names[side]}.Found(t, wanted) }
	if found(side) == 0 && found(side.Other()) == len(wanted) {
		t.Fail(fault.Argument, "the %s of the matrix are the %s of `fixed_cells`; transpose it",
			side.Plural(), side.Other().Plural())
	}
	positions := work.Make[uint32](t, len(wanted))
	for n, position := range names.Positions(t, wanted, m.Names[side], "fixed_cells", side, side.String()) {
		positions[n] = uint32(position)
	}
	return positions
}

// describeLines describes the rows and the columns of the matrix that is being loaded.
func (s *survey) describeLines(t *work.Task) (lines [2]Lines) {
	for side := range matrix.Side(2) {
		own := Lines{
			InTable: s.shape[side], Kept: work.UpTo[uint32](t, s.shape[side]), Names: s.Names[side], OwnNames: s.Names[side],
		}
		if s.table != nil {
			own.InTable, own.OwnNames = s.table.shape[side], s.table.ownNames[side]
			for n, position := range s.table.kept[side] {
				own.Kept[n] = uint32(position)
			}
		}
		if len(own.Names) != own.InTable {
			own.Names = nil
		}
		lines[side] = own
	}
	return lines
}

// finish is the last stage of loading. It checks the order of a graph's vertices, and sets the
// data's fixed and missing cells from the mask. Missing cells are not zero, so they were loaded as
// presences, and here they become absences.
func (s *survey) finish(t *work.Task, data *matrix.Data) *matrix.Data {
	if s.Mask == nil && !s.OneMode {
		return data
	}
	lines := s.describeLines(t)
	if s.OneMode {
		names.CheckVertices(t, lines[matrix.Rows].keptNames(t), lines[matrix.Cols].keptNames(t))
	}
	if s.Mask == nil {
		return data
	}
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

// keptNames returns the names of the matrix's lines, or nil.
func (l Lines) keptNames(t *work.Task) []string {
	if l.Names == nil {
		return nil
	}
	return work.Pick(t, l.Names, l.Kept)
}
