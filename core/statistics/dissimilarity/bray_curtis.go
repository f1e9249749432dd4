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
	declared.Name = "ruzicka"
	statistics.RegisterDissimilarity(declared.OfAbundances("jaccard"), ruzicka)
	declared.Name = "relative_bray_curtis"
	statistics.RegisterDissimilarity(declared.OfAbundances("sorensen"), relativeBrayCurtis)
}

// ruzicka is Jaccard's index for abundances.
func ruzicka(t *work.Task, study statistics.Study) statistics.PairFormula {
	compare := brayCurtis(t, study)
	return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
		compare(t, in, func(site int, values []float64) {
			for n, value := range values {
				values[n] = 2 * value / (1 + value)
			}
			visit(site, values)
		})
	}
}

// relativeBrayCurtis compares each species' share of its site. An empty site has no shares, and gives NaN.
func relativeBrayCurtis(t *work.Task, study statistics.Study) statistics.PairFormula {
	var shares []float64
	sums := work.Make[float64](t, study.Count(statistics.PerSite))
	return ofAbundances(t, study, math.NaN(), func(t *work.Task, view *matrix.View) []float64 {
		values, sites := view.Values(t, study.Species), view.Lists(t, study.Species).Items()
		shares = work.Resize(t, shares, len(values))
		clear(sums)
		for n, site := range sites {
			sums[site] += values[n]
		}
		for n, site := range sites {
			shares[n] = values[n] / sums[site]
		}
		t.Spend(4 * len(sites))
		return shares
	})
}

// brayCurtis is 1 - 2W / (A + B), where A and B are the total abundances of two sites, and W is the sum
// over the species of the smaller of their two abundances. Without abundances it is Sørensen's index.
func brayCurtis(t *work.Task, study statistics.Study) statistics.PairFormula {
	if study.Data.Values == nil {
		return ofSharedSpecies(sorensen)(t, study)
	}
	return ofAbundances(t, study, 0, func(t *work.Task, view *matrix.View) []float64 {
		return view.Values(t, study.Species)
	})
}

// ofAbundances returns the formula of Bray-Curtis for the abundances that read gives, species after species. An empty
// site has that sum.
func ofAbundances(
	t *work.Task, study statistics.Study, sumOfEmpty float64, read func(*work.Task, *matrix.View) []float64,
) statistics.PairFormula {
	side := study.Species.Other()
	sums, values := work.Make[float64](t, study.Lines(side)), work.Make[float64](t, study.Lines(side))
	// For each species: the index of its first abundance, and how many of its sites have been visited.
	starts, visited := work.Make[int](t, study.Lines(study.Species)), work.Make[int](t, study.Lines(study.Species))
	return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
		view := in.View(t)
		sites, species := view.Lists(t, side), view.Lists(t, in.Species)
		bySpecies, start := read(t, view), 0
		for site, richness := range view.Totals(t, side) {
			sums[site] = 0
			if richness == 0 {
				sums[site] = sumOfEmpty
			}
		}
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
