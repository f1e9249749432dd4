package statistics

import "baberuth/core/work"

func init() {
	registerDissimilarity(Statistic{Name: "jaccard"}, ofSharedSpecies(jaccard))
	registerDissimilarity(Statistic{Name: "sorensen"}, ofSharedSpecies(sorensen))
	registerDissimilarity(Statistic{Name: "turnover"}, ofSharedSpecies(turnover))
}

// An index writes the dissimilarity of one site with each of some others, from their
// richnesses and the species that they share.
type index func(values []float64, richness int, others []int, shared []uint32)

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

// turnover is Simpson's: the share of the poorer site's species that the richer lacks.
func turnover(values []float64, richness int, others []int, shared []uint32) {
	for n, both := range shared {
		poorer := min(richness, others[n])
		values[n] = float64(poorer-int(both)) / float64(poorer)
	}
}

func ofSharedSpecies(write index) func(*work.Task, Study) comparer {
	return func(t *work.Task, study Study) comparer {
		side := study.Species.Other()
		values := work.Make[float64](t, study.Lines(side))
		var m *meetings
		return func(t *work.Task, s *Subject, visit func(int, []float64)) {
			view := s.View(t)
			if m == nil {
				m = newMeetings(t, view, side)
			}
			richness := view.Totals(t, side)
			for site, own := range richness {
				write(values[site+1:], own, richness[site+1:], m.withAll(t, view, site))
				visit(site, values[site+1:])
			}
		}
	}
}
