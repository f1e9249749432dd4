package chain

import (
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// schedule gives the side of the even rounds and of the odd ones.
type schedule [2]matrix.Side

// Turnover returns the share of its presences that the richest row gives up in a
// trade with a random other, or of its absences the poorest, whichever is less.
func Turnover(t *work.Task, m matrix.Margins) float64 {
	most, fewest := slices.Max(m.Rows), slices.Min(m.Rows)
	presences, absences := -0.5, -0.5 // a row does not meet itself
	atLeast := margins.AtLeast(t, m.Rows, most)
	for total := fewest; total <= most; total++ { // so that the order of the rows cannot change a digit
		rows := atLeast[total] - atLeast[total+1]
		presences += float64(rows*total) / float64(most+total)
		absences += float64(rows*(len(m.Cols)-total)) / float64(2*len(m.Cols)-fewest-total)
	}
	return min(presences, absences) / float64(len(m.Rows)-1)
}

// nominalWords is about the size of the rows, whichever layout they really have.
func nominalWords(m matrix.Margins) int {
	return min(len(m.Rows)*kernel.Words(len(m.Cols)), 3*m.Presences())
}

// chooseSchedule alternates, which frees rich rows through their columns, unless
// one side alone turns its lines over well and at a clearly lower cost.
//
// The choice is part of the random stream, so these costs are fixed figures, in
// about nanoseconds, and do not follow the layout or the kernel.
func chooseSchedule(t *work.Task, m matrix.Margins, nested bool) schedule {
	const leastTurnover, clearly = 0.15, 0.8
	both := schedule{matrix.Rows, matrix.Cols}
	if nested || min(len(m.Rows), len(m.Cols)) < 3 {
		return both
	}
	var cost, turnover [2]float64
	transposes := 0
	for side, own := range []matrix.Margins{m, m.Transposed()} {
		words := nominalWords(own)
		cost[side], turnover[side] = float64(5*len(own.Rows)+2*words), Turnover(t, own)
		transposes += words
	}
	best, limit := both, clearly*((cost[0]+cost[1]+float64(transposes))/(turnover[0]+turnover[1]))
	for side := range matrix.Side(2) {
		if own := cost[side] / turnover[side]; turnover[side] >= leastTurnover && own < limit {
			best, limit = schedule{side, side}, own
		}
	}
	return best
}
