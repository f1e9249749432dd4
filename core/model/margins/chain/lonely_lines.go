package chain

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// A line has most to trade with those of like odds. One that has few of them is lonely, as a mainland is among
// islands, and random partners hardly change it. So after each round the lonely lines make extra trades with their
// neighbours in the ranking by total. They do so at every scale, from the nearest lines to those that random
// pairs would reach.

// These constants were tuned on generated matrices with slow lines, and are part of the random stream.
const (
	// Lines are alike if their log odds are within likeOdds.
	likeOdds = 0.5
	// The scales double, up to one in widestOneIn of the ranking to either side of a line. A line is lonely if
	// those like it fit within that.
	widestOneIn = 16
	// A lonely line also needs more partners of any kind, which get the weight of this many scales.
	searchesOfAll = 2
	// More trades than this for each search in a round would renew little more.
	maxTradesPerSearch = 32
	// On a side of up to this many lines, random pairs bring any two together often enough.
	fewLinesForLonely = 32
	// Their pairs are drawn and traded this many at a time.
	lonelyPairsAtOnce = 64
)

// extraTrades says how the lonely rows of a matrix find partners. For columns it is built from the transposed margins.
type extraTrades struct {
	order    []uint32 // the rows, richest first
	searches []search
	count    int // in each round
}

// search is a lonely row's rank, and a range of ranks around it in which it seeks a partner.
type search struct{ rank, low, high int }

// HasLonelyLines reports whether a block without fixed cells gets extra trades in the stream that has them.
func HasLonelyLines(t *work.Task, m matrix.Margins) bool {
	return newExtraTrades(t, m) != nil || newExtraTrades(t, m.Transposed()) != nil
}

// newExtraTrades returns nil if no row is lonely.
func newExtraTrades(t *work.Task, m matrix.Margins) *extraTrades {
	rows := len(m.Rows)
	if rows <= fewLinesForLonely {
		return nil
	}
	e := &extraTrades{order: matrix.Descending(t, m.Rows)}
	depths := OddsGaps(t, matrix.Margins{Rows: work.Pick(t, m.Rows, e.order), Cols: m.Cols})
	for rank := 1; rank < rows; rank++ {
		depths[rank] += depths[rank-1]
	}
	first, end := 0, 0 // of the rows that are like this one
	for rank, depth := range depths {
		for depths[first] < depth-likeOdds {
			first++
		}
		for end < rows && depths[end] <= depth+likeOdds {
			end++
		}
		scale := max(1, (end-first)/2)
		for n := 0; n < searchesOfAll && scale*widestOneIn <= rows; n++ {
			e.searches = work.Append(t, e.searches, search{rank: rank, high: rows})
		}
		for ; scale*widestOneIn <= rows; scale *= 2 {
			e.searches = work.Append(t, e.searches, search{rank: rank, low: max(0, rank-scale), high: min(rows, rank+scale+1)})
		}
		t.Spend(20)
	}
	if e.searches == nil {
		return nil
	}
	e.count = min(maxTradesPerSearch*len(e.searches), e.affordable(t, m))
	return e
}

// affordable returns how many extra trades cost as much as a round. Like the schedule, it ignores the layout.
func (e *extraTrades) affordable(t *work.Task, m matrix.Margins) int {
	cost := func(total int) int { return 1 + min(kernel.Words(len(m.Cols)), wordsPerListedPresence*total) }
	var round, searches int
	for _, total := range m.Rows {
		round += cost(total)
	}
	for _, own := range e.searches {
		searches += 2 * cost(m.Rows[e.order[own.rank]])
	}
	t.Spend(2 * (len(m.Rows) + len(e.searches)))
	return max(1, min(len(m.Rows)/2, round/(searches/len(e.searches))))
}

// OddsGaps estimates, for each row of a block whose rows are sorted, how much lower its log odds of a presence
// are than those of the row above. That is the difference between their totals, divided by the variance of a total,
// which is roughly the number of cells in the row that are really uncertain.
//
// Few cells are uncertain if the row is nearly empty or nearly full. Few are also uncertain where
// the slack in the Gale-Ryser inequality is small, because a band of uncertain cells that is w wide
// gives a slack of about w^2.
func OddsGaps(t *work.Task, m matrix.Margins) []float64 {
	gaps, conjugate := work.Make[float64](t, len(m.Rows)), galeryser.AtLeast(t, m.Cols, len(m.Rows))
	cols, slack := float64(len(m.Cols)), 0
	for i := 1; i < len(m.Rows); i++ {
		slack += conjugate[i] - m.Rows[i-1]
		middle := float64(float64(m.Rows[i-1]+m.Rows[i]) / 2)
		uncertain := min(middle*(cols-middle)/cols, 2*math.Sqrt(float64(slack)))
		gaps[i] = float64(m.Rows[i-1]-m.Rows[i]) / uncertain
	}
	return gaps
}

// tradeLonely makes the extra trades of one round. Their pairs are drawn independently from one distribution, so
// together they are their own time reversal.
func (r *Rounds) tradeLonely(t *work.Task, s *side, trades random.Stream) {
	e, stream := s.extraTrades, trades.Sibling(len(s.totals)/2) // the one after those of the round's own trades
	for left := e.count; left > 0; left -= len(r.lonelyPairs) {
		pairs := r.lonelyPairs[:min(left, len(r.lonelyPairs))]
		for p := range pairs {
			own := e.searches[stream.Below(len(e.searches))]
			partner := own.low + stream.Below(own.high-own.low-1)
			if partner >= own.rank {
				partner++
			}
			pairs[p] = kernel.Pair{e.order[own.rank], e.order[partner]}
		}
		tradeInPieces(t, s.lines.Trade, pairs, random.Stream(stream.Uint64()), r.scratch[0], 2*s.lines.RowCost(r.largest))
	}
}
