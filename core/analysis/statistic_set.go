package analysis

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// StatisticSet holds statistics with the same unit, bound to a study. It computes them together, on the
// data or on the nulls that a sampler draws.
type StatisticSet struct {
	Study        statistics.Study
	Statistics   []statistics.Statistic
	perStatistic int // the number of values that each statistic gives
	bound        []statistics.Bound
}

// NewStatisticSet binds the statistics with these names and this unit to the study.
func NewStatisticSet(t *work.Task, study statistics.Study, unit statistics.Unit, names ...string) *StatisticSet {
	if len(names) == 0 {
		t.Fail(fault.Argument, "`statistic` must name at least one statistic")
	}
	return bindStatistics(t, study, unit, findStatistics(t, unit, names))
}

func findStatistics(t *work.Task, unit statistics.Unit, names []string) []statistics.Statistic {
	found := make([]statistics.Statistic, len(names))
	for n, name := range names {
		found[n] = statistics.Find(t, name, unit)
	}
	return found
}

func bindStatistics(
	t *work.Task, study statistics.Study, unit statistics.Unit, chosen []statistics.Statistic,
) *StatisticSet {
	set := &StatisticSet{Study: study, perStatistic: study.Count(unit)}
	for _, statistic := range chosen {
		statistic.CheckNeeds(t, study)
		parts := []statistics.Statistic{statistic}
		if statistic.Parts != nil {
			parts = statistic.Parts(study)
		}
		for _, part := range parts {
			set.Statistics, set.bound = append(set.Statistics, part), append(set.bound, part.Bind(t, study))
		}
	}
	return set
}

func (set *StatisticSet) readsValues() bool {
	return slices.ContainsFunc(set.Statistics, func(s statistics.Statistic) bool { return s.ReadsValues })
}

// newEvaluate returns a function for one goroutine. Each call computes all the statistics on the
// input's current matrix, and gives them to the receiver as the values of the null at that position.
func (set *StatisticSet) newEvaluate(t *work.Task, input *statistics.Input, to summary.Receiver) func(*work.Task, int) {
	evaluators, sink := make([]statistics.Evaluator, len(set.bound)), statistics.Sink(to)
	for i, bound := range set.bound {
		evaluators[i] = bound.NewEvaluator(t)
	}
	finisher, finishes := to.(summary.Finisher)
	return func(t *work.Task, position int) {
		for i, evaluator := range evaluators {
			to.Select(position, i)
			evaluator.Evaluate(t, input, sink)
		}
		if finishes {
			finisher.Finish(t)
		}
	}
}

// Observe returns the values on the data: all those of the first statistic, then of the second, and so
// on.
func (set *StatisticSet) Observe(t *work.Task) []float64 {
	values := work.Make[float64](t, len(set.bound)*set.perStatistic)
	set.newEvaluate(t, statistics.NewInput(set.Study), set.Grid(values)())(t, 0)
	return values
}

// Grid returns a function that makes receivers, which all write into values. That must start as zeros,
// and gets all the values of the first null, then of the second, and so on.
func (set *StatisticSet) Grid(values []float64) func() summary.Receiver {
	return func() summary.Receiver {
		return &summary.Grid{Values: values, Statistics: len(set.bound), PerStatistic: set.perStatistic}
	}
}

// Visitors returns the function with which a sampler makes a visitor for each goroutine. The visitor
// computes the statistics on each null, and gives the values to its own receiver from newReceiver.
func (set *StatisticSet) Visitors(newReceiver func() summary.Receiver) func(*work.Task) sampler.Visitor {
	return func(t *work.Task) sampler.Visitor {
		input := statistics.NewInput(set.Study)
		evaluate := set.newEvaluate(t, input, newReceiver())
		return func(t *work.Task, position int, null model.Null) {
			input.SetNull(null)
			evaluate(t, position)
		}
	}
}
