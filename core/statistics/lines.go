package statistics

import "baberuth/core/base/work"

// A LineFormula writes a value for each site, or for each species. They may be NaN.
type LineFormula func(t *work.Task, in *Input, values []float64)

// RegisterForLines adds a statistic whose Unit is PerSite or PerSpecies. newFormula is called once for
// each goroutine, so the formula that it returns may keep scratch space.
func RegisterForLines(statistic Statistic, newFormula func(*work.Task, Study) LineFormula) {
	Register(ForLines(statistic, newFormula))
}

// ForLines is RegisterForLines for a statistic that is not in the catalogue.
func ForLines(statistic Statistic, newFormula func(*work.Task, Study) LineFormula) Statistic {
	statistic.Bind = func(_ *work.Task, study Study) Bound {
		return boundLines{study: study, count: study.Count(statistic.Unit), newFormula: newFormula}
	}
	return statistic
}

type boundLines struct {
	study      Study
	count      int
	newFormula func(*work.Task, Study) LineFormula
}

func (b boundLines) NewEvaluator(t *work.Task) Evaluator {
	return linesEvaluator{formula: b.newFormula(t, b.study), values: work.Make[float64](t, b.count)}
}

type linesEvaluator struct {
	formula LineFormula
	values  []float64
}

func (e linesEvaluator) Evaluate(t *work.Task, in *Input, sink Sink) {
	e.formula(t, in, e.values)
	PutAll(t, sink, e.values)
}

// consecutive holds 0, 1, 2 and so on, for as many values as go to a sink in one call. A shared sink has
// a lock for each offset, so putting values in batches lets several goroutines do so at the same time.
var consecutive = func() (indices [1024]uint32) {
	for n := range indices {
		indices[n] = uint32(n)
	}
	return indices
}()

// PutAll gives a sink all the values of a statistic.
func PutAll(t *work.Task, sink Sink, values []float64) {
	for first := 0; first < len(values); first += len(consecutive) {
		count := min(len(consecutive), len(values)-first)
		sink.Put(first, consecutive[:count], values[first:])
		t.Spend(5 * count)
	}
}
