package input

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// holdsIdentifiers reports whether the numbers in the first column are row names, which depends on
// the header and on their being unique. If so, it gives a notice, unless the header leaves no doubt.
func (tb Table[T]) holdsIdentifiers(t *work.Task, column int, rows []int) bool {
	n, names := tb.numberingOf(t, column, rows), tb.Numbers.Names
	header := withoutByteOrderMark(names.of(matrix.Cols, column))
	switch {
	case !n.unique:
		return false
	case column == 0 && rowNamesHeader.MatchString(header):
		return true
	case !n.whole:
		return false
	case column == 0 && mayBeBlank(header, names.of(matrix.Cols, 1)):
		if n.binary || names[matrix.Rows] != nil { // a frame that has row names needs no others
			return false
		}
		if header == "X" && n.rising { // the row numbers that write.csv adds
			return true
		}
	case !headsIdentifiers(header, n, hasWords(t, names[matrix.Rows])):
		return false
	}
	t.Notify(fault.Identifiers,
		"column #%d holds identifiers, so it gives the row names; if it holds data, give it another header", column)
	return true
}

// headsIdentifiers reports whether a header is that of identifiers. Where it could also be a species', the
// numbers must bear that out, and the frame must not have names already.
func headsIdentifiers(header string, n numbering, hasNames bool) bool {
	parts := words(header)
	switch {
	case !namesIdentifier(parts):
		return endsInID(parts) && n.isUnlikeCounts() && !hasNames
	case !mayBeCode(parts):
		return true
	}
	return !hasNames && (n.isUnlikeCounts() || isWholeWord(parts[0]) && !codePattern.MatchString(header))
}

// hasWords tells real row names from the numbers that a frame is left with when some of its rows are taken.
func hasWords(t *work.Task, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		t.Spend(200)
		return name != "" && !numberPattern.MatchString(name)
	})
}

// numbering describes the numbers of a column that may hold identifiers.
type numbering struct {
	count                 int
	unique, whole, rising bool
	gapless               bool // whether they are consecutive, in any order
	// With only two rows, a species' 0 and 1 are unique too.
	binary bool
}

func (tb Table[T]) numberingOf(t *work.Task, column int, rows []int) numbering {
	values, n := work.Make[float64](t, len(rows)), numbering{count: len(rows), whole: true}
	for k, i := range rows {
		values[k] = asFloat(tb.Numbers.at(i, column))
		n.whole = n.whole && values[k] == math.Trunc(values[k])
	}
	n.rising = slices.IsSorted(values)
	slices.Sort(values) // NaN comes first
	low, high := values[0], values[n.count-1]
	n.binary, n.gapless = low >= 0 && high <= 1, high-low == float64(n.count-1)
	n.unique = !math.IsNaN(low) && len(slices.Compact(values)) == n.count
	return n
}

// isUnlikeCounts reports whether a species would hardly have such unique counts by chance.
func (n numbering) isUnlikeCounts() bool {
	return n.rising && n.gapless && !n.binary || n.count >= minCompared && (n.rising || n.gapless)
}
