package statistics

import "baberuth/core/work"

func init() {
	registerDissimilarity(Statistic{Name: "jaccard"}, ofSharedSpecies(jaccard))
	registerDissimilarity(Statistic{Name: "sorensen"}, ofSharedSpecies(sorensen))
	registerDissimilarity(Statistic{Name: "turnover"}, ofSharedSpecies(turnover))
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

// ofSharedSpecies turns a dissimilarityIndex into a formula for all the pairs of sites.
func ofSharedSpecies(write dissimilarityIndex) func(*work.Task, Study) pairFormula {
	return func(t *work.Task, study Study) pairFormula {
		side := study.Species.Other()
		values := work.Make[float64](t, study.Lines(side))
		var counter *overlapCounter
		return func(t *work.Task, in *Input, visit func(int, []float64)) {
			view := in.View(t)
			if counter == nil {
				counter = newOverlapCounter(t, view, side)
			}
			richness := view.Totals(t, side)
			for site, own := range richness {
				write(values[site+1:], own, richness[site+1:], counter.withAllLater(t, view, site))
				visit(site, values[site+1:])
			}
		}
	}
}
