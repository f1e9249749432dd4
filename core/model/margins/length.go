package margins

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins/calibrate"
	"baberuth/core/model/margins/chain"
)

// chooseStream returns the usual stream, unless some block mixes too slowly in that.
func (p *blockSet) chooseStream(t *work.Task, blocks []*block) int {
	if p.method.name == Global && slices.ContainsFunc(blocks, func(b *block) bool {
		if b.uneven != nil {
			return calibrate.NeedsUnevenWorms(t, b.uneven)
		} else if b.fixed != nil {
			return calibrate.NeedsWorms(t, b.maskedBlock(t))
		}
		return calibrate.NeedsExtraTrades(t, b.Margins)
	}) {
		return chain.HardCasesStream
	}
	return chain.UsualStream
}

// defaultSteps returns the number of steps that the slowest block needs, and warns if that may be
// too few. Every block gets the same number, so that one number describes the chain.
func (p *blockSet) defaultSteps(t *work.Task, blocks []*block) int {
	if p.method.calibrate == nil {
		return customarySwaps
	}
	steps, settled, unvouched, slowest := 1, true, false, calibrate.Length{}
	for _, b := range blocks {
		length := p.method.length(t, b, p.traits.StreamVersion)
		steps, settled, unvouched = max(steps, length.Steps), settled && length.Settled, unvouched || length.Unvouched
		if length.Wanted > slowest.Wanted {
			slowest = length
		}
	}
	alternative := ""
	if !p.method.bothSides { // slow lines mix sooner when both sides trade
		alternative = `, or use method "global"`
	}
	if !settled {
		const suggestedFactor = 10 // a guess, since the pilots did not find the length that is needed
		t.Notify(fault.Unmixed, "the chain had not mixed after %d steps, when calibration reached its budget, "+
			"so the nulls may resemble the data too much; pass `steps = %d` or more and check it with mixing_trace()%s",
			steps, min(max(suggestedFactor*steps, slowest.Wanted), model.MaxSteps), alternative)
	} else if unvouched {
		cause := "the fixed cells leave the free ones"
		if p.data.Probabilities != nil {
			cause = "the probabilities leave the cells that can change"
		}
		t.Notify(fault.Unmixed, "%s in a pattern that is too large or too narrow to calibrate, so after %d steps the nulls "+
			"may still share the data's sums over parts of that pattern; one-sided p-values are valid, but do not rely on "+
			"null means or effect sizes", cause, steps)
	} else if slowest.Wanted > steps {
		t.Notify(fault.SlowLines, "a few cells, such as that of row #%d and column #%d, mix far more slowly than the rest, "+
			"and %d steps leave them too like the data; if your statistic depends on such lines, pass `steps = %d`%s",
			slowest.Slowest[matrix.Rows], slowest.Slowest[matrix.Cols], steps, slowest.Wanted, alternative)
	}
	return steps
}

// length calibrates one block. It converts the result from the block's own steps to steps on its
// stratum, and the slowest cell from a position in the sorted margins to one in the data.
func (m *method) length(t *work.Task, b *block, streamVersion int) calibrate.Length {
	if b.uneven != nil {
		return calibrate.UnevenRounds(t, b.Margins, b.maskedBlock(t), b.uneven, streamVersion)
	}
	sorted, transposed := b.Margins.Sorted(t), !m.bothSides && b.side == matrix.Cols
	if transposed {
		sorted = sorted.Transposed()
	}
	name, fixed := fmt.Sprint(m.name, streamVersion), (*matrix.Data)(nil)
	measure := func() calibrate.Length { return m.calibrate(t, sorted, streamVersion) }
	if b.fixed != nil {
		hasWorms := b.maskedBlock(t).HasWorms(t, streamVersion)
		name = fmt.Sprintf("%s, symmetric: %t, worms: %t", m.name, b.symmetric, hasWorms)
		fixed = matrix.NewCutter(t, b.fixed).Take(t, matrix.Descending(t, b.Margins.Rows),
			matrix.Descending(t, b.Margins.Cols))
		measure = func() calibrate.Length { return calibrate.MaskedRounds(t, sorted, fixed, b.symmetric, hasWorms) }
	}
	length := calibrate.Cached(t, name, sorted, fixed, measure)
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

// stepsOnStratum returns how many steps the stratum must take for the block to get that many of its
// own. The number that fall in the block is binomial, so this adds a margin for the nulls that get
// fewer than average. The margin vanishes if the block gets every step.
func (b *block) stepsOnStratum(own int) float64 {
	const marginSDs, marginSteps = 2, 8 // about two standard deviations, and a few steps for small counts
	needed := float64(own)
	return math.Ceil((needed + float64((1-b.share)*(marginSDs*math.Sqrt(needed)+marginSteps))) / b.share)
}
