// Package sampler runs a model for its callers: it reads the options, spreads nulls over
// threads, and saves and restores. Null i is a pure function of the matrix, the options and i.
package sampler

import (
	"cmp"
	"sync/atomic"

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
	model   model.Model
	traits  model.Traits
	spare   atomic.Pointer[model.Null]
}

// New returns a sampler, and notifies the task of anything doubtful about it.
func New(t *work.Task, data *matrix.Data, options Options) (*Sampler, error) {
	s, err := build(t, data, options)
	if err == nil {
		s.notifyOfNulls(t)
	}
	return s, err
}

func build(t *work.Task, data *matrix.Data, options Options) (*Sampler, error) {
	options, kind, err := options.Resolve()
	if err = cmp.Or(err, options.CheckStrata(data.Margins)); err != nil {
		return nil, err
	}
	options.StreamVersion = cmp.Or(options.StreamVersion, StreamVersion)
	s := &Sampler{data: data, options: options, model: kind.Open(t, data, options)}
	s.traits = s.model.Traits()
	s.options.Steps = s.traits.Steps
	return s, nil
}

// notifyOfNulls says what is doubtful about the nulls whatever the length of the chain.
func (s *Sampler) notifyOfNulls(t *work.Task) {
	if s.traits.Frozen != "" {
		t.Notify(fault.Frozen, "%s; every null is a copy of the data", s.traits.Frozen)
	} else if s.traits.Bias != "" {
		t.Notify(fault.Biased, "%s", s.traits.Bias)
	}
}

// Data returns the observed matrix.
func (s *Sampler) Data() *matrix.Data { return s.data }

// Options returns the options, with the defaults as they were chosen.
func (s *Sampler) Options() Options { return s.options }
