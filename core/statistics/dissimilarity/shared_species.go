package dissimilarity

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/overlap"
)

func init() {
	for name, index := range map[string]dissimilarityIndex{"jaccard": jaccard, "sorensen": sorensen,
		"turnover": turnover} {
		statistics.RegisterDissimilarity(statistics.Statistic{Name: name, MaxValue: statistics.AtMostOne},
			ofSharedSpecies(index))
	}
	statistics.RegisterDissimilarity(statistics.Statistic{
		Name: "nestedness_component", MaxValue: statistics.AtMostOne,
		Low:  "sites differ less through nested losses than expected",
		High: "sites differ more through nested losses than expected",
	}, ofSharedSpecies(nestednessComponent))
}

// A dissimilarityIndex compares one site with several others. It sets values[n] from the site's
// richness, the richness others[n] of another site, and the number shared[n] of species that the two
// share.
type dissimilarityIndex func(values []float64, richness int, others []int, shared []uint32)

func jaccard(values []float64, richness int, others []int, shared []uint32) {
	for n, both := range shared {
		either := richness + others[n] - int(both)
		values[n] = float64(either-int(both)) / float64(either)
	}
}

func sorensen(values []float64, richness int, others []int, shared []uint32) {
	for n, both := range shared {
		sum := richness + others[n]
		values[n] = float64(sum-2*int(both)) / float64(sum)
	}
}

// turnover is Simpson's dissimilarity: the share of the poorer site's species that the richer site
// lacks.
func turnover(values []float64, richness int, others []int, shared []uint32) {
	for n, both := range shared {
		poorer := min(richness, others[n])
		values[n] = float64(poorer-int(both)) / float64(poorer)
	}
}

// nestednessComponent is what Sørensen's index has beyond turnover (Baselga 2010), as one fraction.
func nestednessComponent(values []float64, richness int, others []int, shared []uint32) {
	for n, both := range shared {
		poorer, richer := min(richness, others[n]), max(richness, others[n])
		values[n] = float64((richer-poorer)*int(both)) / float64((richer+poorer)*poorer)
	}
}

// ofSharedSpecies turns a dissimilarityIndex into a formula for all the pairs of sites.
func ofSharedSpecies(write dissimilarityIndex) func(*work.Task, statistics.Study) statistics.PairFormula {
	return func(t *work.Task, study statistics.Study) statistics.PairFormula {
		side := study.Species.Other()
		values := work.Make[float64](t, study.Lines(side))
		var counter *overlap.Counter
		return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
			view := in.View(t)
			if counter == nil {
				counter = overlap.NewCounter(t, view, side)
			}
			counter.Load(t, view)
			richness := view.Totals(t, side)
			for site, own := range richness {
				write(values[site+1:], own, richness[site+1:], counter.WithAllLater(t, site))
				visit(site, values[site+1:])
			}
		}
	}
}
