package relatedness

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

func init() {
	statistics.RegisterDissimilarity(ofDistances("beta_mpd"), betaPairwiseDistance)
	statistics.RegisterDissimilarity(ofDistances("beta_mntd"), betaNearestDistance)
}

// betaPairwiseDistance is the mean distance from a species of one site to a species of the other.
func betaPairwiseDistance(t *work.Task, study statistics.Study) statistics.PairFormula {
	calculator, count := study.Distances.NewCalculator(t), study.Count(statistics.PerSite)
	sums, values := work.Make[kernel.Lanes](t, count), work.Make[float64](t, count)
	return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
		sites := communitiesOf(t, in)
		for first := 0; first < count; first += distances.BatchSize {
			batch := sites[first:min(first+distances.BatchSize, count)]
			calculator.SumsToAll(t, sums[first:], sites[first:], batch)
			for lane, own := range batch {
				site := first + lane
				for other := site + 1; other < count; other++ {
					values[other] = meanBetween(own, sites[other], sums[other][lane], own.Total*sites[other].Total)
				}
				t.Spend(2 * (count - site))
				visit(site, values[site+1:])
			}
		}
	}
}

// betaNearestDistance is the mean, over the species of both sites, of the distance to the nearest
// species of the other site.
func betaNearestDistance(t *work.Task, study statistics.Study) statistics.PairFormula {
	calculator, count := study.Distances.NewCalculator(t), study.Count(statistics.PerSite)
	sums, pairs := work.Make[kernel.Lanes](t, count), work.Make[float64](t, statistics.Pairs(count))
	return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
		sites := communitiesOf(t, in)
		// A pair's value needs the sums in both directions. The batches go from last to first. When the
		// later site of a pair is in the batch, one sum is saved in pairs. When the earlier site is,
		// the other sum is added to it.
		for first := (count - 1) / distances.BatchSize * distances.BatchSize; first >= 0; first -= distances.BatchSize {
			batch := sites[first:min(first+distances.BatchSize, count)]
			calculator.SumsToNearest(t, sums, sites, batch)
			for earlier := range first + len(batch) {
				for site, offset := max(first, earlier+1), statistics.PairOffset(count, earlier); site < first+len(batch); site++ {
					pairs[offset+site] = sums[earlier][site-first]
				}
			}
			for lane, own := range batch {
				site := first + lane
				values := pairs[statistics.PairOffset(count, site)+site+1:][:count-site-1]
				for n, other := range sites[site+1:] {
					values[n] = meanBetween(own, other, values[n]+sums[site+1+n][lane], own.Total+other.Total)
				}
				t.Spend(3 * count)
				visit(site, values)
			}
		}
	}
}

// meanBetween returns sum / weight, or NaN if either site is empty.
func meanBetween(a, b distances.Community, sum, weight float64) float64 {
	if len(a.Positions) == 0 || len(b.Positions) == 0 {
		return math.NaN()
	}
	return sum / weight
}
