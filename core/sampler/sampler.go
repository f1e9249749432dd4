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
	options.StreamVersion = cmp.Or(options.StreamVersion, StreamVersion)
	way := options.Abundances
	s := &Sampler{data: data, options: options, reach: model.ReachOf(t, data, kind, way, nil)}
	switch way {
	case model.Presences:
		s.data = data.WithoutValues()
		s.base = kind.Open(t, s.data, options)
		s.model = s.base
	case model.Carried:
		s.base = kind.Open(t, data, options)
		s.model = s.base
	default:
		s.base = kind.Open(t, data.WithoutValues(), options)
		s.model = abundance.Over(t, s.base, data, options, kind.Side(way))
	}
	s.traits = s.model.Traits()
	s.options.Steps = s.traits.Steps
	return s, nil
}

// notifyOfNulls says what is doubtful about the nulls whatever the length of the chain, to a
// caller that will or will not apply their weights.
func (s *Sampler) notifyOfNulls(t *work.Task, weighs bool) {
	switch traits := s.traits; {
	case traits.Frozen != "" && s.model != s.base:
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
