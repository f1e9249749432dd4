package sampler

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// Options say how to draw.
type Options = model.Options

// OptionNames are the record fields for the options that users choose.
var OptionNames = []string{"model", "abundances", "seed", "method", "steps", "strata", "column_strata", "fixed_cells"}

// Allow fails the task if the record has an unknown field. It accepts the options, the fields that
// describe a mask, the given others, and three fields that a test sets:
//
//   - "species": whether the species are the rows or the columns;
//   - "added": how many empty species to add to the matrix;
//   - "weighs": whether the test applies the weights of the nulls.
func Allow(t *work.Task, given record.Record, others ...string) {
	given.Allow(t, slices.Concat(OptionNames, input.MaskFields[1:], []string{"species", "added", "weighs"}, others)...)
}

// ReadOptions returns o, overridden by the options in the record.
func ReadOptions(t *work.Task, o Options, given record.Record) Options {
	o.Model, o.Method = readName(t, given, "model", o.Model), readName(t, given, "method", o.Method)
	o.Seed, o.Steps = uint64(given.Whole(t, "seed", int(o.Seed))), given.Whole(t, "steps", o.Steps)
	o.Strata, o.ColumnStrata = readLabels(t, given, "strata", o.Strata), readLabels(t, given, "column_strata", o.ColumnStrata)
	o.SpeciesInRows = matrix.ParseSpecies(t, given.Text(t, "species", "columns")) == matrix.Rows
	if given.HasText("abundances") {
		o.Abundances = model.ParseAbundances(t, given.Text(t, "abundances", ""))
	} else if given.Flag(t, "abundances") {
		o.Abundances = model.Natural
	} else if given.Has("abundances") {
		o.Abundances = model.Presences
	}
	return o
}

// Open is New with the options in a record.
func Open(t *work.Task, data *matrix.Data, given record.Record) *Sampler {
	Allow(t, given)
	species := matrix.ParseSpecies(t, given.Text(t, "species", "columns"))
	if data.Fixed == nil && len(given.Numbers(t, "fixed_cells")) > 0 {
		t.Fail(fault.Argument, "the matrix was loaded without fixed cells; load it with the sampler's `fixed_cells`")
	}
	options := ReadOptions(t, Options{Model: model.DefaultFor(data.Graph)}, given)
	s := build(t, data.Padded(t, species, given.Whole(t, "added", 0)), options)
	s.warnAboutNulls(t, given.Flag(t, "weighs"))
	return s
}

// readName reads an option that is a name. It refuses an empty one, which would otherwise be taken
// to mean the default.
func readName(t *work.Task, given record.Record, option, fallback string) string {
	name := given.Text(t, option, fallback)
	if name == "" && given.Has(option) {
		t.Fail(fault.Argument, "`%s` must be a name, not empty text", option)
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
			t.Fail(fault.Argument, "the labels in `%s` must fit 32 bits, and %d does not", option, number)
		}
	}
	return labels
}

// CheckOptions checks the options of a call that was given the sampler in place of a matrix. It fails
// if they would change the sampler's nulls. Otherwise it repeats any warning that the
// nulls are frozen or biased.
func (s *Sampler) CheckOptions(t *work.Task, given record.Record) {
	Allow(t, given, "row_names", "column_names")
	own := s.options
	o := ReadOptions(t, own, given)
	if model.Find(t, o.Model).Name == own.Model {
		o, _ = o.Resolve(t)
	}
	var changed string
	switch {
	case o.Model != own.Model:
		changed = "model"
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
	case !model.SameStrata(t, o.Strata, own.Strata):
		changed = "strata"
	case !model.SameStrata(t, o.ColumnStrata, own.ColumnStrata):
		changed = "column_strata"
	case given.Has("fixed_cells") && !s.hasMask(t, given):
		changed = "fixed_cells"
	default:
		s.warnAboutNulls(t, given.Flag(t, "weighs"))
		return
	}
	t.Fail(fault.Argument, "`m` is a sampler, whose nulls are settled, and this `%s` would change them; "+
		"leave it out, or pass the matrix itself", changed)
}

// hasMask reports whether the record's mask equals the sampler's, once its lines have been matched
// to the row and column names in the record.
func (s *Sampler) hasMask(t *work.Task, given record.Record) bool {
	var lines [2]input.Lines
	for side, field := range [2]string{"row_names", "column_names"} {
		count, own := s.data.Shape()[side], given.Texts(t, field)
		if len(own) != count {
			own = nil
		}
		lines[side] = input.Lines{InTable: count, Kept: work.UpTo[uint32](t, count), Names: own, OwnNames: own}
	}
	mask := input.ReadMask(t, given).Match(t, lines)
	if mask == nil || s.data.Fixed == nil {
		return mask == s.data.Fixed
	}
	if s.data.Graph == matrix.Undirected {
		mask = matrix.Union(t, mask, mask.Transposed(t))
	}
	return mask.SamePresences(t, s.data.Fixed)
}
