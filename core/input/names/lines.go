package names

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// Lines describes the rows or the columns of a matrix. Values also uses it for the values of a
// statistic.
type Lines struct {
	Count int
	Names []string // or nil
	// Kept is nonzero for each line of the user's table that is in the matrix, and is nil if there was no
	// table. What is matched by position may be given for the table's lines or for the matrix's.
	Kept []int64
}

// byPosition returns the positions of that many items that belong to the lines. If there is one for each line of
// the table, it skips those of the lines that were dropped.
func (l Lines) byPosition(t *work.Task, count int) []int {
	return slices.DeleteFunc(work.UpTo[int](t, count), func(n int) bool { return count == len(l.Kept) && l.Kept[n] == 0 })
}

// LineFields are the fields of a record that describe a matrix's lines. "count_from" is the number that the
// host gives the first of some things that have no names: 1 in R, and 0 in Python.
var LineFields = []string{"row_names", "column_names", "row_kept", "column_kept", "count_from"}

// SpeciesSide returns the side that the field "species" names, by default the columns.
func SpeciesSide(t *work.Task, given record.Record) matrix.Side {
	return matrix.ParseSpecies(t, given.Text(t, "species", "columns"))
}

// ReadLines describes the sides of a matrix of that shape, with any names that the record gives them. The
// species are followed by any "added_names", which a test's pool has added to the user's matrix.
func ReadLines(t *work.Task, given record.Record, shape [2]int) (lines [2]Lines) {
	for side := range matrix.Side(2) {
		field := side.String() + "_names"
		lines[side] = Lines{Count: shape[side], Names: given.Texts(t, field), Kept: given.Wholes(t, side.String()+"_kept")}
		if !given.Has(field) {
			continue
		}
		if side == SpeciesSide(t, given) {
			lines[side].Names = slices.Concat(lines[side].Names, given.Texts(t, "added_names"))
		}
		if len(lines[side].Names) != shape[side] {
			t.Fail(fault.Argument, "`%s` must have a name for each of the %s", field, fault.Count(shape[side], side.String()))
		}
	}
	return lines
}
