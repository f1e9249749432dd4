package sampler

import (
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Selection picks nulls: Count of them from First on, or those in Numbers.
type Selection struct {
	First, Count int
	Numbers      []int64
}

// Check returns an error if a number is out of range.
func (s Selection) Check() error {
	valid := s.Count >= 0 && s.Count <= MaxSteps && s.First >= 0 && s.First <= MaxSteps-s.Count
	for _, number := range s.Numbers {
		valid = valid && number >= 0 && number < MaxSteps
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
type Visitor func(t *work.Task, position int, null *Null)

// Each draws the selected nulls and visits them, in no particular order.
func (s *Sampler) Each(t *work.Task, selection Selection, newVisitor func(*work.Task) Visitor) {
	t.Expect(selection.Count)
	type worker struct {
		null  *Null
		visit Visitor
	}
	workers := make([]worker, t.Threads())
	draw := func(t *work.Task, number, low, high int) {
		w := &workers[number]
		if w.null == nil {
			*w = worker{s.spareNull(t), newVisitor(t)}
		}
		for position := low; position < high; position++ {
			w.null.draw(t, selection.number(position))
			w.visit(t, position, w.null)
			t.Spend(100)
		}
		t.Advance(high - low)
	}
	grain, apart := work.Grain(s.cost()), selection.Count
	if s.options.Method == Global && grain == 1 {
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
	s.spare.Store(workers[0].null)
}

// spareNull reuses the room of an earlier call, for those who draw one null at a time.
func (s *Sampler) spareNull(t *work.Task) *Null {
	if null := s.spare.Swap(nil); null != nil {
		return null
	}
	return s.newNull(t)
}

// cost estimates the nanoseconds that one null takes.
func (s *Sampler) cost() int {
	m := s.data.Margins
	pass := len(m.Rows)*s.data.Matrix.RowCost(m.Presences()/len(m.Rows)) + 100
	steps := min(s.options.Steps, 1<<20) // any more is plenty for a thread
	if s.options.Method == Global {
		return steps * min(pass, 1<<30)
	}
	return 30*pass + 10*steps
}

// workerBytes estimates the memory that each goroutine needs for nulls of its own.
func (s *Sampler) workerBytes() float64 {
	m := s.data.Margins
	if m.Layout() == matrix.PackedBits {
		return 4 * float64(len(m.Rows)) * float64(len(m.Cols)) / 8
	}
	return 6 * float64(4*m.Presences()+8*(len(m.Rows)+len(m.Cols)))
}

const (
	smallWorkerBytes = 4 << 20
	largeWorkerBytes = 32 << 20
	largeCrewBytes   = 1 << 30
)

// threadsShareNull reports whether rounds are so large that the threads should
// share each. That is a little slower, and takes less memory.
func (s *Sampler) threadsShareNull(t *work.Task, affordable int) bool {
	each := s.workerBytes()
	return s.options.Method == Global && t.Threads() > 1 && each > largeWorkerBytes &&
		(each*float64(t.Threads()) > largeCrewBytes || affordable < t.Threads())
}

func (s *Sampler) affordableWorkers(t *work.Task) int {
	if s.workerBytes() < smallWorkerBytes {
		return t.Threads()
	}
	each := 2 * s.workerBytes() // the workers get at most half of what is free
	return int(t.FreeMemory(each*float64(t.Threads())) / each)
}

// Trace runs chains from the observed matrix itself, with no hub, and visits
// each when it has taken each of the ascending numbers of steps. The position is
// chain*len(steps) + the index in steps.
func (s *Sampler) Trace(t *work.Task, chains int, steps []int, newVisitor func(*work.Task) Visitor) {
	t.Expect(chains * len(steps))
	t.Limit(s.affordableWorkers(t)).Each(chains, work.Grain(s.cost()), func(t *work.Task, _, low, high int) {
		null, visit := s.newNull(t), newVisitor(t)
		for number := low; number < high; number++ {
			null.stream = s.stream(traceBranch, number)
			for b, c := range null.chains {
				c.Reset(t, s.blocks[b].Matrix)
			}
			taken := 0
			for point, goal := range steps {
				null.advance(t, goal-taken, false)
				visit(t, number*len(steps)+point, null)
				taken = goal
				t.Advance(1)
				t.Spend(100)
			}
		}
	})
}
