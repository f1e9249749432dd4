package statistics

import "baberuth/core/work"

// A formula gives one number for a whole matrix.
type formula func(t *work.Task, s *Subject) float64

// scalar makes a statistic of a formula. Each goroutine gets its own copy, which may keep scratch.
func scalar(name, low, high string, newFormula func(*work.Task, Study) formula) Statistic {
	bind := func(_ *work.Task, study Study) Bound { return boundScalar{study, newFormula} }
	return Statistic{Name: name, Unit: PerMatrix, Low: low, High: high, Bind: bind}
}

type boundScalar struct {
	study      Study
	newFormula func(*work.Task, Study) formula
}

func (b boundScalar) NewMeter(t *work.Task) Meter {
	return &scalarMeter{b.newFormula(t, b.study), work.Make[float64](t, 1)}
}

type scalarMeter struct {
	formula formula
	value   []float64
}

var onlyPlace = []uint32{0}

func (m *scalarMeter) Measure(t *work.Task, s *Subject, sink Sink) {
	m.value[0] = m.formula(t, s)
	sink.Put(0, onlyPlace, m.value)
}
