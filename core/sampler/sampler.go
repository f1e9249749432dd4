// Package sampler draws nulls: uniformly random matrices with the margins of an
// observed one. Null i is a pure function of the matrix, the options and i.
package sampler

import (
	"sync/atomic"

	"baberuth/core/calibrate"
	"baberuth/core/chain"
	"baberuth/core/exact"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Sampler is safe to use from several goroutines.
type Sampler struct {
	data          *matrix.Data
	options       Options
	streamVersion int
	strata        [][]*block
	blocks        []*block       // the same, in one list
	mosaic        *matrix.Mosaic // if column strata let blocks share rows
	spare         atomic.Pointer[Null]
}

// The branches of the seed's stream.
const (
	hubBranch = iota
	nullBranch
	traceBranch
)

// New returns a sampler, and notifies the task of anything doubtful about it.
func New(t *work.Task, data *matrix.Data, options Options) (*Sampler, error) {
	s, err := build(t, data, options, StreamVersion)
	if err != nil {
		return nil, err
	}
	s.notifyOfNulls(t)
	return s, nil
}

// notifyOfNulls says what is doubtful about the nulls whatever the length of the chain.
func (s *Sampler) notifyOfNulls(t *work.Task) {
	if len(s.blocks) == 0 {
		t.Notify(fault.Frozen, "no other matrix has these row and column totals, because %s; every null is a copy of the data",
			whyFrozen(s.data.Margins, s.options))
	} else if s.options.Method == Swap {
		t.Notify(fault.Biased, `method "swap" is biased towards matrices with many checkerboards; use it only for comparison`)
	}
}

func build(t *work.Task, data *matrix.Data, options Options, streamVersion int) (*Sampler, error) {
	if err := options.check(data.Margins); err != nil {
		return nil, err
	}
	s := &Sampler{data: data, options: options, streamVersion: streamVersion, strata: findBlocks(t, data, options)}
	for _, blocks := range s.strata {
		s.blocks = append(s.blocks, blocks...)
	}
	if options.ColumnStrata != nil {
		windows := make([]*matrix.Window, len(s.blocks))
		for n, b := range s.blocks {
			windows[n] = b.Window
		}
		s.mosaic = matrix.NewMosaic(t, data, windows)
	}
	if options.Method == Exact {
		budget := new(exact.Budget)
		for _, b := range s.blocks {
			b.table = exact.NewTable(t, b.Margins, budget)
		}
		return s, nil
	}
	if options.Steps == 0 {
		s.options.Steps = s.defaultSteps(t)
	}
	for n, b := range s.blocks {
		b.rule = options.Method.rule(t, b.Margins, b.side, streamVersion)
		if options.Method == Global {
			b.start = s.hub(t, b, n)
		}
	}
	return s, nil
}

// defaultSteps returns the length that the slowest block needs. All get it, so
// that one number describes the chain.
func (s *Sampler) defaultSteps(t *work.Task) int {
	method := s.options.Method
	if method == Swap {
		return swapSteps
	}
	steps, settled, slowest := 1, true, calibrate.Length{}
	for _, b := range s.blocks {
		length := method.length(t, b)
		steps, settled = max(steps, length.Steps), settled && length.Settled
		if length.Wanted > slowest.Wanted {
			slowest = length
		}
	}
	alternative := ""
	if method != Global {
		alternative = `, or use method "global"`
	}
	if !settled {
		t.Notify(fault.Unsettled, "the chain had not mixed after %d steps, when calibration reached its budget, so the nulls may "+
			"resemble the data too much; pass `steps = %d` or more and check it with mixing_trace()%s",
			steps, min(max(10*steps, slowest.Wanted), MaxSteps), alternative)
	} else if slowest.Wanted > steps {
		t.Notify(fault.SlowLines, "a few cells, such as that of row #%d and column #%d, mix far more slowly than the rest, and "+
			"%d steps leave them too like the data; if your statistic depends on such lines, pass `steps = %d`%s",
			slowest.Slowest[matrix.Rows], slowest.Slowest[matrix.Cols], steps, slowest.Wanted, alternative)
	}
	return steps
}

// hub runs the chain backward from the observed cells (Besag & Clifford 1989).
// If those are a uniform draw, then so is the hub, and given the hub they are
// distributed just as a forward run from it. So the data and the nulls are
// exchangeable, however short the legs are.
func (s *Sampler) hub(t *work.Task, b *block, number int) matrix.Matrix {
	rounds, stream := b.rule(t).(*chain.Rounds), s.stream(hubBranch, number)
	rounds.Reset(t, b.Matrix)
	rounds.RunBackward(t, s.options.Steps, &stream)
	hub := b.Margins.New(t, b.Margins.Layout()) // a copy, so that the chain's room is freed
	rounds.State().CopyTo(t, hub)
	return hub
}

func (s *Sampler) stream(branch uint64, number int) random.Stream {
	return random.Stream(s.options.Seed).Child(branch).Child(uint64(number))
}

func whyFrozen(m matrix.Margins, options Options) string {
	switch presences := m.Presences(); {
	case presences == 0:
		return "the matrix is empty"
	case presences == len(m.Rows)*len(m.Cols):
		return "the matrix is full"
	case len(m.Rows) == 1:
		return "the matrix has one row"
	case len(m.Cols) == 1:
		return "the matrix has one column"
	case options.ColumnStrata != nil:
		return "each stratum has one row or column, or is perfectly nested"
	case options.Strata != nil:
		return "each stratum has one row or is perfectly nested"
	}
	return "the matrix is perfectly nested"
}

// Data returns the observed matrix.
func (s *Sampler) Data() *matrix.Data { return s.data }

// Options returns the options, with the steps that were chosen.
func (s *Sampler) Options() Options { return s.options }
