package summary

import (
	"math"
	"unsafe"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Ranks only counts the nulls on either side of each observed value, and so takes far less time and memory than
// Deviations. Its receivers must be given every value, and none may be NaN.
type Ranks struct {
	observed     []float64 // all the values of one statistic, then all those of the next
	perStatistic int
	counts       []rankCounts
	locks        offsetLocks
}

type rankCounts struct{ above, below uint32 }

const (
	// RankPartBytes is the size of one value's counts in a part.
	RankPartBytes = int(unsafe.Sizeof(rankCounts{}))
	// RankBytes is the memory that one value needs.
	RankBytes = 8 + RankPartBytes
)

// NewRanks returns counts of no nulls yet, for that many values of each statistic.
func NewRanks(t *work.Task, observed []float64, each int) *Ranks {
	return &Ranks{observed: observed, perStatistic: each, counts: work.Make[rankCounts](t, len(observed))}
}

// Expect implements Summary. The goroutines share the counts, since a copy for each could exhaust memory.
func (s *Ranks) Expect(*work.Task, int, int) func() Receiver {
	return func() Receiver { return &rankCounter{of: s} }
}

type rankCounter struct {
	of    *Ranks
	first int // the index of the current statistic's first value
	_     cacheLinePadding
}

func (c *rankCounter) Select(_, statistic int) { c.first = statistic * c.of.perStatistic }

func (c *rankCounter) Put(offset int, indices []uint32, values []float64) {
	offset += c.first
	lock := c.of.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	observed, counts := c.of.observed, c.of.counts
	for n, index := range indices {
		at := offset + int(index)
		// Unlike tieTolerance, this has no branch for the CPU to mispredict, and nor have the comparisons.
		deviation, tie := values[n]-observed[at], float64(absoluteTolerance*observed[at])+roundingNoise
		counts[at].above += uint32(math.Float64bits(tie-deviation) >> 63)
		counts[at].below += uint32(math.Float64bits(tie+deviation) >> 63)
	}
}

// Part implements Summary.
func (s *Ranks) Part(*work.Task) record.Record {
	return record.Record{record.Of("values", asWords(s.counts)...)}
}

// Merge implements Summary.
func (s *Ranks) Merge(t *work.Task, _ []Range, part record.Record) {
	mergeWords(t, s.counts, part, "values", func(own *rankCounts, other rankCounts) {
		own.above, own.below = own.above+other.above, own.below+other.below
	})
}
