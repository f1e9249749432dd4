package sampler

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/record"
	"baberuth/core/work"
)

// Options say how to draw.
type Options = model.Options

// OptionNames are the options that users choose.
var OptionNames = []string{"model", "abundances", "seed", "method", "steps", "strata", "column_strata"}

// Allow fails on a field that is neither an option, one of the others, nor from a test's plan:
// where the "species" are, how many empty ones were "added", and whether the test "weighs" the nulls.
func Allow(t *work.Task, given record.Record, others ...string) {
	given.Allow(t, slices.Concat(OptionNames, []string{"species", "added", "weighs"}, others)...)
}

// ReadOptions returns the options as the record changes them.
func ReadOptions(t *work.Task, o Options, given record.Record) Options {
	o.Model, o.Method = readName(t, given, "model", o.Model), readName(t, given, "method", o.Method)
	o.Seed, o.Steps = uint64(given.Whole(t, "seed", int(o.Seed))), given.Whole(t, "steps", o.Steps)
	o.Strata, o.ColumnStrata = readLabels(t, given, "strata", o.Strata), readLabels(t, given, "column_strata", o.ColumnStrata)
	o.SpeciesInRows = work.Must(matrix.ParseSpecies(given.Text(t, "species", "columns")))(t) == matrix.Rows
	if given.HasText("abundances") {
		o.Abundances = work.Must(model.ParseAbundances(given.Text(t, "abundances", "")))(t)
	} else if given.Flag(t, "abundances") {
		o.Abundances = model.Natural
	} else if given.Has("abundances") {
		o.Abundances = model.Presences
	}
	return o
}

// Open is New with the options in a record.
func Open(t *work.Task, data *matrix.Data, given record.Record) (*Sampler, error) {
	Allow(t, given)
	species := work.Must(matrix.ParseSpecies(given.Text(t, "species", "columns")))(t)
	s, err := build(t, data.Padded(t, species, given.Whole(t, "added", 0)), ReadOptions(t, Options{}, given))
	if err == nil {
		s.notifyOfNulls(t, given.Flag(t, "weighs"))
	}
	return s, err
}

// readName refuses an empty name, which would pass for the default.
func readName(t *work.Task, given record.Record, option, fallback string) string {
	name := given.Text(t, option, fallback)
	if name == "" && given.Has(option) {
		t.Fail(fault.New(fault.Argument, "`%s` must be a name, not empty text", option))
	}
	return name
}

func readLabels(t *work.Task, given record.Record, option string, fallback []int32) []int32 {
	if !given.Has(option) {
		return fallback
	}
	numbers := given.Wholes(t, option)
	labels := work.Make[int32](t, len(numbers))
	for i, number := range numbers {
		if labels[i] = int32(number); int64(labels[i]) != number {
			t.Fail(fault.New(fault.Argument, "the labels in `%s` must fit 32 bits, and %d does not", option, number))
		}
	}
	return labels
}

// Confirm is for a call that takes the sampler in place of a matrix. It returns an error if
// the given options would change its nulls, and otherwise repeats what is doubtful about them.
func (s *Sampler) Confirm(t *work.Task, given record.Record) error {
	Allow(t, given)
	own := s.options
	o, _, err := ReadOptions(t, own, given).Resolve()
	var changed string
	switch {
	case o.Model != own.Model:
		changed = "model"
	case err != nil:
		return err
	case given.Whole(t, "added", 0) != 0:
		changed = "pool"
	case o.Abundances != own.Abundances:
		changed = "abundances"
	case o.Seed != own.Seed:
		changed = "seed"
	case o.Method != own.Method:
		changed = "method"
	case o.Steps != own.Steps && o.Steps != 0:
		changed = "steps"
	case !sameStrata(t, o.Strata, own.Strata):
		changed = "strata"
	case !sameStrata(t, o.ColumnStrata, own.ColumnStrata):
		changed = "column_strata"
	default:
		s.notifyOfNulls(t, given.Flag(t, "weighs"))
		return nil
	}
	return fault.New(fault.Argument, "`m` is a sampler, whose nulls are settled, and this `%s` would change them; "+
		"leave it out, or pass the matrix itself", changed)
}

// sameStrata ignores how the strata are numbered: R counts from 1, and Python from 0.
func sameStrata(t *work.Task, a, b []int32) bool {
	return slices.EqualFunc(model.Strata(t, len(a), a), model.Strata(t, len(b), b), slices.Equal)
}
