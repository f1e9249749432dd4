package analysis

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// A trace is no test, but its result is presented like one.
func init() {
	register(Kind{
		Name: "mixing_trace", Statistics: TraceStatistics, Values: append([]string{"chain", "step"}, TraceStatistics...),
		Title: "Chains from the data, with ", Digest: ProgressOfChains, Figure: Chains,
	})
}

// TraceStatistics are what a trace measures.
var TraceStatistics = []string{"perturbation", "checkerboards"}

// TraceSteps returns the numbers of steps at which to measure a chain. There are at most points of
// them, about evenly spaced from 0 to length. All but the last are multiples of the chain's stride. A
// length of 0 means twice the sampler's number of steps.
func TraceSteps(t *work.Task, s *sampler.Sampler, length, points int) []int {
	stride := s.Chain(t).Stride()
	if length == 0 {
		length = min(2*s.Options().Steps, model.MaxSteps)
	}
	if length < 0 || length > model.MaxSteps || points < 2 {
		t.Fail(fault.Argument, "a trace needs a `length` from 1 to 2^53 and at least 2 `points`")
	}
	steps := work.Make[int](t, min(points, length+1))
	for point := range steps {
		steps[point] = int(float64(length)*float64(point)/float64(len(steps)-1)) / stride * stride
	}
	steps[len(steps)-1] = length
	return slices.Compact(steps)
}

// Trace shows how fast the sampler's chain mixes. It runs that many chains from the data, and writes
// the perturbation and the checkerboards of each after each of the numbers of steps. The values are
// ordered by chain, then by number of steps, and then by statistic.
func Trace(t *work.Task, s *sampler.Sampler, chains int, steps []int, values []float64) {
	set := NewStatisticSet(t, statistics.Study{Data: s.Data()}, statistics.PerMatrix, TraceStatistics...)
	s.Trace(t, chains, steps, set.Visitors(set.Grid(values)))
}
