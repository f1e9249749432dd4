package summary

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/statistics"
)

// Summary accumulates what a test needs to know about its nulls. Its result must be identical, to the
// last digit, however the nulls are split among threads and processes.
type Summary interface {
	Gatherer
	// Tabulate returns the columns of the result. nulls is the number of nulls that have been added.
	Tabulate(t *work.Task, nulls int) record.Record
}

// Gatherer takes nulls, here or through the parts of other processes.
type Gatherer interface {
	// Expect prepares for count nulls, numbered from first. It returns a function that each goroutine
	// calls once to get its receiver.
	Expect(t *work.Task, first, count int) func() Receiver
	// Part returns what has been accumulated so far, for Merge in another process.
	Part(t *work.Task) record.Record
	// Merge adds another summary's part, which covers the nulls in those ranges.
	Merge(t *work.Task, ranges []Range, part record.Record)
}

// Weighted is a summary that can give its nulls unequal weights.
type Weighted interface {
	// SetWeights is called before Tabulate with the weight of each null, in ascending order of the
	// nulls' numbers, or with nil if the weights are equal.
	SetWeights(weights []float64)
}

// SeriesTaker is a summary that can also take its values one at a time, each on many nulls. That is faster if
// they have already been computed.
type SeriesTaker interface {
	// TakeSeries takes one of the test's values on all the nulls of the last call to Expect. Goroutines may
	// call it at once, each for other indices.
	TakeSeries(index int, values []float64)
}

// Range is Count consecutive nulls, numbered from First.
type Range struct{ First, Count int }

// NullsIn counts those of some ranges.
func NullsIn(ranges []Range) (nulls int) {
	for _, r := range ranges {
		nulls += r.Count
	}
	return nulls
}

// Receiver takes the values that one goroutine computes, for one null and one statistic at a time.
type Receiver interface {
	statistics.Sink
	// Select says which null and which statistic the following calls to Put belong to. The position of
	// a null counts from 0 within the range that was given to Expect.
	Select(position, statistic int)
}

// Finisher is a receiver that must be told when all the values of a null have been put.
type Finisher interface {
	Finish(t *work.Task)
}

// Grid is a receiver that writes every value into Values, which must start as zeros. The values are
// ordered by null, then by statistic, and then by their index within the statistic.
type Grid struct {
	Values       []float64
	Statistics   int // the number of statistics
	PerStatistic int // the number of values that each statistic gives
	current      []float64
	_            cacheLinePadding
}

// cacheLinePadding keeps the receivers of two goroutines from sharing a cache line, where the
// writes of each would slow down the other.
type cacheLinePadding [64]byte

// Select implements Receiver.
func (g *Grid) Select(position, statistic int) {
	g.current = g.Values[(position*g.Statistics+statistic)*g.PerStatistic:]
}

// Put implements Receiver.
func (g *Grid) Put(offset int, indices []uint32, values []float64) {
	for n, index := range indices {
		g.current[offset+int(index)] = values[n]
	}
}
