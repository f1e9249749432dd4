package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// schedule says which side trades in the even rounds, and which in the odd ones.
type schedule [2]matrix.Side

// Turnover estimates how quickly trades change the slowest row. It is the smaller of two fractions:
// that of its presences which the richest row gives up in a trade with a random partner, and that
// of its absences which the poorest row gives up.
func Turnover(t *work.Task, m matrix.Margins) float64 {
	most, fewest := slices.Max(m.Rows), slices.Min(m.Rows)
	// The sums below include the row itself, whose term is 0.5.
	presences, absences := -0.5, -0.5
	atLeast := galeryser.AtLeast(t, m.Rows, most)
	// Summing by total keeps the rounding independent of the order of the rows.
	for total := fewest; total <= most; total++ {
		rows := atLeast[total] - atLeast[total+1]
		presences += float64(rows*total) / float64(most+total)
		absences += float64(rows*(len(m.Cols)-total)) / float64(2*len(m.Cols)-fewest-total)
	}
	return min(presences, absences) / float64(len(m.Rows)-1)
}

// wordsPerListedPresence is a rough ratio of the costs of the two layouts.
const wordsPerListedPresence = 3

// nominalWords estimates the work of a pass over the rows, in words of packed bits. It assumes the
// cheaper of the two layouts, whichever the matrix really has.
func nominalWords(m matrix.Margins) int {
	return min(len(m.Rows)*kernel.Words(len(m.Cols)), wordsPerListedPresence*m.Presences())
}

// tradesFasterAsLists reports whether the packed bits of a sparse matrix are so far beyond the cache that rounds do
// better on index lists. The layout of a block cannot follow this, since it chooses the chain under a mask.
func tradesFasterAsLists(m matrix.Margins) bool {
	const cachedWords, wordsPerPresence = 1 << 19, 2 // of the matrix and its transpose together
	words := len(m.Rows)*kernel.Words(len(m.Cols)) + len(m.Cols)*kernel.Words(len(m.Rows))
	return words > max(cachedWords, wordsPerPresence*m.Presences())
}

// chooseSchedule normally lets rows and columns take turns, because a rich row that its own trades
// hardly change is still changed by trades of the columns. It lets one side trade alone if that
// side has a good turnover, and a clearly lower cost for each unit of turnover.
//
// The choice is part of the random stream. So the costs are fixed figures, and do not depend on the
// layout or the CPU.
func chooseSchedule(t *work.Task, m matrix.Margins, nested bool) schedule {
	const (
		// One side trades alone only if it has at least this turnover, and costs less than this
		// fraction of what taking turns does.
		minTurnover, maxCostRatio = 0.15, 0.8
		costPerLine, costPerWord  = 5, 2 // rough nanoseconds in a round
	)
	both := schedule{matrix.Rows, matrix.Cols}
	if nested || min(len(m.Rows), len(m.Cols)) < 3 {
		return both
	}
	var cost, turnover [2]float64
	transposes := 0
	for side, own := range []matrix.Margins{m, m.Transposed()} {
		words := nominalWords(own)
		cost[side], turnover[side] = float64(costPerLine*len(own.Rows)+costPerWord*words), Turnover(t, own)
		transposes += words
	}
	best, limit := both, maxCostRatio*((cost[0]+cost[1]+float64(transposes))/(turnover[0]+turnover[1]))
	for side := range matrix.Side(2) {
		if own := cost[side] / turnover[side]; turnover[side] >= minTurnover && own < limit {
			best, limit = schedule{side, side}, own
		}
	}
	return best
}
