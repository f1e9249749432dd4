package summary

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// discoveries estimates the false discovery rate at each score that the data has: how many values reach it on an
// average matrix, the data included, over how many do in the data. An adjusted p-value is the least such rate at a
// score up to the value's own.
type discoveries struct {
	scores
	// levels are the data's different scores above 0, ascending, indexed by tail. They are kept as their bits, which
	// have the same order and are quicker to search.
	levels [Greater + 1][]uint64
	inData [Greater + 1][]int // how many of its values reach each level
	// reached counts the values of the nulls by the last level that they reach.
	reached [Greater + 1][]atomic.Int64
	nulls   int // of the whole test

	// The values are counts, and take few different scores. So a pass only notes how often each has which number.
	*histograms
}

func newDiscoveries(t *work.Task, all scores, nulls int) *discoveries {
	if max(nulls, len(all.observed)) >= math.MaxUint32 {
		t.Fail(fault.TooLarge, `adjust = "empirical_fdr" takes at most 4 billion nulls, and as many pairs`)
	}
	d := &discoveries{scores: all, nulls: nulls}
	d.histograms = newHistograms(t, all.moments, d.note)
	for i, m := range all.moments {
		tail := m.tailOf(all.observed[i])
		if score := m.score(all.observed[i], tail); score > 0 {
			d.levels[tail] = work.Append(t, d.levels[tail], math.Float64bits(score))
		}
		t.Spend(scoreCost)
	}
	for tail, levels := range d.levels {
		slices.SortFunc(levels, func(a, b uint64) int {
			t.Spend(5)
			return cmp.Compare(a, b)
		})
		for n, level := range levels {
			if n == 0 || level > levels[n-1] {
				d.inData[tail] = work.Append(t, d.inData[tail], len(levels)-n)
			}
		}
		d.levels[tail] = slices.Compact(levels)
		d.reached[tail] = work.Make[atomic.Int64](t, len(d.levels[tail]))
	}
	return d
}

// levelsUpTo returns how many of a tail's levels are at most that score.
func (d *discoveries) levelsUpTo(tail Alternative, score float64) int {
	count, _ := slices.BinarySearch(d.levels[tail], math.Float64bits(score)+1)
	return count
}

// note scores a number that value i was on some nulls.
func (d *discoveries) note(i int, number float64, nulls int) {
	tail := d.moments[i].tailOf(number)
	if count := d.levelsUpTo(tail, d.moments[i].score(number, tail)); count > 0 {
		d.reached[tail][count-1].Add(int64(nulls))
	}
}

func (d *discoveries) Part(t *work.Task) record.Record {
	d.empty(t)
	counts := work.Make[float64](t, len(d.reached[Less])+len(d.reached[Greater]))[:0]
	for _, reached := range d.reached {
		for level := range reached {
			counts = append(counts, float64(reached[level].Load()))
		}
	}
	return record.Record{record.Of("values", counts...)}
}

func (d *discoveries) Merge(t *work.Task, _ []Range, part record.Record) {
	counts := part.Numbers(t, "values")
	if needed := len(d.reached[Less]) + len(d.reached[Greater]); len(counts) != needed {
		t.Fail(fault.Argument, "the part has %d `values`, but this test needs %d", len(counts), needed)
	}
	for _, reached := range d.reached {
		for level := range reached {
			reached[level].Add(int64(counts[level]))
		}
		counts = counts[len(reached):]
		t.Spend(5 * len(reached))
	}
}

func (d *discoveries) adjust(t *work.Task, tail Alternative) adjustedFamily {
	d.empty(t)
	levels := d.levels[tail]
	rates := work.Make[float64](t, 1+len(levels)) // for a score that reaches that many levels
	inNulls := 0.0
	for level := len(levels) - 1; level >= 0; level-- {
		inNulls += float64(d.reached[tail][level].Load())
		inData := float64(d.inData[tail][level])
		rates[1+level] = (inNulls + inData) / (float64(d.nulls+1) * inData)
	}
	rates[0] = 1
	for count := 1; count < len(rates); count++ {
		rates[count] = min(rates[count], rates[count-1])
	}
	t.Spend(10 * len(rates))
	return d.family(t, func(i int) float64 { return rates[d.levelsUpTo(tail, d.moments[i].score(d.observed[i], tail))] })
}
