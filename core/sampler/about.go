package sampler

import (
	"baberuth/core/matrix"
	"baberuth/core/record"
)

// AboutData describes a matrix to a host.
func AboutData(data *matrix.Data) record.Record {
	m := data.Margins
	return record.Record{record.Of("shape", int64(len(m.Rows)), int64(len(m.Cols))), record.Of("presences", int64(m.Presences()))}
}

// About describes the sampler's matrix, and its options as they were chosen.
func (s *Sampler) About() record.Record {
	o := s.options
	about := append(AboutData(s.data), record.Of("seed", int64(o.Seed)), record.Of("model", o.Model), record.Of("method", o.Method),
		record.Of("format_version", int32(Format(o))), record.Of("stream_version", int32(o.StreamVersion)))
	if o.Steps > 0 {
		about = append(about, record.Of("steps", int64(o.Steps)))
	}
	return about
}
