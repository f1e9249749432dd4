package statistics

import (
	"baberuth/core/distances"
	"baberuth/core/work"
)

// A siteFormula writes a value for each site. They may be NaN.
type siteFormula func(t *work.Task, in *Input, values []float64)

// registerForSites adds a statistic that has a value for each site. newFormula is called once for each
// goroutine, so the formula that it returns may keep scratch space.
func registerForSites(statistic Statistic, newFormula func(*work.Task, Study) siteFormula) {
	statistic.Unit = PerSite
	statistic.Bind = func(_ *work.Task, study Study) Bound { return boundSites{study: study, newFormula: newFormula} }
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

// registerForCommunities is registerForSites for a communityFormula. Where it can, the statistic
// evaluates only one site of each richness; see representatives.
func registerForCommunities(statistic Statistic, newFormula func(*work.Task, Study) communityFormula) {
	registerForSites(statistic, func(t *work.Task, study Study) siteFormula {
		formula, weighted := newFormula(t, study), statistic.ReadsValues && study.Data.Values != nil
		var chosen *representatives
		return func(t *work.Task, in *Input, values []float64) {
			if weighted || len(values) <= maxSitesWithoutRepresentatives || in.sources(t) == nil {
				formula.each(t, in.communities(t), values)
				return
			}
			if chosen == nil {
				chosen = newRepresentatives(t, study)
			}
			chosen.evaluate(t, study, in.sources(t), formula, values)
		}
	})
}

type boundSites struct {
	study      Study
	newFormula func(*work.Task, Study) siteFormula
}

// sitesPerPut is how many values go to the sink in one call. A shared sink has a lock for each offset,
// so splitting the sites into batches lets several goroutines put values at the same time.
const sitesPerPut = 1024

func (b boundSites) NewEvaluator(t *work.Task) Evaluator {
	return sitesEvaluator{
		formula: b.newFormula(t, b.study),
		values:  work.Make[float64](t, b.study.Count(PerSite)),
		indices: work.UpTo[uint32](t, sitesPerPut),
	}
}

type sitesEvaluator struct {
	formula siteFormula
	values  []float64
	indices []uint32 // 0, 1, 2 and so on
}

func (e sitesEvaluator) Evaluate(t *work.Task, in *Input, sink Sink) {
	e.formula(t, in, e.values)
	for first := 0; first < len(e.values); first += sitesPerPut {
		count := min(sitesPerPut, len(e.values)-first)
		sink.Put(first, e.indices[:count], e.values[first:])
		t.Spend(5 * count)
	}
}
