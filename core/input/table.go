package input

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Table is a data frame, as a file reader makes from a spreadsheet. Each column holds numbers or
// text.
type Table[T Number] struct {
	// Numbers has a cell for every cell of the table, though those in text columns are ignored. Its
	// Names are the headers, and the row names if the frame has any.
	Numbers Dense[T]
	Text    [][]string // the cells of each text column, and nil for a column of numbers
	// NoNames says that no column can hold the row names, as in a matrix of text.
	NoNames bool
	// Factors is nonzero for the text columns that the host holds as categories. It may be nil.
	Factors []int64
}

// Layout says which parts of a table are the matrix.
type Layout struct {
	Names      int   // the column that holds the row names, or -1
	Rows, Cols []int // the position in the table of each line of the matrix
}

func (tb Table[T]) blank(i, j int) bool {
	if tb.Text[j] != nil {
		return strings.TrimSpace(tb.Text[j][i]) == ""
	}
	return math.IsNaN(asFloat(tb.Numbers.at(i, j)))
}

// splitBlank divides the lines into those to keep, which have a cell that is not blank, and those to
// drop.
func splitBlank(t *work.Task, lines, length int, blank func(line, place int) bool) (kept, dropped []int) {
	kept = work.Make[int](t, lines)[:0]
	for line := range lines {
		place := 0
		for place < length && blank(line, place) {
			place++
		}
		if place < length {
			kept = append(kept, line)
		} else {
			dropped = append(dropped, line)
		}
		t.Spend(10 + 10*place)
	}
	return kept, dropped
}

// dropBlanks starts a layout with the lines that are not wholly blank, and returns the others.
func (tb Table[T]) dropBlanks(t *work.Task, layout *Layout) (dropped [2][]int) {
	height, width := tb.Numbers.Rows, tb.Numbers.Cols
	layout.Rows, dropped[matrix.Rows] = splitBlank(t, height, width, tb.blank)
	layout.Cols, dropped[matrix.Cols] = splitBlank(t, width, height, func(j, i int) bool { return tb.blank(i, j) })
	return dropped
}

func notifyOfBlanks(t *work.Task, dropped [2][]int) {
	for side := range matrix.Side(2) {
		if lines := dropped[side]; len(lines) > 0 {
			t.Notify(fault.Blank, "dropped %s: %s", fault.Count(len(lines), "blank "+side.String()), fault.Lines(side, lines))
		}
	}
}

// Load returns the matrix in the table. Even when it fails, it fills in as much of the layout as it
// has found, so that the host can put the user's row names in the error message.
func (tb Table[T]) Load(t *work.Task, layout *Layout) *matrix.Data {
	*layout = Layout{Names: -1}
	tb.Numbers.check(t)
	if table, changed := tb.withBinaryFactorsRead(t); changed {
		return table.Load(t, layout)
	}
	dropped := tb.dropBlanks(t, layout)
	if len(layout.Rows) == 0 {
		t.Fail(fault.Missing, "every cell is missing (NA); if blank cells are absences, set them to 0")
	}
	tb.separateText(t, layout)
	if tb.Numbers.Mask != nil {
		tb.keepNamedBlanks(t, layout, &dropped, func(header string) bool { return !generatedHeader.MatchString(header) })
	}
	notifyOfBlanks(t, dropped)
	table := &origin{
		shape: [2]int{tb.Numbers.Rows, tb.Numbers.Cols}, ownNames: tb.Numbers.Names,
		kept: [2][]int{layout.Rows, layout.Cols}, namesColumn: layout.Names,
	}
	if layout.Names >= 0 {
		tb.Numbers.Names[matrix.Rows] = tb.rowNames(t, layout.Names)
	}
	return tb.numbers(t, layout).load(t, table)
}

// rowNames returns the row names in a column. Numeric identifiers are turned into text only if there
// is an overlay to match to them, and otherwise the result is nil.
func (tb Table[T]) rowNames(t *work.Task, column int) []string {
	if tb.Text[column] != nil || !tb.Numbers.hasOverlay() {
		return tb.Text[column]
	}
	texts := work.Make[string](t, tb.Numbers.Rows)
	for i := range texts {
		texts[i] = strconv.FormatFloat(asFloat(tb.Numbers.at(i, column)), 'f', -1, 64)
		t.Spend(100)
	}
	return texts
}

