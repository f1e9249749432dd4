package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

var (
	numberPattern       = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimalCommaPattern = regexp.MustCompile(`^[-+]?\d*,\d+$`)
	// coverPattern matches the Braun-Blanquet scale with Barkman's subdivisions, and absences.
	coverPattern = regexp.MustCompile(`^(?i:[r+0-5.-]|[12][abm])$`)
	// commentPattern matches a line of words after a #, also with the dots that R puts for signs and spaces.
	commentPattern = regexp.MustCompile(`^(# |X\.\.)\pL+([ .]+\pL+){2}[^\t;,]*$`)
	// marks are what people write for presence and absence in place of 1 and 0.
	marks = []string{"x", "+", "-", "*", ".", "✓", "✔", "×", "y", "n", "yes", "no", "true", "false", "present", "absent"}
)

// textColumn counts the kinds of cell in a text column. The counts tell row names from misread data,
// and let an error say why the column was not read as numbers.
type textColumn struct {
	column                               int
	cells                                int // the number of cells that are not blank
	blanks                               int
	numbers, zerosAndOnes, commas, marks int    // cells of each kind; commas are numbers with a decimal comma
	covers                               int    // cells on the cover scale
	coverSign                            bool   // whether any cell is r or +
	heading                              int    // cells above the first number
	repeated                             string // a value that occurs twice
	exampleRow                           int    // the row of the example
	example                              string // the first cell that is not a number, or else the first number
}

func newTextColumn(t *work.Task, column int, text []string, rows []int) textColumn {
	c, seen := textColumn{column: column}, map[string]bool{}
	const mapEntryBytes = 64 // a rough estimate
	t.Claim(mapEntryBytes*float64(len(rows)), "checking the text columns", "")
	for _, i := range rows {
		t.Spend(300)
		cell := strings.TrimSpace(text[i])
		if cell == "" {
			c.blanks++
			continue
		}
		isNumber := numberPattern.MatchString(cell)
		if c.cells == 0 || !isNumber && c.numbers == c.cells {
			c.exampleRow, c.example = i, cell
		}
		if seen[text[i]] && c.repeated == "" {
			c.repeated = cell
		}
		seen[text[i]] = true
		c.cells++
		c.heading += int(bit(!isNumber && c.numbers == 0))
		c.numbers += int(bit(isNumber))
		c.zerosAndOnes += int(bit(cell == "0" || cell == "1"))
		c.commas += int(bit(decimalCommaPattern.MatchString(cell)))
		isMark, isCover := slices.Contains(marks, strings.ToLower(cell)), coverPattern.MatchString(cell)
		c.marks += int(bit(isMark))
		c.covers += int(bit(isCover))
		c.coverSign = c.coverSign || cell == "r" || cell == "+"
	}
	return c
}

func (c textColumn) hasDecimalCommas() bool { return c.commas > 0 && c.commas+c.numbers == c.cells }

func (c textColumn) hasMarks() bool { return c.marks > 0 && c.marks+c.zerosAndOnes == c.cells }

// hasCoverCodes reports whether all the cells are on the cover scale, and cannot be explained as
// plain numbers or as marks of presence.
func (c textColumn) hasCoverCodes() bool {
	return c.covers == c.cells && (c.numbers+c.marks < c.cells || c.coverSign && c.numbers > c.zerosAndOnes)
}

// hasHeading reports whether the column is mostly numbers, with text only above them.
func (c textColumn) hasHeading() bool {
	return c.heading > 0 && c.heading+c.numbers == c.cells && c.numbers > c.heading && c.commas == 0
}

// isMisread reports whether the cells are data, and so cannot be names.
func (c textColumn) isMisread() bool {
	// Plots can be named 1, 2a and 2b, but hardly r or +, so cover codes count as data only with one
	// of those signs.
	return c.hasDecimalCommas() || c.hasCoverCodes() && c.coverSign ||
		c.hasMarks() && (c.blanks > 0 || c.zerosAndOnes > 0) || 2*c.zerosAndOnes > c.cells
}

// checkTitle fails if the table has only one header, which is the line above the real ones, as in QIIME's files. The
// column then has those for its first cell, or the last of them.
func (c textColumn) checkTitle(t *work.Task, headers []string) {
	if len(headers) == 0 || !all(headers[1:], generatedHeader.MatchString) {
		return
	}
	title := withoutByteOrderMark(headers[0])
	if commentPattern.MatchString(title) && !rowNamesHeader.MatchString(title) {
		separator := ""
		if strings.Contains(c.example, "\t") {
			separator = `, and with sep = "\t"`
		}
		t.Fail(fault.Data, "the file's first line, %s, is a title and was read as the header; read the file again "+
			"without it (skip = 1 in R, skiprows=1 in pandas)%s", fault.Quote(title), separator)
	}
}

