package input

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A file loses its first row of data to the header if it has none, or if its header is skipped as a comment.

// notifyIfHeaderIsData gives a notice if the column names look like such a row.
func (s *survey) notifyIfHeaderIsData(t *work.Task) {
	headers := s.Names[matrix.Cols]
	row, isNumbers := readAsRow(t, headers)
	if isNumbers && (row.repeatsLikeCells() || s.startsLikeRowName() || s.isLikeCells(row)) {
		const examples = 3 // enough for the user to recognize the row
		t.Notify(fault.NoHeader, "the column names (%s) look like a row of data, so the first row of the file may be lost; "+
			"if the file has no header, read it again and say so",
			fault.List(headers[:min(len(headers), examples)], fault.Quote))
	}
}

// headerRow is a header, read as the cells that it may have been.
type headerRow struct {
	values    []float64 // less the first, which may be a name or an identifier
	asWritten []float64 // all of them, with the suffix of a repeat taken for decimals
	// Whether any cell is repeated, whether a zero is, and whether all end in ".0", as counts do in QIIME's files.
	repeats, repeatsZero, pointZero bool
}

// renamedRepeat matches what readr and polars add to a header that repeats an earlier one.
var renamedRepeat = regexp.MustCompile(`(\.\.\.|_duplicated_)\d+$`)

// readAsRow undoes the suffix that most readers add to each repeat: the cells 1, 0, 1 become "1, 0, 1.1" in
// pandas and "X1, X0, X1.1" in R.
func readAsRow(t *work.Task, headers []string) (row headerRow, isNumbers bool) {
	seen := map[string]int{}
	row.pointZero = true
	for j, header := range headers {
		text := strings.TrimPrefix(withoutByteOrderMark(header), "X")
		cell := renamedRepeat.ReplaceAllString(text, "")
		// pandas and read.csv append ".k" to the kth repeat of a name.
		dot := strings.LastIndexByte(cell, '.')
		if dot > 0 && seen[cell[:dot]] > 0 && cell[dot+1:] == strconv.Itoa(seen[cell[:dot]]) {
			cell = cell[:dot]
		}
		value, isCell := parseCell(cell)
		if j > 0 {
			if !isCell {
				return row, false
			}
			row.values, row.pointZero = append(row.values, value), row.pointZero && strings.HasSuffix(cell, ".0")
		}
		row.repeats = row.repeats || seen[cell] > 0
		row.repeatsZero = row.repeatsZero || isCell && value == 0 && (cell != text || seen[cell] > 0)
		written, _ := parseCell(text)
		seen[cell], row.asWritten = seen[cell]+1, append(row.asWritten, written)
		t.Spend(500)
	}
	return row, row.values != nil
}

// repeatsLikeCells reports whether the numbers repeat, which cells do and real names do not.
func (r headerRow) repeatsLikeCells() bool {
	// Real headers along a gradient, such as the depths 0, 0.1 and 0.5, can look like renamed zeros
	// too. They are told apart by being in ascending order.
	return r.repeats && all(r.values, func(value float64) bool { return value == 0 || value == 1 }) ||
		r.repeatsZero && !slices.IsSorted(r.asWritten)
}

// startsLikeRowName reports whether the header over the row names is one more of them, as "OTU_1" is over "OTU_2".
func (s *survey) startsLikeRowName() bool {
	if s.table == nil || s.table.namesColumn != 0 || s.Names[matrix.Rows] == nil {
		return false
	}
	header := withoutByteOrderMark(s.Names.of(matrix.Cols, 0))
	name := s.Names.of(matrix.Rows, s.table.position(matrix.Rows, 0))
	if isHash := hashPattern.MatchString; isHash(header) && isHash(name) {
		return true
	}
	letters := func(text string) string {
		return strings.Join(strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) }), "")
	}
	return strings.ContainsFunc(header, unicode.IsDigit) && letters(header) == letters(name) && letters(name) != ""
}

// hashPattern matches the digests by which QIIME 2 names sequences. R puts an X before a digit.
var hashPattern = regexp.MustCompile(`^X?[0-9a-f]{32}$`)

// isLikeCells reports whether the numbers are in no order, could be cells of this matrix, and have a trait that years,
// depths and the numbers of plots lack, however those are sorted.
func (s *survey) isLikeCells(r headerRow) bool {
	if s.counts == 0 || isInOrder(r.values) || isInOrder(r.asWritten[1:]) {
		return false
	}
	const (
		dominance = 10 // the first row is often the commonest species, and can be that many times the next
		sparsest  = 20 // how many numbers there can be for each plot that was sampled
	)
	distinct := slices.Compact(slices.Sorted(slices.Values(r.values)))
	low, high, count := distinct[0], distinct[len(distinct)-1], float64(len(distinct))
	likeYears, likePlots := high <= steadyRatio*low, high-low == count-1 && low > 0
	likeDepths := all(distinct, func(value float64) bool { return math.Mod(value, 5) == 0 })
	switch {
	case likeYears || likePlots || likeDepths:
		return false
	case r.repeats || r.pointZero:
		return s.fitsColumns(r, dominance)
	}
	return high > sparsest*count && high > dominance*low && s.fitsColumns(r, 2)
}

// fitsColumns reports whether nearly all the numbers are within that many times the largest cell below them.
func (s *survey) fitsColumns(r headerRow, times float64) bool {
	const exceptionOneIn = 5
	exceptions := 0
	for j, column := range s.lines[matrix.Cols] {
		if at := s.table.position(matrix.Cols, j) - 1; at >= 0 && at < len(r.values) {
			exceptions += int(bit(r.values[at] > times*column.largest))
		}
	}
	return exceptionOneIn*exceptions <= len(r.values)
}

func isInOrder(values []float64) bool {
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// parseCell reads text as a number, or as true or false.
func parseCell(text string) (value float64, isCell bool) {
	if word := strings.ToLower(strings.TrimSuffix(text, ".")); word == "true" || word == "false" {
		return float64(bit(word == "true")), true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}
