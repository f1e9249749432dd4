package uneven

import (
	"math"
	"slices"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

const (
	// The fit ends when the expected totals miss by at most this many presences in all. If they missed by a whole
	// one, a part of the matrix could hold on to a worm for ever.
	fitTolerance = 0.1
	// It gives up after visiting fitBudget cells or making minPasses over them, whichever is more.
	fitBudget, minPasses = 1 << 31, 1000
	// cellsInOverhead stands for the cost of a pass beside its cells.
	cellsInOverhead = 1000
)

// fit seeks a shift of the log odds for each line, by Newton's method. Scaling rows and columns by turns would be
// shorter, but takes far too long where a few unlikely cells join two large parts. Its vectors have the rows and
// then the columns.
type fit struct {
	rows, cols int
	totals     []float64
	given      []float64 // the odds of the cells, row after row
	passesLeft int

	// What evaluate found for the shifts that it was last given.
	variances []float64 // of the cells
	excess    []float64 // the expected total of each line, less its own
	curvature []float64 // the variance of each line's total

	factors, rowOdds []float64
	moderate         bool // whether any product of two factors is within the range of a float64
	shifts           []float64
}

// fitOdds writes the rescaled odds to fitted, row after row, and reports whether the fit converged.
func fitOdds(t *work.Task, m matrix.Margins, odds []float64, fitted []float32) bool {
	lines := len(m.Rows) + len(m.Cols)
	vector := func() []float64 { return work.Make[float64](t, lines) }
	f := &fit{
		rows: len(m.Rows), cols: len(m.Cols), totals: vector(), given: odds, variances: work.Make[float64](t, len(odds)),
		excess: vector(), curvature: vector(), factors: vector(), shifts: vector(),
		rowOdds: work.Make[float64](t, len(m.Cols)), passesLeft: max(minPasses, fitBudget/(len(odds)+cellsInOverhead)),
	}
	for line, total := range slices.Concat(m.Rows, m.Cols) {
		f.totals[line] = float64(total)
	}
	start, step, scratch := vector(), vector(), [4][]float64{vector(), vector(), vector(), vector()}
	miss, reach := f.evaluate(t), 2.0
	for least := miss; miss > fitTolerance && f.passesLeft > 0; least = min(least, miss) {
		f.solve(t, step, reach, scratch)
		copy(start, f.shifts)
		// The objective is convex, so it has fallen all the way if it still falls at the end of the step.
		for length := 1.0; ; length, reach = length/2, reach/2 {
			copy(f.shifts, start)
			numeric.AddScaled(f.shifts, length, step)
			if miss = f.evaluate(t); numeric.Dot(f.excess, step) <= 0 || miss <= least/2 || f.passesLeft <= 0 {
				break
			}
		}
		const shortestReach, longestReach = 1.0 / 16, 1 << 10
		reach = max(shortestReach, min(2*reach, longestReach))
	}
	for i := range f.rows {
		for j, shifted := range f.shiftedRow(t, i) {
			if odds[i*f.cols+j] > 0 {
				fitted[i*f.cols+j] = float32(max(shifted, leastOdds))
			}
		}
	}
	return miss <= fitTolerance
}

// shiftedRow returns the odds of a row at the shifts that were last evaluated.
func (f *fit) shiftedRow(t *work.Task, i int) []float64 {
	given, own, crossing := f.given[i*f.cols:][:f.cols], f.factors[i], f.factors[f.rows:]
	for j, odds := range given {
		if f.moderate {
			odds *= own * crossing[j]
		} else if odds > 0 {
			odds = numeric.Exp(numeric.Log(odds) + f.shifts[i] + f.shifts[f.rows+j])
			t.Spend(60)
		}
		f.rowOdds[j] = min(odds, mostOdds)
	}
	t.Spend(10 + 4*f.cols)
	return f.rowOdds
}

// evaluate returns by how many presences the expected totals miss in all.
func (f *fit) evaluate(t *work.Task) (miss float64) {
	const largestModerateShift = 300
	f.moderate = max(slices.Max(f.shifts), -slices.Min(f.shifts)) <= largestModerateShift
	for line, shift := range f.shifts {
		f.factors[line], f.excess[line], f.curvature[line] = numeric.Exp(shift), -f.totals[line], 0
		t.Spend(40)
	}
	excess, curvature := f.excess[f.rows:], f.curvature[f.rows:]
	for i := range f.rows {
		variances := f.variances[i*f.cols:][:f.cols]
		var expected, variance float64
		for j, odds := range f.shiftedRow(t, i) {
			absent := 1 / (1 + odds)
			present := float64(odds * absent)
			variances[j] = float64(present * absent)
			expected, variance = expected+present, variance+variances[j]
			excess[j], curvature[j] = excess[j]+present, curvature[j]+variances[j]
		}
		f.excess[i], f.curvature[i] = f.excess[i]+expected, variance
	}
	for _, excess := range f.excess {
		miss += math.Abs(excess)
	}
	f.passesLeft -= 4
	if !f.moderate {
		f.passesLeft -= 60
	}
	return miss
}

// solve finds a step of Newton's method, roughly, by conjugate gradients. Each line is damped by its own excess, so
// that it moves by about reach at most, even if its variance is nil.
func (f *fit) solve(t *work.Task, step []float64, reach float64, scratch [4][]float64) {
	const leastCurvature, enough = 1e-9, 1e-3 // the latter is the share of the residual's square that may remain
	residual, direction, image, diagonal := scratch[0], scratch[1], scratch[2], scratch[3]
	clear(step)
	clear(direction)
	for line, excess := range f.excess {
		residual[line], diagonal[line] = -excess, f.curvature[line]+math.Abs(excess)/reach+leastCurvature
	}
	var first, last float64
	for n := 0; n <= len(step) && f.passesLeft > 0; n++ {
		for line := range image {
			image[line] = residual[line] / diagonal[line]
		}
		size := numeric.Dot(residual, image)
		if n == 0 {
			first, last = size, size
		} else if size <= enough*first {
			return
		}
		numeric.Scale(direction, size/last)
		numeric.AddScaled(direction, 1, image)
		f.multiply(t, image, diagonal, direction)
		length := size / numeric.Dot(direction, image)
		numeric.AddScaled(step, length, direction)
		numeric.AddScaled(residual, -length, image)
		last = size
	}
}

// multiply sets image to the change in the expected totals that a small change in the shifts would give.
func (f *fit) multiply(t *work.Task, image, diagonal, change []float64) {
	for line := range image {
		image[line] = diagonal[line] * change[line]
	}
	for i := range f.rows {
		variances := f.variances[i*f.cols:][:f.cols]
		image[i] += numeric.Dot(variances, change[f.rows:])
		numeric.AddScaled(image[f.rows:], change[i], variances)
		t.Spend(20 + 2*f.cols)
	}
	f.passesLeft--
}
