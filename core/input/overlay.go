package input

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// overlay describes an argument that has an entry for each cell of the matrix, in an order of its own.
type overlay struct {
	argument string
	shape    [2]int
	names    Names
}

// readOverlay reads the fields that end in "_shape", "_rows" and "_columns".
func readOverlay(t *work.Task, given record.Record, argument, prefix string) overlay {
	shape := given.Wholes(t, prefix+"_shape")
	if len(shape) != 2 || slices.Min(shape) < 1 || slices.Max(shape) > matrix.MaxLines {
		t.Fail(fault.Argument, "`%s` must be a matrix with at least one row and one column", argument)
	}
	o := overlay{
		argument: argument, shape: [2]int{int(shape[0]), int(shape[1])},
		names: Names{given.Texts(t, prefix+"_rows"), given.Texts(t, prefix+"_columns")},
	}
	for side, own := range o.names {
		o.requireFit(t, own == nil || len(own) == o.shape[side])
	}
	return o
}

// readOrder returns the side whose lines follow one another in a list of all the cells.
func readOrder(t *work.Task, given record.Record, field string) matrix.Side {
	return matrix.Side(t.Choose(field, given.Text(t, field, ""), []string{"rows", "columns"}))
}

func (o overlay) size() int { return o.shape[matrix.Rows] * o.shape[matrix.Cols] }

func (o overlay) requireFit(t *work.Task, fits bool) {
	if !fits {
		t.Fail(fault.Argument, "the cells or names of `%s` do not fit its shape", o.argument)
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

// keptNames returns the names of the matrix's lines, or nil.
func (l Lines) keptNames(t *work.Task) []string {
	if l.Names == nil {
		return nil
	}
	return work.Pick(t, l.Names, l.Kept)
}

// positions returns the position in the overlay of each line of the matrix. Lines are matched by name
// if both have names, unless the overlay just carries the table's OwnNames. Otherwise they are matched
// by position, and the overlay may have the size of either the table or the matrix.
func (o overlay) positions(t *work.Task, side matrix.Side, lines [2]Lines) []uint32 {
	own, given := lines[side], o.names[side]
	switch {
	case given != nil && own.Names != nil && !slices.Equal(given, own.OwnNames):
		return o.byName(t, side, lines)
	case o.shape[side] == own.InTable:
		return own.Kept
	case o.shape[side] != len(own.Kept):
		t.Fail(fault.Argument, "`%s` must have the shape of the matrix, %d x %d, but it is %d x %d", o.argument,
			len(lines[matrix.Rows].Kept), len(lines[matrix.Cols].Kept), o.shape[matrix.Rows], o.shape[matrix.Cols])
	}
	return work.UpTo[uint32](t, len(own.Kept))
}

func (o overlay) byName(t *work.Task, side matrix.Side, lines [2]Lines) []uint32 {
	wanted := lines[side].keptNames(t)
	found := func(side matrix.Side) int { return names.Known{Names: o.names[side]}.Found(t, wanted) }
	if found(side) == 0 && found(side.Other()) == len(wanted) {
		t.Fail(fault.Argument, "the %s of the matrix are the %s of `%s`; transpose it",
			side.Plural(), side.Other().Plural(), o.argument)
	}
	positions := work.Make[uint32](t, len(wanted))
	for n, position := range names.Positions(t, wanted, o.names[side], o.argument, side, side.String()) {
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

// finish is the last stage of loading. It checks the order of a graph's vertices, and applies any overlays.
func (s *survey) finish(t *work.Task, data *matrix.Data) *matrix.Data {
	if !s.hasOverlay() && !s.OneMode {
		return data
	}
	lines := s.describeLines(t)
	if s.OneMode {
		names.CheckVertices(t, lines[matrix.Rows].keptNames(t), lines[matrix.Cols].keptNames(t))
	}
	if s.Mask != nil {
		data = s.applyMask(t, data, lines)
	}
	if s.Probabilities != nil {
		data.Probabilities = s.Probabilities.Match(t, data, lines)
	}
	return data
}

func (r Reading) hasOverlay() bool { return r.Mask != nil || r.Probabilities != nil }
