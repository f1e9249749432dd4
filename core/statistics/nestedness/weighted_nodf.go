package nestedness

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(statistics.Scalar("weighted_nodf", lessNested, moreNested, weightedNODF).OfValues())
}

// weightedNODF is NODF in which an item of the poorer line counts only if the richer line has a larger value
// there (Almeida-Neto & Ulrich 2011). Empty lines are in no pair.
func weightedNODF(*work.Task, statistics.Study) statistics.Formula {
	var richer richerValues
	return func(t *work.Task, in *statistics.Input) float64 {
		sum, pairs := 0.0, 0
		for side := range matrix.Side(2) {
			sum += richer.sumOfShares(t, in, side)
			pairs += statistics.Pairs(matrix.Occupied(in.View(t).Totals(t, side)))
		}
		return 100 * sum / float64(pairs)
	}
}

// richerValues lists, for each item, the values that the lines so far have there, from the largest down. The
// lines are taken from the richest, so one search sets a value against those of all the richer lines.
type richerValues struct {
	values       []float64
	starts, ends []int // of each item's list in values
	firsts       []int // the index of each line's first value in the matrix
}

// sumOfShares is that of nestingCounter, with values.
func (r *richerValues) sumOfShares(t *work.Task, in *statistics.Input, side matrix.Side) (sum float64) {
	view := in.View(t)
	totals, lines, values := view.Totals(t, side), view.Lists(t, side), view.Values(t, side)
	r.values, r.firsts = work.Resize(t, r.values, len(values)), startsOf(t, r.firsts, totals)
	r.starts = startsOf(t, r.starts, view.Totals(t, side.Other()))
	r.ends = work.Append(t, r.ends[:0], r.starts...)
	ranking := in.ByDescendingTotal(t, side)
	for len(ranking) > 0 && totals[ranking[0]] > 0 {
		tied, total, larger := 0, totals[ranking[0]], 0
		for ; tied < len(ranking) && totals[ranking[tied]] == total; tied++ {
			line := int(ranking[tied])
			larger += r.countLarger(t, lines.Row(line, nil), values[r.firsts[line]:])
		}
		sum += float64(larger) / float64(total)
		if tied == len(ranking) || total == 1 { // no line is poorer
			break
		}
		for _, line := range ranking[:tied] {
			r.add(t, lines.Row(int(line), nil), values[r.firsts[line]:])
		}
		ranking = ranking[tied:]
	}
	return sum
}

// startsOf returns the sum of the totals before each.
func startsOf(t *work.Task, buffer, totals []int) []int {
	buffer, start := work.Resize(t, buffer, len(totals)), 0
	for n, total := range totals {
		buffer[n], start = start, start+total
	}
	return buffer
}

// countLarger counts the listed values that are larger than a line's own, over all its items.
func (r *richerValues) countLarger(t *work.Task, items []uint32, values []float64) (larger int) {
	for n, item := range items {
		larger += countAbove(r.values[r.starts[item]:r.ends[item]], values[n])
	}
	t.Spend(10 + 20*len(items))
	return larger
}

// add lists a line's values. Most counts of poor lines are small, and go at the end.
func (r *richerValues) add(t *work.Task, items []uint32, values []float64) {
	for n, item := range items {
		r.ends[item]++
		list, value := r.values[r.starts[item]:r.ends[item]], values[n]
		at := len(list) - 1
		if at > 0 && list[at-1] < value {
			at = countAbove(list[:at], value)
			t.Spend(copy(list[at+1:], list[at:]) / 4)
		}
		list[at] = value
	}
	t.Spend(10 + 20*len(items))
}

// countAbove returns the number of values in a descending list that are above the limit.
func countAbove(descending []float64, limit float64) int {
	low, high := 0, len(descending)
	for low < high {
		if middle := (low + high) / 2; descending[middle] > limit {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
