package analysis

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// Gauge is some statistics of one unit, bound to a study.
type Gauge struct {
	Study      statistics.Study
	Statistics []statistics.Statistic
	each       int // values from each statistic
	bound      []statistics.Bound
}

// NewGauge binds the statistics with these names.
func NewGauge(t *work.Task, study statistics.Study, unit statistics.Unit, names ...string) *Gauge {
	if len(names) == 0 {
		t.Fail(fault.New(fault.Argument, "`statistic` must name at least one statistic"))
	}
	g := &Gauge{Study: study, each: study.Count(unit)}
	for _, name := range names {
		statistic := work.Must(statistics.Find(name, unit))(t)
		t.Require(statistic.CheckNeeds(study))
		g.Statistics, g.bound = append(g.Statistics, statistic), append(g.bound, statistic.Bind(t, study))
	}
	return g
}

func (g *Gauge) readsValues() bool {
	return slices.ContainsFunc(g.Statistics, func(s statistics.Statistic) bool { return s.ReadsValues })
}

// largest returns a bound on the values of each statistic.
func (g *Gauge) largest(t *work.Task) (bounds []float64) {
	for n, statistic := range g.Statistics {
		if bounds = append(bounds, 1); statistic.MaxValue != nil {
			bounds[n] = statistic.MaxValue(t, g.Study)
		}
	}
	return bounds
}

// newMeasure returns what hands a goroutine's subject, as it then is, to the receiver.
func (g *Gauge) newMeasure(t *work.Task, subject *statistics.Input, to summary.Receiver) func(*work.Task, int) {
	meters, sink := make([]statistics.Evaluator, len(g.bound)), statistics.Sink(to)
	for i, bound := range g.bound {
		meters[i] = bound.NewEvaluator(t)
	}
	finisher, finishes := to.(summary.Finisher)
	return func(t *work.Task, position int) {
		for i, meter := range meters {
			to.Select(position, i)
			meter.Evaluate(t, subject, sink)
		}
		if finishes {
			finisher.Finish(t)
		}
	}
}

// Observe returns the values on the data, statistic after statistic.
func (g *Gauge) Observe(t *work.Task) []float64 {
	values := work.Make[float64](t, len(g.bound)*g.each)
	g.newMeasure(t, statistics.NewInput(g.Study), g.Grid(values)())(t, 0)
	return values
}

// Grid returns receivers that write into zeroed values: all those of one null, then of the next.
func (g *Gauge) Grid(values []float64) func() summary.Receiver {
	return func() summary.Receiver {
		return &summary.Grid{Values: values, Statistics: len(g.bound), PerStatistic: g.each}
	}
}

// Visitors returns what measures nulls for a sampler, with a receiver for each goroutine.
func (g *Gauge) Visitors(newReceiver func() summary.Receiver) func(*work.Task) sampler.Visitor {
	return func(t *work.Task) sampler.Visitor {
		subject := statistics.NewInput(g.Study)
		measure := g.newMeasure(t, subject, newReceiver())
		return func(t *work.Task, position int, null model.Null) {
			subject.SetNull(null)
			measure(t, position)
		}
	}
}
