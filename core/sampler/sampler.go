package sampler

import (
	"cmp"
	"sync/atomic"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/abundance"
	_ "baberuth/core/model/direct"  // registers its models
	_ "baberuth/core/model/margins" // registers the default model
)

// Sampler draws the nulls of one matrix. It is safe to use from several goroutines.
type Sampler struct {
	data    *matrix.Data
	options Options
	bounds  model.Bounds // on what a null can hold
	base    model.Model  // draws the presences
	model   model.Model  // base, with any abundances dealt over its presences
	traits  model.Traits
	spare   atomic.Pointer[model.Null] // kept from the last call of Each; see spareNull
}

// New returns a sampler. Warnings, for example that the method is biased or that no other matrix
// has these totals, go to the task as notices.
func New(t *work.Task, data *matrix.Data, options Options) *Sampler {
	s := build(t, model.Fitted{Data: data}, options, nil)
	s.warnAboutNulls(t, false)
	return s
}

// Open is New with the options in a record.
func Open(t *work.Task, source model.Fitted, given record.Record) *Sampler {
	Allow(t, given)
	if source.Fixed == nil && len(given.Numbers(t, "fixed_cells")) > 0 {
		t.Fail(fault.Argument, "the matrix was loaded without fixed cells; load it with the sampler's `fixed_cells`")
	}
	if source.Probabilities == nil && given.Has("probabilities") {
		t.Fail(fault.Argument, "the matrix was loaded without probabilities; load it with the sampler's `probabilities`")
	}
	implied, impliedAbundances := source.ImpliedModel, source.ImpliedAbundances
	if added := given.Whole(t, "added", 0); added != 0 {
		source = model.Fitted{Data: source.Padded(t, names.SpeciesSide(t, given), added)}
	}
	options := ReadOptions(t, Options{Model: cmp.Or(implied, model.DefaultFor(source.Graph))}, given, source.Shape())
	options.Abundances = cmp.Or(options.Abundances, impliedAbundances)
	options.CheckRegional(t)
	s := build(t, source, options, given.Texts(t, "pool_names"))
	s.warnAboutNulls(t, given.Flag(t, "weighs"))
	return s
}

// build is New without the warnings of warnAboutNulls. Messages call any pools by those names.
func build(t *work.Task, source model.Fitted, options Options, poolNames []string) *Sampler {
	options, kind := options.Resolve(t)
	options.CheckStrata(t, source.Margins)
	source = kind.Fit(t, source, options)
	abundances := options.Abundances
	s := &Sampler{data: source.Data, options: options, bounds: source.Bounds}
	if abundances == model.Presences {
		s.data = source.WithoutValues()
	}
	if options.Pools.Of != nil {
		p := newPooled(t, s.data, options, poolNames)
		s.model, s.options = p, p.withChoices(options)
		s.base, s.traits = s.model, s.model.Traits()
		return s
	}
	if kind.Graph == matrix.Undirected {
		if options.ColumnStrata != nil && !model.SameStrata(t, options.Strata, options.ColumnStrata) {
			t.Fail(fault.Argument,
				"in an undirected graph `strata` labels the vertices, on both sides; leave `column_strata` out")
		}
		options.ColumnStrata = options.Strata
	}
	free, held := model.SplitFixed(t, s.data)
	if abundances == model.Carried {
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
		s.model = abundance.Over(t, s.base, free, options, kind.Side(abundances))
	}
	s.base, s.model = model.WithFixedPresences(s.base, s.data, held), model.WithFixedPresences(s.model, s.data, held)
	s.traits = s.model.Traits()
	s.options.Steps = s.traits.Steps
	s.options.StreamVersion = cmp.Or(options.StreamVersion, s.traits.StreamVersion, UsualStream)
	return s
}

// dealsValues reports whether abundances are dealt over the presences that the model draws.
func (s *Sampler) dealsValues() bool {
	return s.options.Abundances != model.Presences && s.options.Abundances != model.Carried
}

// warnAboutNulls warns of problems that no number of steps would solve: the presences cannot move,
// or the method is biased. A bias that weights remove is not reported to a caller that applies
// them.
func (s *Sampler) warnAboutNulls(t *work.Task, appliesWeights bool) {
	if p, isPooled := s.model.(*pooled); isPooled { // a bias is the same for all, and is reported once
		p.inEach(t, func(group int, _ matrix.Part) {
			if own := p.samplers[group]; own.traits.Frozen != "" {
				own.warnAboutNulls(t, appliesWeights)
			}
		})
	}
	kind := model.Find(t, s.options.Model, matrix.Cols)
	switch traits := s.traits; {
	case traits.Frozen != "" && (s.dealsValues() || kind.Counts && kind.KeepsFill):
		t.Notify(fault.Frozen, "%s; every null has the presences of the data, and only abundances can move", traits.Frozen)
	case traits.Frozen != "":
		t.Notify(fault.Frozen, "%s; every null is a copy of the data", traits.Frozen)
	case traits.Bias != "" && (!traits.Weighted || !appliesWeights):
		t.Notify(fault.Biased, "%s", traits.Bias)
	}
}

// NewNull returns a workspace for a caller that draws these nulls in step with those of another sampler.
func (s *Sampler) NewNull(t *work.Task) model.Null { return s.model.NewNull(t) }

// Data returns the observed matrix. It has values if the nulls do.
func (s *Sampler) Data() *matrix.Data { return s.data }

// Options returns the options, with every default replaced by the value that was chosen.
func (s *Sampler) Options() Options { return s.options }
