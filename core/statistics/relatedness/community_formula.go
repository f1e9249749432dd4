package relatedness

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// A communityFormula gives the value of one site from its own species alone.
type communityFormula func(t *work.Task, c distances.Community) float64

func (formula communityFormula) each(t *work.Task, all []distances.Community, values []float64) {
	for site, c := range all {
		values[site] = formula(t, c)
		t.Spend(10 + 2*len(c.Positions))
	}
}

func registerForCommunities(
	statistic statistics.Statistic, newFormula func(*work.Task, statistics.Study) communityFormula,
) {
	statistics.Register(forCommunities(statistic, newFormula))
}

// forCommunities completes the statistic of each site that a communityFormula defines. Where it can,
// the statistic evaluates only one site of each richness; see representatives.
func forCommunities(
	statistic statistics.Statistic, newFormula func(*work.Task, statistics.Study) communityFormula,
) statistics.Statistic {
	statistic.Unit = statistics.PerSite
	return statistics.ForLines(statistic, func(t *work.Task, study statistics.Study) statistics.LineFormula {
		formula, weighted := newFormula(t, study), statistic.ReadsValues && study.Data.Values != nil
		var chosen *representatives
		return func(t *work.Task, in *statistics.Input, values []float64) {
			if weighted || len(values) <= maxSitesWithoutRepresentatives || sourcesOf(t, in) == nil {
				formula.each(t, communitiesOf(t, in), values)
				return
			}
			if chosen == nil {
				chosen = newRepresentatives(t, study)
			}
			chosen.evaluate(t, study, sourcesOf(t, in), formula, values)
		}
	})
}
