package summary

import (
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
	levels [Greater + 1][]float64 // the data's scores above 0, ascending, indexed by tail
	// reached counts the values of the nulls by the last level that they reach. So of equal levels, the last has them.
	reached [Greater + 1][]atomic.Int64
	nulls   int // of the whole test

	// The values are counts, and take few different scores. So a pass only counts how often each has the numbers near
	// its mean, and settle scores those.
	windows   []window // for each value, and one to end the last
	counts    []uint32 // for each window, the nulls whose value is outside it but not 0, and then those with each number
	unsettled int      // the nulls in counts
	locks     offsetLocks
}

type window struct {
	start uint32 // in counts
	below uint32 // the number before its first
}

func newDiscoveries(t *work.Task, all scores, nulls int) *discoveries {
	const reach, ampleCounts, usualWidth = 4, 1 << 25, 16 // the first is in standard deviations
	values := len(all.observed)
	if max(nulls, values) >= math.MaxUint32 {
		t.Fail(fault.TooLarge, `adjust = "empirical_fdr" takes at most 4 billion nulls, and as many pairs`)
	}
	d := &discoveries{scores: all, nulls: nulls, windows: work.Make[window](t, values+1)}
	widest := float64(min(max(usualWidth, ampleCounts/(values+1)), math.MaxUint32/(values+1)-1))
	for i, m := range all.moments {
		half := min(float64(reach*math.Sqrt(m.variance))+1, widest/2)
		below := max(0, math.Floor(m.mean-half))
		width := min(math.Ceil(m.mean+half)-below, widest)
		d.windows[i].below, d.windows[i+1].start = uint32(below), d.windows[i].start+1+uint32(width)
		tail := m.tailOf(all.observed[i])
		if score := m.score(all.observed[i], tail); score > 0 {
			d.levels[tail] = work.Append(t, d.levels[tail], score)
		}
		t.Spend(2 * scoreCost)
	}
	d.counts = work.Make[uint32](t, int(d.windows[values].start))
	for tail, levels := range d.levels {
		slices.SortFunc(levels, func(a, b float64) int {
			t.Spend(5)
			return int(math.Float64bits(a)) - int(math.Float64bits(b)) // the bits of positive numbers have their order
		})
		d.reached[tail] = work.Make[atomic.Int64](t, len(levels))
	}
	return d
}

// levelsUpTo returns how many of a tail's levels are at most that score.
func (d *discoveries) levelsUpTo(tail Alternative, score float64) int {
	count, _ := slices.BinarySearch(d.levels[tail], math.Nextafter(score, math.Inf(1)))
	return count
}

// note records that value i was that number on some nulls.
func (d *discoveries) note(i int, number float64, nulls int) {
	tail := d.moments[i].tailOf(number)
	if count := d.levelsUpTo(tail, d.moments[i].score(number, tail)); count > 0 {
		d.reached[tail][count-1].Add(int64(nulls))
	}
}

// Expect gives all the goroutines the same receiver, which is d itself.
func (d *discoveries) Expect(_ *work.Task, _, count int) func() Receiver {
	d.unsettled += count
	return func() Receiver { return d }
}

func (*discoveries) Select(int, int) {}

func (d *discoveries) Put(offset int, indices []uint32, values []float64) {
	lock := d.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	windows, counts := d.windows, d.counts
	for n, index := range indices {
		at := offset + int(index)
		own := windows[at]
		place := uint32(values[n]) - own.below
		if place-1 >= windows[at+1].start-own.start-1 {
			place = 0
			d.note(at, values[n], 1)
		}
		counts[own.start+place]++
	}
}

// settle moves what counts holds to reached.
func (d *discoveries) settle(t *work.Task) {
	const noteCost = 4 * scoreCost
	if d.unsettled == 0 {
		return
	}
	t.Each(len(d.observed), work.Grain(4*noteCost), func(t *work.Task, _, low, high int) {
		for i := low; i < high; i++ {
			counts := d.counts[d.windows[i].start:d.windows[i+1].start]
			zeros := d.unsettled
			for place, count := range counts {
				if zeros -= int(count); place > 0 && count > 0 {
					d.note(i, float64(d.windows[i].below)+float64(place), int(count))
				}
			}
			d.note(i, 0, zeros)
			clear(counts)
			t.Spend(noteCost * len(counts))
		}
	})
	d.unsettled = 0
}

func (d *discoveries) Part(t *work.Task) record.Record {
	d.settle(t)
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
	d.settle(t)
	levels := d.levels[tail]
	rates := work.Make[float64](t, 1+len(levels)) // for a score that reaches that many levels
	inNulls := 0.0
	for level := len(levels) - 1; level >= 0; level-- {
		// Among equal levels the first has the true number in the data, and so the least rate.
		inNulls += float64(d.reached[tail][level].Load())
		inData := float64(len(levels) - level)
		rates[1+level] = (inNulls + inData) / (float64(d.nulls+1) * inData)
	}
	rates[0] = 1
	for count := 1; count < len(rates); count++ {
		rates[count] = min(rates[count], rates[count-1])
	}
	t.Spend(10 * len(rates))
	return d.family(t, func(i int) float64 { return rates[d.levelsUpTo(tail, d.moments[i].score(d.observed[i], tail))] })
}
