package input

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// A side table is a data frame of numbers that comes beside the data. It is read as that is, but its known shape
// says more of which column has the names.

// sideTable declares one argument that can be such a table.
type sideTable struct {
	// width returns how many columns of numbers go with that many rows. It is nil if any number will do.
	width    func(rows int) int
	isSquare bool
	// needsAll says that a named column is kept even if it is blank, for a later error to name its cells.
	needsAll bool
}

var sideTables = map[string]sideTable{
	"distances":     {width: func(rows int) int { return rows }, isSquare: true},
	"coordinates":   {width: func(int) int { return 2 }},
	"fixed_cells":   {},
	"probabilities": {needsAll: true},
}

// ReadSideTable finds the numbers in the data frame that the user gave as an "argument". The host gives its "shape",
// "headers" and any "row_names"; all its "cells", column after column; which columns are "text" and which "factors";
// and the "texts" in the former, likewise. The answer has the "rows" and "columns" of the numbers, the "names_column"
// or -1, and new "cells" if factors were read as numbers.
func ReadSideTable(t *work.Task, given record.Record) (answer record.Record) {
	given.Allow(t, "argument", "shape", "headers", "row_names", "cells", "text", "texts", "factors")
	argument := given.Text(t, "argument", "")
	kind, layout := sideTables[argument], Layout{Names: -1}
	t.Within("in `"+argument+"`", func() {
		tb := tableOf(t, given)
		if read, changed := tb.withBinaryFactorsRead(t); changed {
			tb, answer = read, record.Record{record.Of("cells", read.Numbers.Cells...)}
		}
		kind.layOut(t, tb, &layout)
	})
	positions := func(name string, lines []int) record.Field {
		narrow := work.Make[int32](t, len(lines))
		for n, line := range lines {
			narrow[n] = int32(line)
		}
		return record.Of(name, narrow...)
	}
	return append(answer, positions("rows", layout.Rows), positions("columns", layout.Cols),
		record.Of("names_column", int32(layout.Names)))
}

func tableOf(t *work.Task, given record.Record) Table[float64] {
	shape, isText, texts := given.Wholes(t, "shape"), given.Wholes(t, "text"), given.Texts(t, "texts")
	tb := Table[float64]{Text: work.Make[[]string](t, len(isText)), Factors: given.Wholes(t, "factors")}
	if len(shape) != 2 || int64(len(isText)) != shape[1] || tb.Factors != nil && len(tb.Factors) != len(isText) {
		t.Fail(fault.Argument, "a table needs a `shape`, and flags for each of its columns")
	}
	rows := int(shape[0])
	tb.Numbers = Dense[float64]{
		Cells: given.Numbers(t, "cells"), Rows: rows, Cols: len(isText), RowStride: 1, ColStride: rows,
		Reading: Reading{Names: Names{given.Texts(t, "row_names"), given.Texts(t, "headers")}},
	}
	tb.Numbers.check(t)
	for j, flag := range isText {
		if flag != 0 && len(texts) < rows {
			t.Fail(fault.Argument, "a table needs `texts` for every cell of its text columns")
		} else if flag != 0 {
			tb.Text[j], texts = texts[:rows], texts[rows:]
		}
	}
	return tb
}

func (kind sideTable) layOut(t *work.Task, tb Table[float64], layout *Layout) {
	dropped := tb.dropBlanks(t, layout)
	if len(layout.Rows) == 0 {
		t.Fail(fault.Data, "every cell is missing (NA)")
	}
	index := tb.takeStoredIndex(t, layout)
	texts, first := tb.textColumns(t, layout), layout.Cols[0]
	switch {
	case len(layout.Cols) == 1:
	case tb.Text[first] != nil && (kind.hasSpareColumn(layout) || !texts[0].isMisread()):
		layout.Names, layout.Cols, texts = first, layout.Cols[1:], texts[1:]
	case tb.Text[first] == nil && kind.startsWithIdentifiers(t, tb, layout):
		layout.Names, layout.Cols = first, layout.Cols[1:]
	}
	// A mask that was computed from a table has only false under its index.
	if layout.Names < 0 && len(index) == 1 &&
		(tb.Text[index[0]] != nil || tb.numberingOf(t, index[0], layout.Rows).unique) {
		layout.Names = index[0]
	}
	if len(texts) > 0 {
		refuseMisreading(t, texts, len(layout.Cols)-len(texts))
		c := texts[len(texts)-1]
		t.Fail(fault.Data, "only a first column of names may hold other than numbers, but the column %s has text, "+
			"such as %s at row #%d",
			fault.Quote(tb.Numbers.Names.of(matrix.Cols, c.column)), fault.Quote(c.example), c.exampleRow)
	}
	// A blank column of a square table is that of a row, and its missing cells are for a later error to name.
	rowNames := tb.Numbers.Names[matrix.Rows]
	if layout.Names >= 0 {
		rowNames = tb.Text[layout.Names]
	}
	tb.keepNamedBlanks(t, layout, &dropped, func(header string) bool {
		t.Spend(len(rowNames))
		return kind.isSquare && header != "" && slices.Contains(rowNames, header) ||
			kind.needsAll && !generatedHeader.MatchString(header)
	})
	notifyOfBlanks(t, dropped)
}

func (kind sideTable) hasSpareColumn(layout *Layout) bool {
	return kind.width != nil && len(layout.Cols) == kind.width(len(layout.Rows))+1
}

func (kind sideTable) startsWithIdentifiers(t *work.Task, tb Table[float64], layout *Layout) bool {
	if kind.width != nil {
		return kind.hasSpareColumn(layout)
	}
	first := layout.Cols[0]
	return !tb.numberingOf(t, first, layout.Rows).binary && tb.holdsIdentifiers(t, first, layout.Rows)
}