// checkSeparator fails if the column holds whole lines of a file, which happens when the
// file is read with the wrong separator. The argument is the number of columns in the table.
func (c textColumn) checkSeparator(t *work.Task, columns int) {
	for _, s := range []struct{ separator, name, option string }{
		{separator: ";", name: "semicolons", option: `";"`},
		{separator: "\t", name: "tabs", option: `"\t"`},
		{separator: ",", name: "commas", option: `","`},
	} {
		fields := strings.Split(c.example, s.separator)
		holdsNumber := slices.ContainsFunc(fields[1:], numberPattern.MatchString)
		if columns == 1 && len(fields) > 2 || holdsNumber && !c.hasDecimalCommas() && (columns == 1 || s.separator != ",") {
			t.Fail(fault.Data, "column #%d holds whole lines separated by %s, such as %s; read the file again with sep = %s",
				c.column, s.name, fault.Quote(c.example), s.option)
		}
	}
}

// foundText starts a message about text columns, with the example of one.
func foundText(texts []textColumn, c textColumn) string {
	columns := make([]int, len(texts))
	for n, text := range texts {
		columns[n] = text.column
	}
	return fmt.Sprintf("there is text in %s, such as %s at row #%d, column #%d",
		fault.Lines(matrix.Cols, columns), fault.Quote(c.example), c.exampleRow, c.column)
}

// firstWithWords returns the first column that is not just numbers stored as text, or else the first of all.
func firstWithWords(texts []textColumn) textColumn {
	return texts[max(0, slices.IndexFunc(texts, func(c textColumn) bool { return c.numbers < c.cells }))]
}

// refuseMisreading fails if the way in which the file was read explains its text columns. numeric is the number of
// the others.
func refuseMisreading(t *work.Task, texts []textColumn, numeric int) {
	if numeric == 0 && len(texts) > 1 && all(texts, textColumn.hasHeading) {
		t.Fail(fault.Data, "%s; the first rows look like a title, units or a second header, so skip or remove them",
			foundText(texts, firstWithWords(texts)))
	}
	if i := slices.IndexFunc(texts, textColumn.hasDecimalCommas); i >= 0 {
		t.Fail(fault.Data, "%s; if these are decimal commas, read the file again with the comma as "+
			"decimal mark, and if they separate thousands, remove them", foundText(texts, texts[i]))
	}
	if first := firstWithWords(texts); first.numbers == first.cells {
		t.Fail(fault.Data, "%s; these are numbers stored as text, so convert them to numbers", foundText(texts, first))
	}
}

// refuseText fails with the most likely explanation for text columns that are not row names. numeric is
// the number of numeric columns, textNames says whether a text column gave the row names, and
// firstColumn is the position of the first column that is not blank.
func refuseText(t *work.Task, texts []textColumn, numeric int, textNames bool, firstColumn int) {
	labels := 0 // columns of repeated labels, such as the sites and species of a long table
	for _, c := range texts {
		labels += int(bit(c.repeated != "" && 2*c.numbers < c.cells && !c.hasMarks() && !c.hasDecimalCommas()))
	}
	if i := slices.IndexFunc(texts, textColumn.hasCoverCodes); i >= 0 {
		t.Fail(fault.Data, "%s; these look like Braun-Blanquet cover codes (r, +, 1, 2a and so on), so replace "+
			"them by numbers: 0 for an absence, and 1 or the cover for a presence", foundText(texts, texts[i]))
	}
	refuseMisreading(t, texts, numeric)
	if i := slices.IndexFunc(texts, textColumn.hasMarks); i >= 0 {
		t.Fail(fault.Data, "%s; replace the marks by 1 for a presence and 0 for an absence", foundText(texts, texts[i]))
	}
	first := firstWithWords(texts)
	found := foundText(texts, first)
	switch {
	// A long table has few numeric columns: up to two beside one column of labels, or four beside
	// more.
	case !textNames && labels > 0 && numeric <= 2*min(labels, 2) && len(texts)+numeric > 1:
		t.Fail(fault.LongTable, "%s; this looks like a long table with a row for each record, so cross-tabulate "+
			"sites by species", found)
	case first.column == firstColumn && first.repeated != "" && 2*first.numbers < first.cells:
		t.Fail(fault.Data, "%s; the first column cannot give the row names because %s is repeated, so make the names "+
			"unique or remove the column", found, fault.Quote(first.repeated))
	}
	t.Fail(fault.Data, "%s; only a first column of unique names may be text, so correct such cells or remove the other "+
		"text columns", found)
}
