package sampler

import (
	"cmp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/model"
)

// Selection picks Count nulls by number. They are those in Numbers, which must then have that
// length, or if it is nil the consecutive ones from First on.
type Selection struct {
	First, Count int
	Numbers      []int64
}

// Check fails if a number is out of range.
func (s Selection) Check(t *work.Task) {
	valid := s.Count >= 0 && s.Count <= model.MaxSteps && s.First >= 0 && s.First <= model.MaxSteps-s.Count
	for _, number := range s.Numbers {
		valid = valid && number >= 0 && number < model.MaxSteps
	}
	if !valid {
		t.Fail(fault.Argument, "null numbers and counts must not be negative or pass 2^53")
	}
}

func (s Selection) number(position int) int {
	if s.Numbers != nil {
		return int(s.Numbers[position])
	}
	return s.First + position
}

// A Visitor receives each null with its position in the selection. The null is valid only during
// the call. Each goroutine makes its own Visitor, which may therefore keep buffers without locking.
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
			*w = worker{null: s.spareNull(t), visit: newVisitor(t)}
		}
		for position := low; position < high; position++ {
			w.null.Draw(t, selection.number(position))
			w.visit(t, position, w.null)
			t.Spend(100)
		}
		t.Advance(high - low)
	}
	// The first nulls are drawn separately, each by one thread. Any others are drawn one after
	// another, with all the threads sharing the work of each.
	grain, separately := work.Grain(s.traits.Nanoseconds), selection.Count
	if s.traits.Divisible && grain == 1 {
		separately -= separately % t.Threads() // share the last few, so that no thread is left idle
	}
	if separately > 0 {
		if affordable := s.affordableWorkers(t); s.threadsShareNull(t, affordable) {
			separately = 0
		} else {
			t.Limit(affordable).Each(separately, grain, draw)
		}
	}
	for position := separately; position < selection.Count; position++ {
		draw(t, 0, position, position+1)
	}
	if null := workers[0].null; null != nil {
		s.spare.Store(&null)
	}
}

// inOrder draws the selected nulls on one thread by ascending number, for models that make each
// null from the one before.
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

// Weights returns the weight of each selected null, selection after selection, or nil if the nulls
// are not weighted. It draws the nulls again to find them, so that statistics and cluster workers
// need not pass weights along.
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

// spareNull returns the Null that an earlier call left behind, or else a new one. Reusing its
// buffers helps callers who draw one null at a time.
func (s *Sampler) spareNull(t *work.Task) model.Null {
	if null := s.spare.Swap(nil); null != nil {
		return *null
	}
	return s.model.NewNull(t)
}

// Limits on the memory of workers, each of which holds one Null.
const (
	smallWorkerBytes = 4 << 20  // below this for each worker, the free memory is not checked
	largeWorkerBytes = 32 << 20 // above this, threads may share one null to save memory
	allWorkersBytes  = 1 << 30  // the most that large workers should take together
)

// threadsShareNull reports whether nulls are so large that all the threads should work on one at a
// time. That is a little slower than a null for each thread, but takes less memory.
func (s *Sampler) threadsShareNull(t *work.Task, affordable int) bool {
	each := s.traits.Bytes
	return s.traits.Divisible && t.Threads() > 1 && each > largeWorkerBytes &&
		(each*float64(t.Threads()) > allWorkersBytes || affordable < t.Threads())
}

// affordableWorkers returns how many workers can each hold a Null without taking too much memory.
func (s *Sampler) affordableWorkers(t *work.Task) int {
	if s.traits.Bytes < smallWorkerBytes {
		return t.Threads()
	}
	each := 2 * s.traits.Bytes // the workers get at most half of what is free
	affordable := int(t.FreeMemory(each*float64(t.Threads())) / each)
	if s.traits.CapsWorkerMemory {
		return min(affordable, int(allWorkersBytes/s.traits.Bytes))
	}
	return affordable
}
