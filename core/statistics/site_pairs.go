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
func registerDissimilarity(name string, readsValues bool, newComparer func(*work.Task, Study) comparer) {
	mean := scalar(name, "sites are more alike than expected", "sites differ more than expected", func(t *work.Task, study Study) formula {
		return meanOverPairs(newComparer(t, study))
	})
	mean.ReadsValues = readsValues
	each := mean
	each.Unit, each.Bind = PerSitePair, func(_ *work.Task, study Study) Bound { return boundSitePairs{study, newComparer} }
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
	sites := work.Make[uint32](t, b.study.Lines(b.study.Species.Other()))
	for site := range sites {
		sites[site] = uint32(site)
	}
	return sitePairsMeter{b.newComparer(t, b.study), sites}
}

type sitePairsMeter struct {
	compare comparer
	sites   []uint32 // 0, 1, 2 and so on
}

func (m sitePairsMeter) Measure(t *work.Task, s *Subject, sink Sink) {
	m.compare(t, s, func(site int, values []float64) {
		sink.Put(pairOffset(len(m.sites), site), m.sites[site+1:], values)
		t.Spend(5 * len(values))
	})
}
