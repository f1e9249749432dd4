package calibrate

import (
	"math"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/model/margins/uneven"
)

// This follows a flow as flows.go does, but under trades with probabilities, where each cell has its own variance. So
// it finds whatever those change slowly: a loop around cells with odds near 0, a region whose species seldom meet, or
// one site where only two species are in doubt.

// hasNarrowColumn reports whether some column has few cells that are in doubt. So few can block each other's trades in
// ways that their means do not show.
func hasNarrowColumn(t *work.Task, b *uneven.Block) bool {
	const fewestCells = 8
	for j := range b.Margins.Cols {
		var sum, squares float64
		for _, odds := range b.Column(j) {
			variance := varianceOf(chanceWith(odds))
			sum, squares = sum+variance, squares+float64(variance*variance)
		}
		t.Spend(3 * len(b.Margins.Rows))
		if sum*sum <= fewestCells*squares {
			return true
		}
	}
	return false
}

// slowestUnevenRate returns the relaxation times of the slowest flow in a round of trades, or 0 if they are fewer than
// least or would take too long to find.
func slowestUnevenRate(t *work.Task, b *uneven.Block, least float64) float64 {
	const (
		// Each direction starts with a size of about 1. So below the first size only the slowest are left, and at the
		// second a still slower one could hide only by rare chance.
		fewLeft, noneLeft = 0.1, 1e-7
		// A flow is followed for at most the cost of this many nulls by worms, or flowBudget.
		wormNulls, cellCost = 20, 4
	)
	f, tournament := newUnevenFlow(t, b), uneven.NewTournament(t, len(b.Margins.Cols))
	tournament.Shuffle(&f.stream)
	relaxationsDownTo := func(from, to float64) float64 { return math.Ln2 * log2(from/to) / 2 } // the size is a square
	size := f.size(t)
	longest := min(relaxationsDownTo(size, noneLeft)/least,
		max(flowBudget, wormNulls*unevenWormsCost(b))/float64(cellCost*len(b.Odds)))
	since, sizeThen := 0, size
	for round := 1; float64(round) <= longest; round++ {
		tournament.Play(round, func(a, b int) { f.trade(t, a, b) })
		if size = f.size(t); size > fewLeft {
			since, sizeThen = round, size
		} else if size <= noneLeft {
			if rate := relaxationsDownTo(sizeThen, max(size, noneLeft/4)) / float64(round-since); rate >= least {
				return rate
			}
			break
		}
	}
	return 0
}

// unevenFlow is how far the log odds of each cell are from those of the nulls. Its cells are column after column.
type unevenFlow struct {
	rows         int
	chances      []float64
	shifts       []float64
	rowVariances []float64
	overUnshared []float64 // a buffer for a trade
	stream       random.Stream
}

func chanceWith(odds float32) float64 { return float64(odds) / (1 + float64(odds)) }

func varianceOf(chance float64) float64 { return float64(chance * (1 - chance)) }

// newUnevenFlow gives each cell a random shift, and then puts the totals right. For that every cell needs a little
// variance, but so little that it opens no way for a flow.
func newUnevenFlow(t *work.Task, b *uneven.Block) *unevenFlow {
	rows := len(b.Margins.Rows)
	f := &unevenFlow{
		rows: rows, chances: work.Make[float64](t, len(b.Odds)), shifts: work.Make[float64](t, len(b.Odds)),
		rowVariances: work.Make[float64](t, rows), overUnshared: work.Make[float64](t, rows),
	}
	least := 1e-4 / float64(rows)
	for cell, odds := range b.Odds {
		f.chances[cell] = max(least, min(chanceWith(odds), 1-least))
		variance := varianceOf(f.chances[cell])
		f.shifts[cell] = (float64(f.stream.Float64()) - 0.5) * math.Sqrt(12/variance)
		f.rowVariances[cell%rows] += variance
		t.Spend(20)
	}
	const passes = 4
	for range passes {
		f.balanceRows(t)
		f.balanceColumns(t, func(int) bool { return true })
	}
	// What the columns still miss adds up to 0, so one row can take it all.
	f.balanceRows(t)
	f.balanceColumns(t, func(i int) bool { return i == 0 })
	return f
}

func (f *unevenFlow) column(j int) (chances, shifts []float64) {
	return f.chances[j*f.rows:][:f.rows], f.shifts[j*f.rows:][:f.rows]
}

func (f *unevenFlow) balanceRows(t *work.Task) {
	excess := f.overUnshared
	clear(excess)
	for cell, shift := range f.shifts {
		excess[cell%f.rows] += float64(varianceOf(f.chances[cell]) * shift)
		t.Spend(10)
	}
	for cell := range f.shifts {
		f.shifts[cell] -= excess[cell%f.rows] / f.rowVariances[cell%f.rows]
	}
}

// balanceColumns changes only the cells in some rows.
func (f *unevenFlow) balanceColumns(t *work.Task, changes func(i int) bool) {
	for j := range len(f.shifts) / f.rows {
		chances, shifts := f.column(j)
		var excess, variance float64
		for i, chance := range chances {
			if excess += float64(varianceOf(chance) * shifts[i]); changes(i) {
				variance += varianceOf(chance)
			}
		}
		for i := range shifts {
			if changes(i) {
				shifts[i] -= excess / variance
			}
		}
		t.Spend(8 * f.rows)
	}
}

// size returns the sum of the squared departures of the cells' means, in units of their variance.
func (f *unevenFlow) size(t *work.Task) (sum float64) {
	for j := range len(f.shifts) / f.rows {
		chances, shifts := f.column(j)
		for i, chance := range chances {
			sum += float64(varianceOf(chance) * shifts[i] * shifts[i])
		}
		t.Spend(f.rows)
	}
	return sum
}

// trade gives the means after a trade of two columns.
func (f *unevenFlow) trade(t *work.Task, first, second int) {
	chancesA, a := f.column(first)
	chancesB, b := f.column(second)
	var moving, pull float64 // how many items would like to move each way, and their mean difference in shift
	for i, p := range chancesA {
		q := chancesB[i]
		// In a row that is all but settled, one cell's change implies another's, which its variance allows for.
		f.overUnshared[i] = 1 / min(float64(p*(1-q))+float64(q*(1-p)), f.rowVariances[i])
		own := float64(varianceOf(p) * varianceOf(q) * f.overUnshared[i])
		moving, pull = moving+own, pull+float64(own*(a[i]-b[i]))
	}
	pull /= moving
	matched := moving / (1 + moving) // about the share that finds another to move the other way
	for i, p := range chancesA {
		change := matched * (a[i] - b[i] - pull) * f.overUnshared[i]
		a[i] -= float64(change * varianceOf(chancesB[i]))
		b[i] += float64(change * varianceOf(p))
	}
	t.Spend(20 + 6*f.rows)
}
