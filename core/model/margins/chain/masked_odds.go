package chain

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Odds approximates the matrices of a masked block by independent cells. The odds of a presence in a free cell
// are the product of a factor for its row and one for its column, which are fitted to the totals.
type Odds struct {
	factors [2][]float64
	// Converged is false if the fit reached its budget first.
	Converged bool
	// Resistance says how long and narrow the mask is. It is a lower bound on the electrical resistance between
	// two distant lines, where each free cell conducts by its variance.
	Resistance float64
}

const (
	// The fit ends when the log odds are likely to be within oddsTolerance, or else after visiting fitBudget
	// cells or making minPasses, whichever is more.
	oddsTolerance, fitBudget, minPasses = 0.2, 1 << 30, 64
	// maxFactor keeps a product of factors finite.
	maxFactor = 1e100
)

func fitOdds(t *work.Task, mb *MaskedBlock, free FreeCells) *Odds {
	o := new(Odds)
	for side := range matrix.Side(2) {
		o.factors[side] = work.Make[float64](t, len(mb.Totals(side)))
		for number := range o.factors[side] {
			o.factors[side][number] = 1
		}
	}
	found := free.Search(t, matrix.Rows, 0)
	found = free.Search(t, found[len(found)-1].Side, found[len(found)-1].Number)
	diameter := found[len(found)-1].Distance
	for pass := 1; !o.Converged && pass <= max(minPasses, fitBudget/(2*mb.FreeCount())); pass++ {
		change := max(o.refit(t, mb, free, matrix.Rows), o.refit(t, mb, free, matrix.Cols))
		// An error spreads through the mask as heat does, so it takes about the square of the diameter to go.
		o.Converged = change*float64(max(diameter*diameter, pass)) < oddsTolerance
	}
	o.Resistance = o.resistanceAlong(t, free, found)
	return o
}

// resistanceAlong joins all the lines that a search found at one distance, which leaves a row of resistors.
func (o *Odds) resistanceAlong(t *work.Task, free FreeCells, found []Reached) (resistance float64) {
	crossings := work.Make[float64](t, found[len(found)-1].Distance+1)
	for _, at := range found {
		_, variance := o.moments(t, free, at.Side, at.Number)
		crossings[at.Distance] += variance
	}
	// The cells of the lines at one distance lead either back or onward.
	onward := 0.0
	for _, both := range crossings[:len(crossings)-1] {
		onward = max(both-onward, both*1e-9)
		resistance += 1 / onward
	}
	return resistance
}

// moments returns the mean and the variance of a line's total.
func (o *Odds) moments(t *work.Task, free FreeCells, side matrix.Side, number int) (mean, variance float64) {
	own, crossing, cells := o.factors[side][number], o.factors[side.Other()], free[side].Row(number, nil)
	for _, position := range cells {
		odds := float64(own * crossing[position])
		absent := 1 / (1 + odds)
		present := float64(odds * absent)
		mean, variance = mean+present, variance+float64(present*absent)
	}
	t.Spend(10 + 2*len(cells))
	return mean, variance
}

// refit takes a step of Newton's method for each line of a side, and returns about the largest change in log odds.
func (o *Odds) refit(t *work.Task, mb *MaskedBlock, free FreeCells, side matrix.Side) (largest float64) {
	own := o.factors[side]
	for number, total := range mb.Totals(side) {
		expected, variance := o.moments(t, free, side, number)
		const longestStep = 2 // a longer one can overshoot
		change := min(math.Abs(float64(total)-expected)/variance, longestStep)
		if expected < float64(total) {
			own[number] = min(own[number]*(1+change), maxFactor)
		} else {
			own[number] = max(own[number]/(1+change), 1/maxFactor)
		}
		largest = max(largest, change)
	}
	return largest
}
