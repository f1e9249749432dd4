package statistics

import "baberuth/core/base/work"

// A Formula gives one number for a whole matrix.
type Formula func(t *work.Task, in *Input) float64

// Scalar returns the statistic that a formula defines. newFormula is called once for each goroutine, so
// the formula that it returns may keep scratch space.
func Scalar(name, low, high string, newFormula func(*work.Task, Study) Formula) Statistic {
	bind := func(_ *work.Task, study Study) Bound { return boundScalar{study: study, newFormula: newFormula} }
	return Statistic{Name: name, Unit: PerMatrix, Low: low, High: high, Bind: bind}
}

type boundScalar struct {
	study      Study
	newFormula func(*work.Task, Study) Formula
}

func (b boundScalar) NewEvaluator(t *work.Task) Evaluator {
	return &scalarEvaluator{formula: b.newFormula(t, b.study), value: work.Make[float64](t, 1)}
}

type scalarEvaluator struct {
	formula Formula
	value   []float64
}

var onlyIndex = []uint32{0}

func (e *scalarEvaluator) Evaluate(t *work.Task, in *Input, sink Sink) {
	e.value[0] = e.formula(t, in)
	sink.Put(0, onlyIndex, e.value)
}
