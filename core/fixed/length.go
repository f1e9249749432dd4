package fixed

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/calibrate"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// defaultSteps returns the length that the slowest block needs. All get it, so
// that one number describes the chain.
func (p *parts) defaultSteps(t *work.Task) int {
	if p.method.calibrate == nil {
		return customarySwaps
	}
	steps, settled, slowest := 1, true, calibrate.Length{}
	for _, b := range p.blocks {
		length := p.method.length(t, b)
		steps, settled = max(steps, length.Steps), settled && length.Settled
		if length.Wanted > slowest.Wanted {
			slowest = length
		}
	}
	alternative := ""
	if !p.method.bothSides { // trading both sides frees slow lines sooner
		alternative = `, or use method "global"`
	}
	if !settled {
		t.Notify(fault.Unsettled, "the chain had not mixed after %d steps, when calibration reached its budget, so the nulls may "+
			"resemble the data too much; pass `steps = %d` or more and check it with mixing_trace()%s",
			steps, min(max(10*steps, slowest.Wanted), model.MaxSteps), alternative)
	} else if slowest.Wanted > steps {
		t.Notify(fault.SlowLines, "a few cells, such as that of row #%d and column #%d, mix far more slowly than the rest, and "+
			"%d steps leave them too like the data; if your statistic depends on such lines, pass `steps = %d`%s",
			slowest.Slowest[matrix.Rows], slowest.Slowest[matrix.Cols], steps, slowest.Wanted, alternative)
	}
	return steps
}

// length returns the steps on its stratum that mix a block. Its slowest cell is a cell of the data.
func (m *method) length(t *work.Task, b *block) calibrate.Length {
	sorted, transposed := b.Margins.Sorted(t), !m.bothSides && b.side == matrix.Cols
	if transposed {
		sorted = sorted.Transposed()
	}
	name, fixed, measure := m.name, (*matrix.Data)(nil), func() calibrate.Length { return m.calibrate(t, sorted) }
	if b.fixed != nil {
		name = fmt.Sprintf("%s, symmetric: %t", name, b.symmetric)
		fixed = matrix.NewCutter(t, b.fixed).Take(t, matrix.Descending(t, b.Margins.Rows), matrix.Descending(t, b.Margins.Cols))
		measure = func() calibrate.Length { return calibrate.Around(t, sorted, fixed, b.symmetric) }
	}
	length := calibrate.Remember(t, name, sorted, fixed, measure)
	steps := b.stepsOnStratum(length.Steps)
	length.Steps, length.Settled = int(min(steps, model.MaxSteps)), length.Settled && steps <= model.MaxSteps
	if length.Wanted > 0 {
		length.Wanted = int(min(b.stepsOnStratum(length.Wanted), model.MaxSteps))
		if transposed {
			slices.Reverse(length.Slowest[:])
		}
		for side := range matrix.Side(2) {
			length.Slowest[side] = b.Line(side, int(matrix.Descending(t, b.Margins.Totals(side))[length.Slowest[side]]))
		}
	}
	return length
}

// stepsOnStratum returns how many steps give the block that many of its own. Its part
// of them is random, so this allows for nulls that get few.
func (b *block) stepsOnStratum(own int) float64 {
	needed := float64(own)
	return math.Ceil((needed + float64((1-b.share)*(2*math.Sqrt(needed)+8))) / b.share)
}
