package sampler

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/names"
	"baberuth/core/work"
)

// MaxSteps is the longest chain. R can hold it, and null numbers, in a double.
const MaxSteps = 1 << 53

// Options say how to draw. The zero value is the default method with seed 0.
type Options struct {
	Seed         uint64
	Method       Method
	Steps        int     // 0 for the method's default
	Strata       []int32 // a label for each row, or nil
	ColumnStrata []int32 // a label for each column, or nil
}

func (o Options) check(m matrix.Margins) error {
	switch {
	case o.Steps < 0 || o.Steps > MaxSteps:
		return fault.New(fault.Argument, "`steps` must be a whole number from 1 to %d, not %d", MaxSteps, o.Steps)
	case o.Method == Exact && o.Steps != 0:
		return fault.New(fault.Argument, "method \"exact\" runs no chain, so it takes no `steps`")
	case o.Strata != nil && len(o.Strata) != len(m.Rows):
		return names.WrongLabelCount(matrix.Rows, len(m.Rows), len(o.Strata))
	case o.ColumnStrata != nil && len(o.ColumnStrata) != len(m.Cols):
		return names.WrongLabelCount(matrix.Cols, len(m.Cols), len(o.ColumnStrata))
	}
	return nil
}

// Confirm is for a call that takes the sampler in place of a matrix. It returns an error
// if the options differ from the sampler's, and otherwise repeats what is doubtful about its nulls.
func (s *Sampler) Confirm(t *work.Task, o Options) error {
	var changed string
	switch own := s.options; {
	case o.Seed != own.Seed:
		changed = "seed"
	case o.Method != own.Method:
		changed = "method"
	case o.Steps != own.Steps && o.Steps != 0:
		changed = "steps"
	case !slices.Equal(o.Strata, own.Strata):
		changed = "strata"
	case !slices.Equal(o.ColumnStrata, own.ColumnStrata):
		changed = "column_strata"
	default:
		s.notifyOfNulls(t)
		return nil
	}
	return fault.New(fault.Argument, "`m` is a sampler, whose nulls are settled, and this `%s` would change them; "+
		"leave it out, or pass the matrix itself", changed)
}
