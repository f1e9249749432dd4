package statistics

import (
	"math"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

func init() { registerDissimilarity(Statistic{Name: "bray_curtis", ReadsValues: true}, brayCurtis) }

// brayCurtis is 1 - 2W / (A + B), for sites with the sums A and B, where W adds up the smaller
// of their two abundances of each species. On presences that is Sørensen's index.
func brayCurtis(t *work.Task, study Study) comparer {
	if study.Data.Values == nil {
		return ofSharedSpecies(sorensen)(t, study)
	}
	side := study.Species.Other()
	sums, values := work.Make[float64](t, study.Lines(side)), work.Make[float64](t, study.Lines(side))
	starts, passed := work.Make[int](t, study.Lines(study.Species)), work.Make[int](t, study.Lines(study.Species))
	return func(t *work.Task, s *Subject, visit func(int, []float64)) {
		view := s.View(t)
		sites, species := view.Lists(t, side), view.Lists(t, s.Species)
		bySpecies, start := view.Values(t, s.Species), 0
		clear(sums)
		for k := range starts {
			starts[k], passed[k] = start, 0
			start += addBySite(t, sums, species, k, bySpecies[start:])
		}
		for site, sum := range sums {
			clear(values[site+1:])
			for _, k := range sites.Row(site, nil) {
				// The species' earlier sites have had their turns, so this one is next.
				later, abundances := species.Row(int(k), nil)[passed[k]+1:], bySpecies[starts[k]+passed[k]:]
				addSmaller(values, later, abundances[0], abundances[1:])
				passed[k]++
				t.Spend(10 + len(later))
			}
			for other := site + 1; other < len(sums); other++ {
				both := sum + sums[other]
				values[other] = (both - float64(2*values[other])) / both
			}
			t.Spend(len(sums) - site)
			visit(site, values[site+1:])
		}
	}
}

// addBySite adds the abundances of one species to the sums of its sites, and returns how many those are.
func addBySite(t *work.Task, sums []float64, species *matrix.Lists, k int, abundances []float64) int {
	sites := species.Row(k, nil)
	for n, site := range sites {
		sums[site] += abundances[n]
	}
	t.Spend(species.RowCost(len(sites)))
	return len(sites)
}

// addSmaller compares bits, which orders positive numbers rightly and is faster than min on floats.
func addSmaller(sums []float64, sites []uint32, own float64, theirs []float64) {
	for n, site := range sites {
		sums[site] += math.Float64frombits(min(math.Float64bits(own), math.Float64bits(theirs[n])))
	}
}
