package summary

import (
	"math"
	"unsafe"
)

// UnboundedBytes is the memory that Deviations needs for each value, and in each part, if there are no bounds.
const UnboundedBytes = int(unsafe.Sizeof(binnedSums{}))

// unboundedAdder is the receiver of a Deviations without bounds. The goroutines share the sums.
type unboundedAdder struct {
	of    *Deviations
	first int // the index of the current statistic's first value
	_     cacheLinePadding
}

func (a *unboundedAdder) Select(_, statistic int) { a.first = statistic * a.of.perStatistic }

func (a *unboundedAdder) Put(offset int, indices []uint32, values []float64) {
	s := a.of
	offset += a.first
	lock := s.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	for n, index := range indices {
		s.TakeSeries(offset+int(index), values[n:n+1])
	}
}

// TakeSeries implements SeriesTaker, for a summary without bounds.
func (s *Deviations) TakeSeries(index int, values []float64) {
	// The sums are copied, since their neighbours in a cache line may belong to another goroutine.
	observed, counts, sums := s.observed[index], &s.sums[index], s.binned[index]
	tie := tieTolerance(finiteSize(observed))
	var above, below uint32
	for _, value := range values {
		if math.IsNaN(value) || math.IsNaN(observed) {
			counts.missing++
			continue
		}
		above, below = above+countIf(value-observed > tie), below+countIf(observed-value > tie)
		sums.add(value)
	}
	counts.above, counts.below, s.binned[index] = counts.above+above, counts.below+below, sums
}

// countIf compiles to code without a branch, which the CPU would often mispredict.
func countIf(condition bool) (count uint32) {
	if condition {
		count = 1
	}
	return count
}

// unboundedSD is Deviations.sd. With no bound, rounding noise is judged by the size of the mean.
func (s *Deviations) unboundedSD(i int, n float64) float64 {
	sd := s.binned[i].sd(n)
	if sd < math.Ldexp(noiseUnits*math.Abs(s.binned[i].mean(n)), -deviationBits) {
		return 0
	}
	return sd
}
