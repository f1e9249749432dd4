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

// MostPresences returns the most presences that a null of the data can have.
func (k Kind) MostPresences(t *work.Task, data *matrix.Data) int {
	switch {
	case k.KeepsFill:
		return data.Count()
	case k.MaxPresences != nil:
		return max(data.Count(), k.MaxPresences(t, data))
	}
	return len(data.Margins.Rows) * len(data.Margins.Cols)
}

// boundsOf returns the bounds under resolved abundances.
func (k Kind) boundsOf(t *work.Task, data *matrix.Data, way Abundances) Bounds {
	bounds := Bounds{Largest: 1, Whole: true}
	switch {
	case way == Presences:
	case data.Values == nil:
		t.Fail(fault.Argument,
			"the matrix was loaded without its values; load it with the sampler's `model` and `abundances`")
	case k.DealsIndividuals(way):
		bounds.Largest = k.largestCount(t, data, way)
	default:
		for _, value := range data.Values {
			bounds.Largest, bounds.Whole = max(bounds.Largest, value), bounds.Whole && value == math.Trunc(value)
			t.Spend(2)
		}
	}
	bounds.Presences = k.MostPresences(t, data)
	return bounds
}

// largestCount returns the most individuals that can be dealt to one cell, and fails the task unless the
// data's values are whole counts.
func (k Kind) largestCount(t *work.Task, data *matrix.Data, way Abundances) float64 {
	option, otherModel := fmt.Sprintf("abundances %q", way), ""
	if k.Counts {
		option, otherModel = fmt.Sprintf("model %q", k.Name), fmt.Sprintf(", under model %q", Default)
	}
	fractions, first, all := 0, "", 0.0
	data.EachPresence(t, func(i, j, n int) {
		value := data.Values[n]
		all += value
		if value == math.Trunc(value) {
			return
		}
		if fractions == 0 {
			first = fmt.Sprintf("%g at row #%d, column #%d", value, i, j)
		}
		fractions++
	})
	if fractions > 0 {
		t.Fail(fault.Data, "%s deals out individuals, so it needs whole counts, but there are fractions in %s, such as %s; "+
			`for cover or biomass, shuffle the values with abundances "rows", "columns" or "anywhere"%s`,
			option, fault.Count(fractions, "cell"), first, otherModel)
	} else if all >= matrix.MaxValue {
		t.Fail(fault.Data, "%s deals out individuals, and can count fewer than 2^53, but there are %g", option, all)
	}
	if k.Counts && !k.KeepsSums {
		return all
	}
	// A cell can get at most the sum of its line. In a table of counts that holds for both sides.
	sums := data.Sums(t)
	if k.Counts {
		return min(slices.Max(sums[matrix.Rows]), slices.Max(sums[matrix.Cols]))
	}
	return slices.Max(sums[k.Side(way)])
}
