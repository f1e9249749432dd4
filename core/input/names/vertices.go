package names

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// CheckVertices fails unless the rows and the columns of a graph's matrix can be the same vertices in the same order.
// Sides that share no name, such as "a", "b" and "V1", "V2", go by position.
func CheckVertices(t *work.Task, rows, cols []string) {
	if rows == nil || cols == nil || slices.Equal(rows, cols) {
		return
	}
	t.Claim(2*mapBytes*float64(len(rows)), "matching the names", "")
	exact, plain := make(map[string]bool, len(rows)), make(map[string]bool, len(rows))
	for _, name := range rows {
		exact[name], plain[vertexKey(name)] = true, true
		t.Spend(500)
	}
	shared, first := 0, -1
	for n, name := range cols {
		if key := vertexKey(name); key != "" && plain[key] {
			shared++
		}
		if first < 0 && n < len(rows) && name != rows[n] && (exact[name] || !couldBeHeaderOf(name, rows[n])) {
			first = n
		}
		t.Spend(1000)
	}
	if shared == 0 || first < 0 && len(rows) == len(cols) {
		return
	}
	const rule = "the rows and the columns of a graph's matrix must be the same vertices in the same order, but "
	const remedy = "give both sides every vertex, with 0 where there is no edge, or make a graph object of the edges"
	if len(rows) != len(cols) {
		t.Fail(fault.Data, rule+"there are %s and %s; %s",
			fault.Count(len(rows), "row"), fault.Count(len(cols), "column"), remedy)
	}
	example := "the row " + fault.Quote(rows[first]) + " is in the place of the column " + fault.Quote(cols[first])
	if shared == len(cols) {
		t.Fail(fault.Data, rule+"their names are in different orders (%s); sort one side like the other", example)
	}
	t.Fail(fault.Data, rule+"they have different names (%s); %s, and put the sides in one order", example, remedy)
}

// vertexKey is normalized, and also undoes the reading of a name such as "007" as a number.
func vertexKey(name string) string {
	if number, err := strconv.ParseFloat(strings.TrimLeft(strings.TrimSpace(name), "X."), 64); err == nil {
		name = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return normalized(name)
}

var (
	// copySuffix is what R, readr, pandas and polars add to a header that is repeated.
	copySuffix = regexp.MustCompile(`(\.+|_duplicated_)\d+$`)
	// In some locales, R replaces all but ASCII by dots. An accent may be stored with its letter, or after it.
	foreign, accented = regexp.MustCompile(`[^[:ascii:]]`), regexp.MustCompile(`.\p{Mn}+|[^[:ascii:]]`)
)

// couldBeHeaderOf reports whether reading a file could have made that header of the name.
func couldBeHeaderOf(header, name string) bool {
	return slices.ContainsFunc([]*regexp.Regexp{foreign, accented}, func(dropped *regexp.Regexp) bool {
		key := func(text string) string { return strings.TrimLeft(vertexKey(dropped.ReplaceAllString(text, "")), "x") }
		return key(header) == key(name) || key(copySuffix.ReplaceAllString(header, "")) == key(name)
	})
}
