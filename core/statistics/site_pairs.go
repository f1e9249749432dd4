package statistics

import (
	"cmp"
	"math"

	"baberuth/core/base/work"
)

// A PairFormula calls visit for each site, with the values for its pairs with all the later sites. It
// may take the sites in any order. The values may be NaN, and are valid until visit returns.
type PairFormula func(t *work.Task, in *Input, visit func(site int, withLater []float64))

// ForSitePairs completes the statistic that a PairFormula defines.
func ForSitePairs(s Statistic, newFormula func(*work.Task, Study) PairFormula) Statistic {
	s.Unit = PerSitePair
	s.Bind = func(_ *work.Task, study Study) Bound { return boundSitePairs{study: study, newFormula: newFormula} }
	return s
}

// RegisterDissimilarity adds two statistics of the same name: one with a value for each pair of sites,
// and one for the whole matrix, which is the mean over the pairs whose value is not NaN.
func RegisterDissimilarity(perPair Statistic, newFormula func(*work.Task, Study) PairFormula) {
	perPair = ForSitePairs(perPair, newFormula)
	perPair.Low = cmp.Or(perPair.Low, "sites are more alike than expected")
	perPair.High = cmp.Or(perPair.High, "sites differ more than expected")
	mean := perPair
	mean.Unit, mean.Bind = PerMatrix, func(_ *work.Task, study Study) Bound {
		newMean := func(t *work.Task, study Study) Formula { return meanOverPairs(newFormula(t, study)) }
		return boundScalar{study: study, newFormula: newMean}
	}
	Register(mean, perPair)
}

func meanOverPairs(compare PairFormula) Formula {
	return func(t *work.Task, in *Input) float64 {
		sum, defined := 0.0, 0
		compare(t, in, func(_ int, values []float64) {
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
	study      Study
	newFormula func(*work.Task, Study) PairFormula
}

func (b boundSitePairs) NewEvaluator(t *work.Task) Evaluator {
	return sitePairsEvaluator{compare: b.newFormula(t, b.study), sites: work.UpTo[uint32](t, b.study.Count(PerSite))}
}

type sitePairsEvaluator struct {
	compare PairFormula
	sites   []uint32 // 0, 1, 2 and so on, one for each site
}

func (e sitePairsEvaluator) Evaluate(t *work.Task, in *Input, sink Sink) {
	e.compare(t, in, func(site int, values []float64) {
		sink.Put(PairOffset(len(e.sites), site), e.sites[site+1:], values)
		t.Spend(5 * len(values))
	})
}
