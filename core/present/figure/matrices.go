package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

const (
	// mostMatrixPixels along a side is half of mostPixels, since the matrices share a figure.
	mostMatrixPixels = mostPixels / 2
	// mostMatrixNames along a side is lower for the same reason.
	mostMatrixNames = mostNamed / 2
)

// axis is one side of a picture of a matrix.
type axis struct {
	order   []int32 // the lines, as they are drawn
	pixelOf []int   // for each line
	widths  []int   // how many lines each pixel covers
}

// newAxis sorts that many lines by how often they occur among the data's presences.
func newAxis(t *work.Task, lines int, ofPresences []int64) axis {
	totals := work.Make[int](t, lines)
	for _, line := range ofPresences {
		totals[line]++
	}
	return sortedAxis(t, lines, mostMatrixPixels, func(x, y int32) int { return cmp.Compare(totals[y], totals[x]) })
}

// sortedAxis puts the lines in an order, which keeps ties as they are, and spreads them over at most that many pixels.
func sortedAxis(t *work.Task, lines, pixels int, compare func(x, y int32) int) axis {
	a := axis{
		order: work.UpTo[int32](t, lines), pixelOf: work.Make[int](t, lines), widths: make([]int, min(lines, pixels)),
	}
	slices.SortFunc(a.order, func(x, y int32) int {
		t.Spend(10)
		return cmp.Or(compare(x, y), cmp.Compare(x, y))
	})
	for place, line := range a.order {
		a.pixelOf[line] = place * len(a.widths) / lines
		a.widths[a.pixelOf[line]]++
	}
	return a
}

// named returns the lines in order, or none if they are more than can be named.
func (a axis) named(most int) []int32 {
	if len(a.order) > most {
		return nil
	}
	return a.order
}

// filled returns, row after row, the share of each pixel's cells that are among those given.
func filled(t *work.Task, down, across axis, rows, columns []int64) []float64 {
	shares := work.Make[float64](t, len(down.widths)*len(across.widths))
	for n, row := range rows {
		shares[down.pixelOf[row]*len(across.widths)+across.pixelOf[columns[n]]]++
		t.Spend(5)
	}
	for pixel := range shares {
		shares[pixel] /= float64(down.widths[pixel/len(across.widths)] * across.widths[pixel%len(across.widths)])
	}
	return shares
}

// Matrices returns pictures of the data and some nulls. All are sorted by the data's totals, so a
// place means the same cells in each. The "rows" and "columns" list the missing cells, the
// presences of the data, and then those of each null; "counts" says how many each of those has.
func Matrices(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "shape", "rows", "columns", "counts")
	shape, rows, columns := given.Wholes(t, "shape"), given.Wholes(t, "rows"), given.Wholes(t, "columns")
	counts := given.Wholes(t, "counts")
	starts := work.Make[int64](t, len(counts)+1)
	for n, count := range counts {
		starts[n+1] = starts[n] + count
	}
	if len(shape) != 2 || slices.Min(shape) < 1 || slices.Max(shape) > matrix.MaxLines || len(counts) < 2 ||
		!allBelow(counts, len(rows)+1) ||
		starts[len(counts)] != int64(len(rows)) || len(columns) != len(rows) || !allBelow(rows, int(shape[0])) ||
		!allBelow(columns, int(shape[1])) {
		t.Fail(fault.Argument,
			"a picture needs a `shape` with some cells, and the `rows`, `columns` and `counts` of cells within it")
	}
	const ofMissing, ofData = 0, 1
	part := func(lines []int64, n int) []int64 { return lines[starts[n]:starts[n+1]] }
	down, across := newAxis(t, int(shape[0]), part(rows, ofData)), newAxis(t, int(shape[1]), part(columns, ofData))
	var shades []float64
	for n := ofData; n < len(counts); n++ {
		shades = work.Append(t, shades, filled(t, down, across, part(rows, n), part(columns, n))...)
	}
	// Each share is divided by the largest, and its square root is taken. Otherwise a large sparse
	// matrix would look blank.
	fullest := max(slices.Max(shades), math.SmallestNonzeroFloat64)
	missing := filled(t, down, across, part(rows, ofMissing), part(columns, ofMissing))
	for pixel := range shades {
		shades[pixel] = math.Sqrt(shades[pixel] / fullest)
		if missing[pixel%len(missing)] > 0.5 {
			shades[pixel] = math.NaN()
		}
	}
	caption := []string{fmt.Sprintf("%s and %s, sorted by their totals in the data.",
		fault.Count(int(shape[0]), "row"), fault.Count(int(shape[1]), "column"))}
	if slices.Max(shape) > mostMatrixPixels {
		caption = append(caption, "A pixel covers several cells, and is darker where more are present.")
	}
	if slices.ContainsFunc(shades, math.IsNaN) {
		caption = append(caption, "Orange: missing cells.")
	}
	return record.Record{
		record.Of("caption", caption...), record.Of("pixels", int32(len(down.widths)), int32(len(across.widths))),
		record.Of("shades", shades...), record.Of("named_rows", down.named(mostMatrixNames)...),
		record.Of("named_columns", across.named(mostMatrixNames)...),
	}
}
