package sampler

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/output"
)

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
	return about
}

// About returns AboutData for the sampler's matrix, followed by its resolved options and versions.
func (s *Sampler) About(t *work.Task) record.Record {
	o := s.options
	about := append(AboutData(t, s.data, s.bounds), record.Of("seed", int64(o.Seed)), record.Of("model", o.Model),
		record.Of("format_version", int32(s.Format())), record.Of("stream_version", int32(o.StreamVersion)))
	if o.Method != "" {
		about = append(about, record.Of("method", o.Method))
	}
	if o.Steps > 0 {
		about = append(about, record.Of("steps", int64(o.Steps)))
	}
	if o.Abundances == model.Carried {
		about = append(about, record.Of("abundances", true))
	} else if o.Abundances != model.Presences {
		about = append(about, record.Of("abundances", string(o.Abundances)))
	}
	return about
}
