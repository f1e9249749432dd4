package dissimilarity

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

func init() {
	declared := statistics.Statistic{
		Name: "bray_curtis", ReadsValues: true, ReadsSums: true, MaxValue: statistics.AtMostOne,
	}
	statistics.RegisterDissimilarity(declared, brayCurtis)
}

// brayCurtis is 1 - 2W / (A + B), where A and B are the total abundances of two sites, and W is the sum
// over the species of the smaller of their two abundances. Without abundances it is Sørensen's index.
func brayCurtis(t *work.Task, study statistics.Study) statistics.PairFormula {
	if study.Data.Values == nil {
		return ofSharedSpecies(sorensen)(t, study)
	}
	side := study.Species.Other()
	sums, values := work.Make[float64](t, study.Lines(side)), work.Make[float64](t, study.Lines(side))
	// For each species: the index of its first abundance, and how many of its sites have been visited.
	starts, visited := work.Make[int](t, study.Lines(study.Species)), work.Make[int](t, study.Lines(study.Species))
	return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
		view := in.View(t)
		sites, species := view.Lists(t, side), view.Lists(t, in.Species)
		bySpecies, start := view.Values(t, in.Species), 0
		clear(sums)
		for k := range starts {
			starts[k], visited[k] = start, 0
			start += addBySite(t, sums, species, k, bySpecies[start:])
		}
		for site, sum := range sums {
			clear(values[site+1:])
			for _, k := range sites.Row(site, nil) {
				// The sites are visited in order, so this site is the next one in the species' list.
				later, abundances := species.Row(int(k), nil)[visited[k]+1:], bySpecies[starts[k]+visited[k]:]
				addSmaller(values, later, abundances[0], abundances[1:])
				visited[k]++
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

// addBySite adds the abundances of species k to the sums of its sites, and returns its number of sites.
func addBySite(t *work.Task, sums []float64, species *matrix.Lists, k int, abundances []float64) int {
	sites := species.Row(k, nil)
	for n, site := range sites {
		sums[site] += abundances[n]
	}
	t.Spend(species.RowCost(len(sites)))
	return len(sites)
}

// addSmaller adds min(own, theirs[n]) to the sum of each sites[n]. It compares the floats' bits as
// integers, which gives the same order for positive numbers and is faster than min on floats.
func addSmaller(sums []float64, sites []uint32, own float64, theirs []float64) {
	for n, site := range sites {
		sums[site] += math.Float64frombits(min(math.Float64bits(own), math.Float64bits(theirs[n])))
	}
}
