package model

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Bounds holds upper bounds on the data and all its nulls, from which a host chooses the size and the
// cell type of its output buffers.
type Bounds struct {
	Presences int     // the most presences in one matrix
	Largest   float64 // the largest value in a cell
	Whole     bool    // whether all values are whole numbers
}

// BoundsOf returns the bounds for a model and resolved abundances. If those assign single individuals
// to cells, it fails the task unless the values are whole counts. The message names a cell by way of
// original, as in Kind.Fit.
func BoundsOf(t *work.Task, data *matrix.Data, k Kind, way Abundances, original *[2][]int) Bounds {
	m := data.Margins
	r := Bounds{Presences: m.Presences(), Largest: 1, Whole: true}
	if way == Presences {
		return r
	}
	if data.Values == nil {
		t.Fail(fault.Argument, "the matrix was loaded without its values; load it with the sampler's `model` and `abundances`")
	}
	sums, fractions, first := sumsOf(t, data, original)
	if r.Whole = fractions == 0; !k.DealsIndividuals(way) {
		for _, value := range data.Values {
			r.Largest = max(r.Largest, value)
		}
		return r
	}
	option, all := fmt.Sprintf("abundances %q", way), 0.0
	if k.Counts {
		option = fmt.Sprintf("model %q", k.Name)
	}
	for _, sum := range sums[matrix.Rows] {
		all += sum
	}
	if !r.Whole {
		t.Fail(fault.Data, "%s deals out individuals, so it needs whole counts, but there are fractions in %s, such as %s; "+
			`for cover or biomass, shuffle the values with abundances "rows", "columns" or "anywhere"`, option, fault.Count(fractions, "cell"), first)
	} else if all >= matrix.MaxValue {
		t.Fail(fault.Data, "%s deals out individuals, and can count fewer than 2^53, but there are %g", option, all)
	}
	// A cell can get at most the sum of its line. In a table of counts that holds for both sides,
	// and the number of presences can change too.
	if r.Largest = slices.Max(sums[k.Side(way)]); k.Counts {
		r.Largest = min(r.Largest, slices.Max(sums[matrix.Cols]))
		r.Presences = min(maxPresences(sums[matrix.Rows], sums[matrix.Cols]), maxPresences(sums[matrix.Cols], sums[matrix.Rows]))
	}
	return r
}

// sumsOf returns the sum of the values in each line. It also counts the values that are not whole
// numbers, and describes the first for a message.
func sumsOf(t *work.Task, data *matrix.Data, original *[2][]int) (sums [2][]float64, fractions int, first string) {
	m, values := data.Margins, data.Values
	sums = [2][]float64{work.Make[float64](t, len(m.Rows)), work.Make[float64](t, len(m.Cols))}
	buffer := work.Make[uint32](t, len(m.Cols))
	for i, total := range m.Rows {
		for n, j := range data.Matrix.Row(i, buffer) {
			sums[matrix.Rows][i] += values[n]
			sums[matrix.Cols][j] += values[n]
			if values[n] == math.Trunc(values[n]) {
				continue
			}
			if fractions++; fractions == 1 {
				row, col := i, int(j)
				if original != nil {
					row, col = original[matrix.Rows][row], original[matrix.Cols][col]
				}
				first = fmt.Sprintf("%g at row #%d, column #%d", values[n], row, col)
			}
		}
		values = values[total:]
		t.Spend(data.Matrix.RowCost(0) + 5*total)
	}
	return sums, fractions, first
}

// maxPresences bounds the presences of a table with these sums. A line has at most one presence for
// each of its individuals, and at most one for each crossing line that is not empty.
func maxPresences(sums, crossing []float64) (presences int) {
	used := 0
	for _, sum := range crossing {
		used += int(min(sum, 1))
	}
	for _, sum := range sums {
		presences += min(int(sum), used)
	}
	return presences
}