// keepNamedBlanks moves the blank lines that have names from dropped back into the layout, where
// they are lines of missing cells. Blank lines with no name are likely to come from stray separators
// in a file, and stay dropped.
func (tb Table[T]) keepNamedBlanks(t *work.Task, layout *Layout, dropped *[2][]int, isName func(header string) bool) {
	for side, kept := range [2]*[]int{&layout.Rows, &layout.Cols} {
		side := matrix.Side(side)
		dropped[side] = slices.DeleteFunc(dropped[side], func(line int) bool {
			name := tb.Numbers.Names.of(side, line)
			keep := name != "" && layout.Names < 0
			t.Spend(300)
			if side == matrix.Cols {
				keep = tb.Text[line] == nil && isName(name)
			}
			if keep {
				*kept = append(*kept, line)
			}
			return keep
		})
		slices.Sort(*kept)
	}
}

// textColumns describes those in the layout. It fails if the first shows that the file was misread.
func (tb Table[T]) textColumns(t *work.Task, layout *Layout) (texts []textColumn) {
	for _, j := range layout.Cols {
		if tb.Text[j] != nil {
			texts = append(texts, newTextColumn(t, j, tb.Text[j], layout.Rows))
		}
	}
	if first := layout.Cols[0]; tb.Text[first] != nil {
		texts[0].checkTitle(t, tb.Numbers.Names[matrix.Cols])
		texts[0].checkSeparator(t, len(layout.Cols))
	}
	return texts
}

// takeStoredIndex removes from the layout the columns in which pandas stored an index, and returns them.
func (tb Table[T]) takeStoredIndex(t *work.Task, layout *Layout) (index []int) {
	kept := slices.DeleteFunc(slices.Clone(layout.Cols), func(j int) bool {
		t.Spend(100)
		isIndex := storedIndexHeader.MatchString(tb.Numbers.Names.of(matrix.Cols, j))
		if isIndex {
			index = append(index, j)
		}
		return isIndex
	})
	if index == nil || len(kept) == 0 || tb.NoNames {
		return nil
	}
	layout.Cols = kept
	t.Notify(fault.Identifiers, "pandas stored its index in %s, which is not read as data",
		fault.Lines(matrix.Cols, index))
	return index
}

// separateText moves the first column from layout.Cols to layout.Names if it holds the row names. It
// fails if any other column is text.
func (tb Table[T]) separateText(t *work.Task, layout *Layout) {
	index := tb.takeStoredIndex(t, layout)
	texts, first := tb.textColumns(t, layout), layout.Cols[0]
	firstIsText := tb.Text[first] != nil
	if tb.listsEdges(t, texts, layout) {
		refuseEdgeList(t)
	}
	switch {
	case tb.NoNames:
	case firstIsText && texts[0].repeated == "" && !texts[0].isMisread():
		layout.Names, layout.Cols, texts = first, layout.Cols[1:], texts[1:]
	case !firstIsText && tb.holdsIdentifiers(t, first, layout.Rows):
		layout.Names, layout.Cols = first, layout.Cols[1:]
	case len(index) == 1:
		layout.Names = index[0]
	}
	switch {
	case len(texts) > 0:
		refuseText(t, texts, len(layout.Cols)-len(texts), firstIsText && layout.Names == first, first)
	case len(layout.Cols) == 0:
		t.Fail(fault.Data, "the table has only one column, column #%d, which holds names; if the file has more, "+
			"read it again with the right separator", first)
	}
}

// numbers returns the cells that the layout selects. It copies them only if the selected rows or
// columns are not contiguous.
func (tb Table[T]) numbers(t *work.Task, layout *Layout) Dense[T] {
	d, rows, cols := tb.Numbers, layout.Rows, layout.Cols
	d.Rows, d.Cols = len(rows), len(cols)
	if rows[d.Rows-1]-rows[0] < d.Rows && cols[d.Cols-1]-cols[0] < d.Cols {
		d.Offset += rows[0]*d.RowStride + cols[0]*d.ColStride
		return d
	}
	d.Cells, d.Offset, d.RowStride, d.ColStride = work.Make[T](t, d.Rows*d.Cols), 0, 1, d.Rows
	for c, j := range cols {
		for r, i := range rows {
			d.Cells[c*d.Rows+r] = tb.Numbers.at(i, j)
		}
		t.Spend(2 * d.Rows)
	}
	return d
}
