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
		at := offset + int(index)
		value, observed, counts := values[n], s.observed[at], &s.sums[at]
		if math.IsNaN(value) || math.IsNaN(observed) {
			counts.missing++
			continue
		}
		s.binned[at].add(value)
		tie := tieTolerance(finiteSize(observed))
		if value-observed > tie {
			counts.above++
		} else if observed-value > tie {
			counts.below++
		}
	}
}

// unboundedSD is Deviations.sd. With no bound, rounding noise is judged by the size of the mean.
func (s *Deviations) unboundedSD(i int, n float64) float64 {
	sd := s.binned[i].sd(n)
	if sd < math.Ldexp(noiseUnits*math.Abs(s.binned[i].mean(n)), -deviationBits) {
		return 0
	}
	return sd
}
