package statistics

import (
	"math"

	"baberuth/core/work"
)

// A comparer sets each site in turn against all the later ones, and hands over the values.
// They may be NaN, and are valid until visit returns.
type comparer func(t *work.Task, s *Subject, visit func(site int, withLater []float64))

// registerDissimilarity adds a statistic for each pair of sites, and one of the same name for
// the whole matrix. That is the mean over the pairs for which it is defined.
func registerDissimilarity(each Statistic, newComparer func(*work.Task, Study) comparer) {
	each.Unit, each.Low, each.High = PerSitePair, "sites are more alike than expected", "sites differ more than expected"
	each.Bind = func(_ *work.Task, study Study) Bound { return boundSitePairs{study, newComparer} }
	mean := each
	mean.Unit, mean.Bind = PerMatrix, func(_ *work.Task, study Study) Bound {
		return boundScalar{study, func(t *work.Task, study Study) formula { return meanOverPairs(newComparer(t, study)) }}
	}
	register(mean, each)
}

func meanOverPairs(compare comparer) formula {
	return func(t *work.Task, s *Subject) float64 {
		sum, defined := 0.0, 0
		compare(t, s, func(_ int, values []float64) {
			ofSite, count := 0.0, 0
			for _, value := range values {
				if !math.IsNaN(value) {
					ofSite, count = ofSite+value, count+1
				}
			}
			sum, defined = sum+ofSite, defined+count
		})
		return sum / float64(defined)
	}
}

type boundSitePairs struct {
	study       Study
	newComparer func(*work.Task, Study) comparer
}

func (b boundSitePairs) NewMeter(t *work.Task) Meter {
	return sitePairsMeter{b.newComparer(t, b.study), work.UpTo[uint32](t, b.study.Count(PerSite))}
}

type sitePairsMeter struct {
	compare comparer
	sites   []uint32
}

func (m sitePairsMeter) Measure(t *work.Task, s *Subject, sink Sink) {
	m.compare(t, s, func(site int, values []float64) {
		sink.Put(PairOffset(len(m.sites), site), m.sites[site+1:], values)
		t.Spend(5 * len(values))
	})
}
