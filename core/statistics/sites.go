package statistics

import (
	"baberuth/core/distances"
	"baberuth/core/work"
)

// A siteFormula writes a value for each site. They may be NaN.
type siteFormula func(t *work.Task, s *Subject, values []float64)

// registerForSites adds a statistic for each site. Each goroutine gets its own formula, which may keep scratch.
func registerForSites(statistic Statistic, newFormula func(*work.Task, Study) siteFormula) {
	statistic.Unit, statistic.Bind = PerSite, func(_ *work.Task, study Study) Bound { return boundSites{study, newFormula} }
	register(statistic)
}

// A communityFormula gives the value of one site from its own species alone.
type communityFormula func(t *work.Task, c distances.Community) float64

func (formula communityFormula) each(t *work.Task, all []distances.Community, values []float64) {
	for site, c := range all {
		values[site] = formula(t, c)
		t.Spend(10 + 2*len(c.Positions))
	}
}

// registerForCommunities is registerForSites for such a formula.
func registerForCommunities(statistic Statistic, newFormula func(*work.Task, Study) communityFormula) {
	registerForSites(statistic, func(t *work.Task, study Study) siteFormula {
		formula, weighted := newFormula(t, study), statistic.ReadsValues && study.Data.Values != nil
		var few *standIns
		return func(t *work.Task, s *Subject, values []float64) {
			if weighted || len(values) <= mostWithoutStandIns || s.sources(t) == nil {
				formula.each(t, s.communities(t), values)
				return
			}
			if few == nil {
				few = newStandIns(t, study)
			}
			few.measure(t, study, s.sources(t), formula, values)
		}
	})
}

type boundSites struct {
	study      Study
	newFormula func(*work.Task, Study) siteFormula
}

// sitesAtOnce is how many values go to the sink together. Goroutines can put different batches at one time.
const sitesAtOnce = 1024

func (b boundSites) NewMeter(t *work.Task) Meter {
	return sitesMeter{b.newFormula(t, b.study), work.Make[float64](t, b.study.Count(PerSite)), work.UpTo[uint32](t, sitesAtOnce)}
}

type sitesMeter struct {
	formula siteFormula
	values  []float64
	places  []uint32
}

func (m sitesMeter) Measure(t *work.Task, s *Subject, sink Sink) {
	m.formula(t, s, m.values)
	for first := 0; first < len(m.values); first += sitesAtOnce {
		count := min(sitesAtOnce, len(m.values)-first)
		sink.Put(first, m.places[:count], m.values[first:])
		t.Spend(5 * count)
	}
}
