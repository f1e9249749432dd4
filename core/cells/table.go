package cells

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Table is a data frame: what a file reader made of a spreadsheet.
type Table[T Number] struct {
	Numbers     Dense[T]   // ignored in text columns
	Text        [][]string // for each column, nil unless it is text
	FirstHeader string
	// NoNames says that no column can hold the row names, as in a matrix of text.
	NoNames bool
}

// Layout says which parts of a table are the matrix.
type Layout struct {
	Names      int // the column that holds the row names, or -1
	Rows, Cols []int
}

// identifierHeader matches what readers call a first column with no header, or
// QIIME's, with or without a byte-order mark.
var identifierHeader = regexp.MustCompile(`^(\x{feff}|ï»¿|ï\.\.|X\.U\.FEFF\.|X\.\.\.)?(|X|\.\.\.1|Unnamed: 0|(#|X\.)OTU[ .]ID)$`)

func (tb Table[T]) blank(i, j int) bool {
	if tb.Text[j] != nil {
		return strings.TrimSpace(tb.Text[j][i]) == ""
	}
	return math.IsNaN(asFloat(tb.Numbers.at(i, j)))
}

// filled returns the lines that have a cell which is not blank, and the others.
func filled(t *work.Task, lines, length int, blank func(line, place int) bool) (kept, dropped []int) {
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

// Load returns the matrix in the table. It sets the layout as far as it got
// even when it fails, so that the error can be given the user's names.
func (tb Table[T]) Load(t *work.Task, layout *Layout) (*matrix.Data, error) {
	*layout = Layout{Names: -1}
	if err := tb.Numbers.check(); err != nil {
		return nil, err
	}
	var dropped [2][]int
	height, width := tb.Numbers.Rows, tb.Numbers.Cols
	layout.Rows, dropped[matrix.Rows] = filled(t, height, width, tb.blank)
	layout.Cols, dropped[matrix.Cols] = filled(t, width, height, func(j, i int) bool { return tb.blank(i, j) })
	if len(layout.Rows) == 0 {
		return nil, fault.New(fault.Missing, "every cell is missing (NA); if blank cells are absences, set them to 0")
	}
	if err := tb.separateText(t, layout); err != nil {
		return nil, err
	}
	for side, lines := range dropped {
		if lines != nil {
			t.Notify(fault.Blank, "dropped %s: %s", fault.Count(len(lines), "blank "+sideNames[side]), fault.Lines(sideNames[side], lines))
		}
	}
	return tb.numbers(t, layout).load(t, positions{layout.Rows, layout.Cols})
}

// separateText finds the row names, and fails on any other text.
func (tb Table[T]) separateText(t *work.Task, layout *Layout) error {
	var texts []textColumn
	for _, j := range layout.Cols {
		if tb.Text[j] != nil {
			texts = append(texts, newTextColumn(t, j, tb.Text[j], layout.Rows))
		}
	}
	first := layout.Cols[0]
	firstIsText := tb.Text[first] != nil
	if firstIsText {
		if err := texts[0].checkSplit(len(layout.Cols)); err != nil {
			return err
		}
	}
	switch {
	case tb.NoNames:
	case firstIsText && texts[0].holdsNames():
		layout.Names, texts = first, texts[1:]
	case !firstIsText && first == 0 && identifierHeader.MatchString(tb.FirstHeader) && tb.holdsIdentifiers(t, layout.Rows):
		layout.Names = first
	}
	if layout.Names >= 0 {
		layout.Cols = layout.Cols[1:]
	}
	switch {
	case len(texts) > 0:
		return textError(texts, len(layout.Cols)-len(texts), firstIsText && layout.Names >= 0, first)
	case len(layout.Cols) == 0:
		return fault.New(fault.Data, "the table has only one column, column #%d, which holds names; if the file has more, "+
			"read it again with the right separator", first)
	}
	return nil
}

// holdsIdentifiers reports whether the first column's numbers are all there and all different.
func (tb Table[T]) holdsIdentifiers(t *work.Task, rows []int) bool {
	values := work.Make[float64](t, len(rows))
	for n, i := range rows {
		values[n] = asFloat(tb.Numbers.at(i, 0))
	}
	slices.Sort(values)
	// In two rows, a species that is called X can have all different cells.
	couldBeSpecies := tb.FirstHeader == "X" && values[0] == 0 && values[len(values)-1] <= 1
	return !math.IsNaN(values[0]) && !couldBeSpecies && len(slices.Compact(values)) == len(rows)
}

// numbers returns the cells in the layout, which are copied only if there are gaps.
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
