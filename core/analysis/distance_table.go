package analysis

import (
	"fmt"
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// readTable reads the option "distances", and returns the table and the names of its species. With a
// "distances_shape" the values are a square matrix, row after row. Without one, they are one value for
// each pair, in the order of R's dist.
func readTable(t *work.Task, given record.Record, species []string) (distances.Given, names.Known) {
	cells, shape := given.Numbers(t, "distances"), given.Wholes(t, "distances_shape")
	// Without a shape, solve size (size - 1) / 2 = len(cells).
	size := int(math.Round((1 + math.Sqrt(1+float64(8*len(cells)))) / 2))
	if given.Has("distances_shape") {
		if len(shape) != 2 || shape[0] != shape[1] || shape[0] < 1 {
			t.Fail(fault.Data, "`distances` must be square, with a row and a column for each species, but its shape is %v; "+
				"pass a table of traits as `traits`", shape)
		}
		size = int(shape[0])
	}
	if size > len(cells)+1 || shape != nil && size*size != len(cells) ||
		shape == nil && statistics.Pairs(size) != len(cells) {
		t.Fail(fault.Data, "`distances` has %s, which is not one for each pair of species", fault.Count(len(cells), "value"))
	}
	known, rowOf := alignSides(t, size, given.Texts(t, "distances_rows"), given.Texts(t, "distances_columns"), species)
	table := distances.Given{Size: size, At: func(i, j int) float64 { return cells[rowOf[i]*size+j] }}
	if shape == nil {
		table.At = func(i, j int) float64 {
			if i == j {
				return 0
			}
			return cells[statistics.PairOffset(size, min(i, j))+max(i, j)]
		}
	}
	table.Label = func(i int) string {
		if known.Names == nil {
			return fmt.Sprintf("species %d of %d", i+1, size)
		}
		return fault.Quote(known.Names[i])
	}
	return table, known
}

// alignSides returns the names of a table's species, in the order of its columns, and the row that
// belongs to each column. rows and columns are the table's names, and species the matrix's. Any may be
// nil.
func alignSides(t *work.Task, size int, rows, columns, species []string) (known names.Known, rowOf []int) {
	if rows != nil && len(rows) != size || columns != nil && len(columns) != size {
		t.Fail(fault.Data, "`distances` must have a name for each of its %d species, or none", size)
	}
	known = names.Known{Names: columns, Owner: "`distances`", Item: "species"}
	byRows := known
	byRows.Names = rows
	if rows != nil && columns != nil {
		// Match the rows to the columns by name, unless the two have the same order and differ only in
		// spelling. If every column's name is among the rows', it is not a matter of spelling, however
		// similar the names are.
		known.Check(t)
		if byRows.Found(t, columns) == size || !names.EqualIgnoringSpelling(rows, columns) {
			return known, names.Positions(t, columns, rows, "distances", matrix.Rows, "column")
		}
	}
	// R's read.csv changes the spelling of column names but not of row names, so either side may be the
	// one that matches the matrix. Take the side that has more of its species.
	if columns == nil || byRows.Found(t, species) > known.Found(t, species) {
		known = byRows
	}
	return known, work.UpTo[int](t, size)
}

// byPosition matches the species to a table that has no names, by their order. It refuses if the
// species do have names, since nothing then shows that the table is in the same order.
func byPosition(t *work.Task, owner string, size int, species names.Lines) []int {
	if species.Names != nil {
		t.Fail(fault.Data, "species are matched to %s by name, but it has no names; give it those of the species", owner)
	}
	if size != species.Count {
		t.Fail(fault.Data, "%s has no names, so it must have the matrix's %d species, but it has %d",
			owner, species.Count, size)
	}
	return work.UpTo[int](t, size)
}
