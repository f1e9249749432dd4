package overlap

import (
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
	ByWords       bool          // whether to compare word by word
	counts        []uint32      // for each line, the items shared so far; all 0 between uses
	later, shared []uint32      // storage for the results
	line          []uint32      // a buffer
	lines         matrix.Matrix // see Load
	others        *matrix.Lists // the lines of the other side, unless it compares by words
	passed        []uint32      // for each item, how many of the lines that have it have been counted
	meetings      [][]uint32    // for each item of one line, the later lines that have it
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
	// Packed bits must first be unpacked into lists, which this allows for amply.
	cost = float64(packedSlowdown*cost) + float64(float64(margins.Presences())*lines/64)
	wordCost := lines * lines / 2 * float64(pairOverhead+kernel.Words(len(others))) / wordsPerNanosecond
	return min(cost, wordCost), wordCost <= cost
}

// NewCounter returns a counter that uses the faster algorithm for matrices like the one in view.
func NewCounter(t *work.Task, view *matrix.View, side matrix.Side) *Counter {
	lines, items := view.Shape()[side], view.Shape()[side.Other()]
	_, byWords := CounterCost(t, view, side)
	return &Counter{
		Side: side, ByWords: byWords, counts: work.Make[uint32](t, lines),
		later: work.Make[uint32](t, lines+1), shared: work.Make[uint32](t, lines),
		line:     work.Make[uint32](t, items),
		meetings: work.Make[[]uint32](t, items), passed: work.Make[uint32](t, items),
	}
}

// Load starts on a matrix. Its lines must then be counted in order, each once.
func (c *Counter) Load(t *work.Task, view *matrix.View) {
	if c.lines = view.Lines(t, c.Side); !c.ByWords {
		c.others = view.Lists(t, c.Side.Other())
		clear(c.passed)
	}
}

// WithAllLater returns the number of items that line i shares with each later line, zeros included. The
// result is valid until the next call on the counter.
func (c *Counter) WithAllLater(t *work.Task, i int) []uint32 {
	shared := c.shared[i+1:]
	if c.ByWords {
		packed := c.lines.(*matrix.Bits)
		kernel.Overlaps(shared, packed.Words(i, i+1), packed.Words(i+1, len(c.shared)))
		t.Spend(len(shared) * packed.RowCost(0))
		return shared
	}
	c.findMeetings(t, i)
	return c.countMeetings(t, i)
}

// Overlapping returns the later lines that share an item with line i, and how many items each shares.
// The results are valid until the next call on the counter.
func (c *Counter) Overlapping(t *work.Task, i int) (later, shared []uint32) {
	if !c.ByWords {
		c.findMeetings(t, i)
		return c.listMeetings()
	}
	found := 0
	for n, count := range c.WithAllLater(t, i) {
		c.later[found], c.shared[found] = uint32(i+1+n), count
		found += int(-count >> 31) // adds 1 unless the count is 0, without a branch
	}
	return c.later[:found], c.shared[:found]
}

// OverlappingOrAll is Overlapping if line i meets few others. Otherwise it is WithAllLater, and later is nil.
func (c *Counter) OverlappingOrAll(t *work.Task, i int) (later, shared []uint32) {
	const linesPerMeeting = 12 // a line in a list costs its reader about as much as this many in a row
	if c.ByWords {
		return nil, c.WithAllLater(t, i)
	} else if linesPerMeeting*c.findMeetings(t, i) > len(c.counts)-i {
		return nil, c.countMeetings(t, i)
	}
	return c.listMeetings()
}

// listMeetings returns the lines that c.meetings has, and how often it has each.
func (c *Counter) listMeetings() (later, shared []uint32) {
	later, counts, found := c.later, c.counts, 0
	for _, lines := range c.meetings {
		for _, j := range lines {
			later[found] = j
			found += int((counts[j] - 1) >> 31) // adds 1 if the count is still 0, without a branch
			counts[j]++
		}
	}
	for n, j := range later[:found] {
		c.shared[n], counts[j] = counts[j], 0
	}
	return later[:found], c.shared[:found]
}

// findMeetings sets c.meetings for line i, and returns how many lines those list in all.
func (c *Counter) findMeetings(t *work.Task, i int) (count int) {
	c.meetings = c.meetings[:0]
	for _, item := range c.lines.Row(i, c.line) {
		c.passed[item]++
		later := c.others.Row(int(item), nil)[c.passed[item]:]
		c.meetings, count = append(c.meetings, later), count+len(later)
	}
	t.Spend(c.lines.RowCost(0) + 10*len(c.meetings) + 3*count)
	return count
}

// countMeetings returns how often c.meetings has each line after i.
func (c *Counter) countMeetings(t *work.Task, i int) []uint32 {
	shared := c.shared
	clear(shared[i+1:])
	for _, lines := range c.meetings {
		for _, j := range lines {
			shared[j]++
		}
	}
	t.Spend(len(shared) - i)
	return shared[i+1:]
}
