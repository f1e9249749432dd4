package model

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Reach bounds what the data and its nulls can hold, so that a host can make room for them.
type Reach struct {
	Presences int
	Largest   float64
	Whole     bool
}

// ReachOf returns the reach under resolved options. If those deal out individuals, it fails
// the task unless the values are counts. For that message, original has where the lines of each
// side stood in the user's table, or is nil if they are unmoved.
func ReachOf(t *work.Task, data *matrix.Data, k Kind, way Abundances, original *[2][]int) Reach {
	m := data.Margins
	r := Reach{Presences: m.Presences(), Largest: 1, Whole: true}
	if way == Presences {
		return r
	}
	if data.Values == nil {
		t.Fail(fault.New(fault.Argument, "the matrix was loaded without its values; load it with the sampler's `model` and `abundances`"))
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
		t.Fail(fault.New(fault.Data, "%s deals out individuals, so it needs whole counts, but there are fractions in %s, such as %s; "+
			`for cover or biomass, shuffle the values with abundances "rows", "columns" or "anywhere"`, option, fault.Count(fractions, "cell"), first))
	} else if all >= matrix.MaxValue {
		t.Fail(fault.New(fault.Data, "%s deals out individuals, and can count fewer than 2^53, but there are %g", option, all))
	}
	if r.Largest = slices.Max(sums[k.Side(way)]); k.Counts {
		r.Largest = min(r.Largest, slices.Max(sums[matrix.Cols]))
		r.Presences = min(mostPresences(sums[matrix.Rows], sums[matrix.Cols]), mostPresences(sums[matrix.Cols], sums[matrix.Rows]))
	}
	return r
}

// sumsOf also counts the values that are fractions, and describes the first.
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

// mostPresences gives each line one for each individual, up to the crossing lines that have any.
func mostPresences(sums, crossing []float64) (presences int) {
	used := 0
	for _, sum := range crossing {
		used += int(min(sum, 1))
	}
	for _, sum := range sums {
		presences += min(int(sum), used)
	}
	return presences
}
