// Package sampler runs a model for its callers: it reads the options, spreads nulls over
// threads, and saves and restores. Null i is a pure function of the matrix, the options and i.
package sampler

import (
	"cmp"
	"sync/atomic"

	"baberuth/core/abundance"
	_ "baberuth/core/direct" // registers its models
	"baberuth/core/fault"
	_ "baberuth/core/fixed" // registers the default model
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// Sampler is safe to use from several goroutines.
type Sampler struct {
	data    *matrix.Data
	options Options
	reach   model.Reach
	base    model.Model // which draws the presences
	model   model.Model // the same, with any abundances dealt over them
	traits  model.Traits
	spare   atomic.Pointer[model.Null]
}

// New returns a sampler, and notifies the task of anything doubtful about it.
func New(t *work.Task, data *matrix.Data, options Options) (*Sampler, error) {
	s, err := build(t, data, options)
	if err == nil {
		s.notifyOfNulls(t, false)
	}
	return s, err
}

func build(t *work.Task, data *matrix.Data, options Options) (*Sampler, error) {
	options, kind, err := options.Resolve()
	if err = cmp.Or(err, options.CheckStrata(data.Margins)); err != nil {
		return nil, err
	}
	if data, err = kind.Fit(t, data, options, nil); err != nil {
		return nil, err
	}
	options.StreamVersion = cmp.Or(options.StreamVersion, StreamVersion)
	way := options.Abundances
	s := &Sampler{data: data, options: options, reach: model.ReachOf(t, data, kind, way, nil)}
	if way == model.Presences {
		s.data = data.WithoutValues()
	}
	if kind.Graph == matrix.Undirected {
		if options.ColumnStrata != nil && !model.SameStrata(t, options.Strata, options.ColumnStrata) {
			return nil, fault.New(fault.Argument, "in an undirected graph `strata` labels the vertices, on both sides; leave `column_strata` out")
		}
		options.ColumnStrata = options.Strata
	}
	free, held := model.Separate(t, s.data)
	if way == model.Carried {
		s.base = kind.Open(t, free, options)
	} else {
		s.base = kind.Open(t, free.WithoutValues(), options)
	}
	switch {
	case !s.dealsValues():
		s.model = s.base
	case kind.Graph == matrix.Undirected:
		s.model = abundance.OverEdges(t, s.base, free, options)
	default:
		s.model = abundance.Over(t, s.base, free, options, kind.Side(way))
	}
	s.base, s.model = model.Holding(s.base, s.data, held), model.Holding(s.model, s.data, held)
	s.traits = s.model.Traits()
	s.options.Steps = s.traits.Steps
	return s, nil
}

// dealsValues reports whether abundances are dealt over the presences that the model draws.
func (s *Sampler) dealsValues() bool {
	return s.options.Abundances != model.Presences && s.options.Abundances != model.Carried
}

// notifyOfNulls says what is doubtful about the nulls whatever the length of the chain, to a
// caller that will or will not apply their weights.
func (s *Sampler) notifyOfNulls(t *work.Task, weighs bool) {
	switch traits := s.traits; {
	case traits.Frozen != "" && s.dealsValues():
		t.Notify(fault.Frozen, "%s; every null has the presences of the data, and only abundances can move", traits.Frozen)
	case traits.Frozen != "":
		t.Notify(fault.Frozen, "%s; every null is a copy of the data", traits.Frozen)
	case traits.Bias != "" && (!traits.Weighted || !weighs):
		t.Notify(fault.Biased, "%s", traits.Bias)
	}
}

// Data returns the observed matrix. It has values if the nulls do.
func (s *Sampler) Data() *matrix.Data { return s.data }

// Options returns the options, with the defaults as they were chosen.
func (s *Sampler) Options() Options { return s.options }
