package sampler

import (
	"slices"
	"strings"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/output"
)

// DataFields names those that AboutData can give.
var DataFields = []string{
	"shape", "presences", "room", "largest", "whole", "fixed_count", "missing_count", "missing_cells", "bipartite",
	"has_probabilities",
}

// AboutData describes a matrix to the host, with bounds that let it allocate output for the nulls.
// The field "room" is the most presences that the data or a null can have. The fields "largest" and
// "whole" describe the values, and are present only if the data has any.
func AboutData(t *work.Task, data *matrix.Data, bounds model.Bounds) record.Record {
	m := data.Margins
	about := record.Record{
		record.Of("shape", int64(len(m.Rows)), int64(len(m.Cols))), record.Of("presences", int64(m.Presences())),
		record.Of("room", int64(bounds.Presences)),
	}
	if data.Values != nil {
		about = append(about, record.Of("largest", bounds.Largest), record.Of("whole", bounds.Whole))
	}
	if data.Fixed != nil {
		about = append(about, record.Of("fixed_count", int64(data.Fixed.Count())))
	}
	if data.Missing != nil {
		about = append(about, record.Of("missing_count", int64(data.Missing.Count())),
			record.Of("missing_cells", output.CellNumbers(t, data.Missing, matrix.Cols)...))
	}
	if data.Graph == matrix.Bipartite {
		about = append(about, record.Of("bipartite", true))
	}
	if data.Probabilities != nil {
		about = append(about, record.Of("has_probabilities", true))
	}
	return about
}

// About returns AboutData for the sampler's matrix, followed by its resolved options and versions.
func (s *Sampler) About(t *work.Task) record.Record {
	about := append(AboutData(t, s.data, s.bounds),
		record.Of("format_version", int32(s.Format())), record.Of("stream_version", int32(s.options.StreamVersion)))
	for _, o := range declared {
		if value := o.recorded(s.options); value != nil {
			about = append(about, record.Field{Name: o.name, Value: value})
		}
	}
	return about
}

// Provenance names the fields of About that samplers and results record of how their nulls are made.
func Provenance() []string {
	// R's results have these in this order. Later options follow.
	fields := []string{
		"seed", "model", "abundances", "method", "steps", "strata", "column_strata",
		"fixed_count", "missing_count", "bipartite", "format_version", "stream_version", "pools", "has_probabilities",
	}
	for _, o := range declared {
		if !slices.Contains(fields, o.name) {
			fields = append(fields, o.name)
		}
	}
	return fields
}

// Describe puts resolved options into words, with the seed last.
func Describe(t *work.Task, o Options, kind model.Kind) string {
	var phrases []string
	for _, option := range declared {
		if option.words != nil {
			phrases = append(phrases, option.words(t, o, kind))
		}
	}
	phrases = slices.DeleteFunc(phrases, func(phrase string) bool { return phrase == "" })
	return strings.Join(append(phrases[1:], phrases[0]), ", ")
}
