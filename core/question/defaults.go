package question

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// PurposeFields are the fields with which a host says what it loads a matrix for: the "test", the names of its built-in
// "statistic"s, whether the library "draws" nulls for them, and whether the call "has_column_strata".
var PurposeFields = []string{"test", "statistic", "draws", "has_column_strata"}

// Usual are the nulls that a test draws where the call names none. Most tests leave that to their statistics.
type Usual struct {
	Model      string
	Abundances model.Abundances
	// ForFractions is the remedy for data that is not counts, if those nulls need them.
	ForFractions string
}

// Purpose settles what a call's options leave open, from the test and the statistics that the matrix is loaded for.
type Purpose struct {
	given record.Record
	graph matrix.Graph
	usual Usual // only the parts that the call leaves open
	// impliesValues says that a statistic needs the values, and the call does not say what becomes of them.
	impliesValues bool
}

// ReadPurpose reads the options of a matrix, which the host says is that kind of graph.
func ReadPurpose(t *work.Task, given record.Record, graph matrix.Graph, usual Usual) Purpose {
	p := Purpose{given: slices.Clone(given), graph: graph}
	if usual.Model != "" && !given.Has("model") && given.Flag(t, "draws") {
		p.given, p.usual.Model = append(p.given, record.Of("model", usual.Model)), usual.Model
	}
	if usual.Abundances != model.Presences && !given.Has("abundances") {
		field := record.Of("abundances", string(usual.Abundances))
		if usual.Abundances == model.Natural {
			field = record.Of("abundances", true)
		}
		p.given, p.usual.Abundances, p.usual.ForFractions = append(p.given, field), usual.Abundances, usual.ForFractions
	}
	if o, _ := sampler.ReadModel(t, p.given, graph); o.Abundances == model.Presences && p.hasNeed(t, statistics.Values) {
		p.given, p.impliesValues = append(p.given.Without("abundances"), record.Of("abundances", true)), true
	}
	return p
}

func (p Purpose) hasNeed(t *work.Task, need statistics.Needs) bool {
	return anyNeeds(p.given.Texts(t, "statistic"), need)
}

func anyNeeds(names []string, need statistics.Needs) bool {
	return slices.ContainsFunc(statistics.Catalogue(), func(s statistics.Statistic) bool {
		return s.Needs.Any(need) && slices.Contains(names, s.Name)
	})
}

// Reading says how to load the matrix: whether its values are kept, and whether its rows and columns are the same
// vertices.
func (p Purpose) Reading(t *work.Task) (keepsValues, isOneMode bool) {
	o, kind := sampler.ReadModel(t, p.given, p.graph)
	return o.Abundances != model.Presences,
		kind.Graph != matrix.NoGraph || p.graph == matrix.NoGraph && p.hasNeed(t, statistics.Vertices)
}

// Fit checks the loaded data against its model. If the call names none, a statistic of graphs chooses that of the
// graph, and one that needs values chooses "table" for whole counts.
func (p Purpose) Fit(t *work.Task, data *matrix.Data) (fitted model.Fitted) {
	graph, isOpen := p.graph, !p.given.Has("model")
	if isOpen && graph == matrix.NoGraph {
		graph = graphFor(t, data, p.given)
	}
	o, kind := sampler.ReadModel(t, p.given, graph)
	fit := func() { fitted = kind.Fit(t, model.Fitted{Data: data}, o) }
	isFraction := func(value float64) bool { return value != math.Trunc(value) }
	if at := slices.IndexFunc(data.Values, isFraction); at >= 0 && p.usual.Model != "" && p.usual.ForFractions != "" &&
		kind.DealsIndividuals(o.Abundances) {
		t.Fail(fault.Data, "these nulls draw each site's individuals again, so they need whole counts, but the matrix has "+
			"fractions, such as %g; %s", data.Values[at], p.usual.ForFractions)
	}
	if isOpen && p.impliesValues && p.given.Flag(t, "draws") && kind.Graph == matrix.NoGraph &&
		!slices.ContainsFunc(data.Values, isFraction) {
		o, kind = model.Options{Model: model.DefaultForCounts}.Resolve(t)
		t.Within(fmt.Sprintf("with no `model` named, these statistics of counts get %q", kind.Name), fit)
	} else {
		fit()
	}
	if p.impliesValues || p.usual != (Usual{}) {
		fitted.ImpliedModel, fitted.ImpliedAbundances = kind.Name, p.usual.Abundances
	}
	if p.impliesValues {
		fitted.ImpliedAbundances = model.Natural
	}
	return fitted
}
