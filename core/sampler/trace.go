package sampler

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/model"
)

// Chain returns the sampler's chain, and fails the task if it runs none.
func (s *Sampler) Chain(t *work.Task) model.Chain {
	chain, found := s.base.(model.Chain)
	if !found && s.options.Method == "" {
		t.Fail(fault.Argument, "model %q runs no chain, so there is nothing to trace", s.options.Model)
	} else if !found {
		t.Fail(fault.Argument, "method %q runs no chain, so there is nothing to trace", s.options.Method)
	}
	return chain
}

// Trace runs that many chains from the observed matrix itself, not from a hub. It visits each chain
// when it has taken steps[0] steps, then steps[1], and so on; steps must be ascending. The position
// for chain c at steps[k] is c*len(steps) + k.
func (s *Sampler) Trace(t *work.Task, chains int, steps []int, newVisitor func(*work.Task) Visitor) {
	t.Expect(chains * len(steps))
	t.Limit(s.affordableWorkers(t)).Each(chains, work.Grain(s.traits.Nanoseconds), func(t *work.Task, _, low, high int) {
		walk, visit := s.Chain(t).NewWalk(t), newVisitor(t)
		for number := low; number < high; number++ {
			walk.Start(t, number)
			taken := 0
			for point, goal := range steps {
				walk.Advance(t, goal-taken)
				visit(t, number*len(steps)+point, walk)
				taken = goal
				t.Advance(1)
				t.Spend(100)
			}
		}
	})
}
