package sampler

import (
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/record"
)

// AboutData describes a matrix to a host, and bounds what it and its nulls can hold. It
// speaks of values only if those are kept.
func AboutData(data *matrix.Data, reach model.Reach) record.Record {
	m := data.Margins
	about := record.Record{
		record.Of("shape", int64(len(m.Rows)), int64(len(m.Cols))), record.Of("presences", int64(m.Presences())),
		record.Of("room", int64(reach.Presences)),
	}
	if data.Values != nil {
		about = append(about, record.Of("largest", reach.Largest), record.Of("whole", reach.Whole))
	}
	return about
}

// About describes the sampler's matrix, and its options as they were chosen.
func (s *Sampler) About() record.Record {
	o := s.options
	about := append(AboutData(s.data, s.reach), record.Of("seed", int64(o.Seed)), record.Of("model", o.Model),
		record.Of("format_version", int32(Format(o))), record.Of("stream_version", int32(o.StreamVersion)))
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
