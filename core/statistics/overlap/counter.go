package overlap

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Counter counts the items that each line of one side shares with each later line. It has two
// algorithms, which give the same counts. One compares packed lines word by word. The other, for sparse
// matrices, goes from each item of a line to the other lines that have it; its cost is the sum of the
// squared totals of the other side.
type Counter struct {
	Side          matrix.Side
	ByWords       bool     // whether to compare word by word
	counts        []uint32 // for each line, the items shared so far; all 0 between uses
	later, shared []uint32 // storage for the results
	line, cross   []uint32 // buffers for one line of this side, and one of the other
}

// CounterCost estimates the nanoseconds that the faster algorithm takes for all the pairs of lines of
// one side, and reports which algorithm that is.
func CounterCost(t *work.Task, view *matrix.View, side matrix.Side) (cost float64, byWords bool) {
	// These are rough estimates, which affect only the choice of algorithm.
	const (
		presenceCost       = 10 // nanoseconds for each presence, when going through the items
		packedSlowdown     = 2  // how much slower going through the items is on packed bits
		pairOverhead       = 6  // the fixed cost of comparing two packed lines, in words
		wordsPerNanosecond = 4
	)
	margins := view.Margins(t)
	lines, others := float64(len(margins.Totals(side))), margins.Totals(side.Other())
	for _, total := range others {
		cost += float64(total*total + presenceCost*total)
	}
	if view.Layout() == matrix.IndexLists {
		return cost, false
	}
	// On packed bits, each presence also unpacks a line of the other side, which has lines/64 words.
	cost = float64(packedSlowdown*cost) + float64(float64(margins.Presences())*lines/64)
	wordCost := lines * lines / 2 * float64(pairOverhead+kernel.Words(len(others))) / wordsPerNanosecond
	return min(cost, wordCost), wordCost <= cost
}

// NewCounter returns a counter that uses the faster algorithm for matrices like the one in view.
func NewCounter(t *work.Task, view *matrix.View, side matrix.Side) *Counter {
	lines := view.Shape()[side]
	_, byWords := CounterCost(t, view, side)
	return &Counter{
		Side: side, ByWords: byWords, counts: work.Make[uint32](t, lines),
		later: work.Make[uint32](t, lines+1), shared: work.Make[uint32](t, lines),
		line: work.Make[uint32](t, view.Shape()[side.Other()]), cross: work.Make[uint32](t, lines),
	}
}

// WithAllLater returns the number of items that line i shares with each later line, zeros included. The
// result is valid until the next call on the counter.
func (c *Counter) WithAllLater(t *work.Task, view *matrix.View, i int) []uint32 {
	shared := c.shared[i+1:]
	if c.ByWords {
		packed := view.Lines(t, c.Side).(*matrix.Bits)
		kernel.Overlaps(shared, packed.Words(i, i+1), packed.Words(i+1, len(c.shared)))
		t.Spend(len(shared) * packed.RowCost(0))
		return shared
	}
	c.countThroughItems(t, view, i)
	t.Spend(copy(shared, c.counts[i+1:]))
	clear(c.counts[i+1:])
	return shared
}

// Overlapping returns the later lines that share an item with line i, and how many items each shares.
// The results are valid until the next call on the counter.
func (c *Counter) Overlapping(t *work.Task, view *matrix.View, i int) (later, shared []uint32) {
	if c.ByWords {
		found := 0
		for n, count := range c.WithAllLater(t, view, i) {
			c.later[found], c.shared[found] = uint32(i+1+n), count
			found += int(-count >> 31) // adds 1 unless the count is 0, without a branch
		}
		return c.later[:found], c.shared[:found]
	}
	later = c.countThroughItems(t, view, i)
	for n, j := range later {
		c.shared[n], c.counts[j] = c.counts[j], 0
	}
	return later, c.shared[:len(later)]
}

// countThroughItems sets counts[j] to the number of items that each later line j shares with line i,
// and returns the lines for which that is not 0. The caller must reset their counts.
func (c *Counter) countThroughItems(t *work.Task, view *matrix.View, i int) []uint32 {
	lines, others := view.Lines(t, c.Side), view.Lines(t, c.Side.Other())
	later, counts, found := c.later, c.counts, 0
	for _, item := range lines.Row(i, c.line) {
		linesWithItem := others.Row(int(item), c.cross)
		t.Spend(others.RowCost(len(linesWithItem)))
		own, _ := slices.BinarySearch(linesWithItem, uint32(i))
		for _, j := range linesWithItem[own+1:] {
			later[found] = j
			found += int((counts[j] - 1) >> 31) // adds 1 if the count is still 0, without a branch
			counts[j]++
		}
	}
	t.Spend(lines.RowCost(0))
	return later[:found]
}
