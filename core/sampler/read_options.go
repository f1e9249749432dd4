package sampler

import (
	"reflect"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// OptionNames returns the names of the options that users choose. The last two belong to the matrix, and
// are read as that is loaded.
func OptionNames() (all []string) {
	for _, o := range declared {
		if !slices.Contains(PlanFields, o.name) {
			all = append(all, o.name)
		}
	}
	return append(all, "fixed_cells", "probabilities")
}

// PlanFields are the fields that a test's plan hands to its sampler:
//
//   - "species": whether the species are the rows or the columns;
//   - "added" and "added_names": the empty species to add to the matrix;
//   - "weighs": whether the test applies the weights of the nulls;
//   - "pools" and "pool_names": the groups of sites that each have their own pool.
var PlanFields = []string{"species", "added", "added_names", "weighs", "pools", "pool_names"}

// Allow fails the task if the record has an unknown field. It accepts those that describe the options or
// the matrix's names, the PlanFields, and the given others.
func Allow(t *work.Task, given record.Record, others ...string) {
	known := slices.Concat(OptionNames(), input.MaskFields[1:], input.ProbabilityFields[1:], PlanFields,
		names.LineFields, others)
	for _, o := range declared {
		known = append(known, o.fields...)
	}
	given.Allow(t, known...)
}

// ReadOptions returns o, overridden by the options in the record, for a matrix of that shape.
func ReadOptions(t *work.Task, o Options, given record.Record, shape [2]int) Options {
	o.SpeciesInRows = names.SpeciesSide(t, given) == matrix.Rows
	for _, option := range declared {
		if given.Has(option.name) {
			option.read(t, &o, given, shape)
		}
	}
	return o
}

// ReadModel resolves the two options that can be read before there is a matrix, and that decide whether
// its values are kept. The default model is that for the kind of graph.
func ReadModel(t *work.Task, given record.Record, graph matrix.Graph) (Options, model.Kind) {
	given = given.Only("model", "abundances", "species")
	return ReadOptions(t, Options{Model: model.DefaultFor(graph)}, given, [2]int{}).Resolve(t)
}

// readName reads an option that is a name. It refuses an empty one, which would otherwise be taken
// to mean the default.
func readName(t *work.Task, given record.Record, option string) string {
	name := given.Text(t, option, "")
	if name == "" {
		t.Fail(fault.Argument, "`%s` must be a name, not empty text", option)
	}
	return name
}

// readLabels reads an option that labels the lines of a side. Unless the labels are the user's own, which
// must first be matched to the lines, they are taken as they are.
func readLabels(t *work.Task, given record.Record, option string, side matrix.Side, shape [2]int) []int32 {
	if own, isOwn := names.ReadLabels(t, given, option); isOwn {
		labels, _ := own.Match(t, side, names.ReadLines(t, given, shape))
		for line := range labels {
			labels[line] += int32(own.CountFrom)
		}
		return labels
	}
	numbers := given.Wholes(t, option)
	labels := work.Make[int32](t, len(numbers))
	for i, number := range numbers {
		if number != int64(int32(number)) {
			t.Fail(fault.Argument, "the labels in `%s` must fit 32 bits, and %d does not", option, number)
		}
		labels[i] = int32(number)
	}
	return labels
}

// CheckOptions checks the options of a call that was given the sampler in place of a matrix. It fails
// if they would change the sampler's nulls. Otherwise it repeats any warning that the nulls are frozen
// or biased.
func (s *Sampler) CheckOptions(t *work.Task, given record.Record) {
	Allow(t, given)
	if changed := s.changedBy(t, given); changed != "" {
		t.Fail(fault.Argument, "`m` is a sampler, whose nulls are settled, and this `%s` would change them; "+
			"leave it out, or pass the matrix itself", changed)
	}
	s.warnAboutNulls(t, given.Flag(t, "weighs"))
}

// changedBy returns the name of an option in the record that would change the nulls, or "".
func (s *Sampler) changedBy(t *work.Task, given record.Record) string {
	named := model.Find(t, given.Text(t, "model", s.options.Model), names.SpeciesSide(t, given))
	switch {
	case named.Name != s.options.Model: // the other options might not suit it
		return "model"
	case given.Whole(t, "added", 0) != 0, given.Has("pools") && s.options.Pools.Of == nil:
		return "pool"
	}
	asked, _ := ReadOptions(t, s.options, given, s.data.Shape()).Resolve(t)
	for _, o := range declared {
		if !o.agrees(t, asked, s.options) {
			return o.name
		}
	}
	if given.Has("fixed_cells") && !s.hasMask(t, given) {
		return "fixed_cells"
	}
	if p := input.ReadProbabilities(t, given); p != nil &&
		(s.data.Probabilities == nil || !slices.Equal(p.Match(t, s.data, s.lines(t, given)), s.data.Probabilities)) {
		return "probabilities"
	}
	return ""
}

func (o option) agrees(t *work.Task, asked, own Options) bool {
	if o.same != nil {
		return o.same(t, asked, own)
	}
	return reflect.DeepEqual(o.recorded(asked), o.recorded(own))
}

// lines describes the rows and the columns by their names in the record.
func (s *Sampler) lines(t *work.Task, given record.Record) (lines [2]input.Lines) {
	for side, field := range [2]string{"row_names", "column_names"} {
		count, own := s.data.Shape()[side], given.Texts(t, field)
		if len(own) != count {
			own = nil
		}
		lines[side] = input.Lines{InTable: count, Kept: work.UpTo[uint32](t, count), Names: own, OwnNames: own}
	}
	return lines
}

// hasMask reports whether the record's mask equals the sampler's.
func (s *Sampler) hasMask(t *work.Task, given record.Record) bool {
	mask := input.ReadMask(t, given).Match(t, s.lines(t, given))
	if mask == nil || s.data.Fixed == nil {
		return mask == s.data.Fixed
	}
	if s.data.Graph == matrix.Undirected {
		mask = matrix.Union(t, mask, mask.Transposed(t))
	}
	return mask.SamePresences(t, s.data.Fixed)
}
