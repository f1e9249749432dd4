package sampler

import (
	"cmp"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/model"
	"baberuth/core/work"
)

// Selection picks nulls: Count of them from First on, or those in Numbers.
type Selection struct {
	First, Count int
	Numbers      []int64
}

// Check returns an error if a number is out of range.
func (s Selection) Check() error {
	valid := s.Count >= 0 && s.Count <= model.MaxSteps && s.First >= 0 && s.First <= model.MaxSteps-s.Count
	for _, number := range s.Numbers {
		valid = valid && number >= 0 && number < model.MaxSteps
	}
	if !valid {
		return fault.New(fault.Argument, "null numbers and counts must not be negative or pass 2^53")
	}
	return nil
}

func (s Selection) number(position int) int {
	if s.Numbers != nil {
		return int(s.Numbers[position])
	}
	return s.First + position
}

// A Visitor receives nulls with their positions in the selection. Each
// goroutine makes its own, so it may keep scratch.
type Visitor func(t *work.Task, position int, null model.Null)

// Each draws the selected nulls and visits them, in no particular order.
func (s *Sampler) Each(t *work.Task, selection Selection, newVisitor func(*work.Task) Visitor) {
	t.Expect(selection.Count)
	if s.traits.Sequential {
		null := s.spareNull(t)
		inOrder(t, null, selection, newVisitor(t))
		s.spare.Store(&null)
		return
	}
	type worker struct {
		null  model.Null
		visit Visitor
	}
	workers := make([]worker, t.Threads())
	draw := func(t *work.Task, number, low, high int) {
		w := &workers[number]
		if w.null == nil {
			*w = worker{s.spareNull(t), newVisitor(t)}
		}
		for position := low; position < high; position++ {
			w.null.Draw(t, selection.number(position))
			w.visit(t, position, w.null)
			t.Spend(100)
		}
		t.Advance(high - low)
	}
	grain, apart := work.Grain(s.traits.Nanoseconds), selection.Count
	if s.traits.Divisible && grain == 1 {
		apart -= apart % t.Threads() // no thread is left idle by the last few
	}
	if apart > 0 {
		if affordable := s.affordableWorkers(t); s.threadsShareNull(t, affordable) {
			apart = 0
		} else {
			t.Limit(affordable).Each(apart, grain, draw)
		}
	}
	for position := apart; position < selection.Count; position++ {
		draw(t, 0, position, position+1)
	}
	if null := workers[0].null; null != nil {
		s.spare.Store(&null)
	}
}

func inOrder(t *work.Task, null model.Null, selection Selection, visit Visitor) {
	positions := work.UpTo[int](t, len(selection.Numbers))
	slices.SortFunc(positions, func(a, b int) int {
		t.Spend(10)
		return cmp.Compare(selection.Numbers[a], selection.Numbers[b])
	})
	for position := range selection.Count {
		if selection.Numbers != nil {
			position = positions[position]
		}
		null.Draw(t, selection.number(position))
		visit(t, position, null)
		t.Advance(1)
		t.Spend(100)
	}
}

// Weights returns that of each of the selected nulls in turn, or nil if they all count alike.
// It runs through the nulls again, which spares every statistic and cluster from carrying them.
func (s *Sampler) Weights(t *work.Task, selections []Selection) (weights []float64) {
	if !s.traits.Weighted {
		return nil
	}
	null := s.base.NewNull(t)
	for _, selection := range selections {
		before := len(weights)
		weights = work.Resize(t, weights, before+selection.Count)
		inOrder(t, null, selection, func(_ *work.Task, position int, null model.Null) {
			weights[before+position] = null.(model.Weigher).Weight()
		})
	}
	return weights
}

// spareNull reuses the room of an earlier call, for those who draw one null at a time.
func (s *Sampler) spareNull(t *work.Task) model.Null {
	if null := s.spare.Swap(nil); null != nil {
		return *null
	}
	return s.model.NewNull(t)
}

const (
	smallWorkerBytes = 4 << 20
	largeWorkerBytes = 32 << 20
	largeCrewBytes   = 1 << 30
)

// threadsShareNull reports whether rounds are so large that the threads should
// share each. That is a little slower, and takes less memory.
func (s *Sampler) threadsShareNull(t *work.Task, affordable int) bool {
	each := s.traits.Bytes
	return s.traits.Divisible && t.Threads() > 1 && each > largeWorkerBytes &&
		(each*float64(t.Threads()) > largeCrewBytes || affordable < t.Threads())
}

func (s *Sampler) affordableWorkers(t *work.Task) int {
	if s.traits.Bytes < smallWorkerBytes {
		return t.Threads()
	}
	each := 2 * s.traits.Bytes // the workers get at most half of what is free
	affordable := int(t.FreeMemory(each*float64(t.Threads())) / each)
	if s.traits.Frugal {
		return min(affordable, int(largeCrewBytes/s.traits.Bytes))
	}
	return affordable
}
