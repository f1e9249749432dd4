package webs

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

const lessSpecialized, moreSpecialized = "less specialized than expected", "more specialized than expected"

func init() {
	statistics.Register(statistics.Scalar("h2", lessSpecialized, moreSpecialized, h2).OfValues())
}

// h2 is the specialization H2' of Blüthgen et al. (2006). It places the web's concentration between that of
// a very even table and that of a very concentrated one, both with the web's sums.
func h2(*work.Task, statistics.Study) statistics.Formula {
	var (
		last            lastSums
		even            evenTable
		left            [2]heap
		lowest, highest float64
	)
	return func(t *work.Task, in *statistics.Input) float64 {
		w := webOf(t, in)
		if w.total == 0 {
			return math.NaN()
		}
		if last.update(t, w) {
			lowest, highest = even.concentration(t, last.descending, w.total, w.isWhole), greedy(t, last.descending, &left)
		}
		// Neither table is sure to be the extreme one, so the web itself may lie beyond.
		own := w.concentration()
		return shareOfRange(own, min(lowest, own), max(highest, own), w.total)
	}
}

// shareOfRange says how far a concentration lies from the low one to the high one. It is NaN if the entropies of
// those two, for that sum, differ only by rounding.
func shareOfRange(own, low, high, sum float64) float64 {
	const rounding = 1e-12
	if !((high-low)/sum > rounding) {
		return math.NaN()
	}
	return (own - low) / (high - low)
}

// greedy returns the concentration of the table that puts as much as it can where the largest remaining
// sums of the two sides meet, again and again. Each turn uses up a line.
func greedy(t *work.Task, descending [2][]float64, left *[2]heap) (concentration float64) {
	for side, sums := range descending {
		left[side] = work.Resize(t, left[side], len(sums))
		for n, sum := range sums { // a descending list is a heap
			left[side][n] = entry{priority: sum}
		}
	}
	rows, cols, logs := left[matrix.Rows], left[matrix.Cols], tableOfLogs()
	for {
		x := min(rows[0].priority, cols[0].priority)
		if x == 0 {
			return concentration
		}
		concentration += logs.xLogX(x)
		rows.lowerFirst(rows[0].priority - x)
		cols.lowerFirst(cols[0].priority - x)
		t.Spend(100)
	}
}
