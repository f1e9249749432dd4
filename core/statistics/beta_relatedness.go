package statistics

import (
	"math"

	"baberuth/core/distances"
	"baberuth/core/kernel"
	"baberuth/core/work"
)

func init() {
	registerDissimilarity(ofDistances("beta_mpd"), betaPairwiseDistance)
	registerDissimilarity(ofDistances("beta_mntd"), betaNearestDistance)
}

// betaPairwiseDistance is the mean distance from a species of one site to a species of the other.
func betaPairwiseDistance(t *work.Task, study Study) comparer {
	ruler, count := study.Distances.NewCalculator(t), study.Count(PerSite)
	sums, values := work.Make[kernel.Lanes](t, count), work.Make[float64](t, count)
	return func(t *work.Task, s *Subject, visit func(int, []float64)) {
		sites := s.communities(t)
		for first := 0; first < count; first += distances.BatchSize {
			few := sites[first:min(first+distances.BatchSize, count)]
			ruler.SumsToAll(t, sums[first:], sites[first:], few)
			for lane, own := range few {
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

// betaNearestDistance is the mean, over the species of both sites, of the distance to the other site's nearest.
func betaNearestDistance(t *work.Task, study Study) comparer {
	ruler, count := study.Distances.NewCalculator(t), study.Count(PerSite)
	sums, pairs := work.Make[kernel.Lanes](t, count), work.Make[float64](t, Pairs(count))
	return func(t *work.Task, s *Subject, visit func(int, []float64)) {
		sites := s.communities(t)
		// A pair gets one direction when its later site has a lane, and waits for the other.
		for first := (count - 1) / distances.BatchSize * distances.BatchSize; first >= 0; first -= distances.BatchSize {
			few := sites[first:min(first+distances.BatchSize, count)]
			ruler.SumsToNearest(t, sums, sites, few)
			for earlier := range first + len(few) {
				for site, offset := max(first, earlier+1), PairOffset(count, earlier); site < first+len(few); site++ {
					pairs[offset+site] = sums[earlier][site-first]
				}
			}
			for lane, own := range few {
				site := first + lane
				values := pairs[PairOffset(count, site)+site+1:][:count-site-1]
				for n, other := range sites[site+1:] {
					values[n] = meanBetween(own, other, values[n]+sums[site+1+n][lane], own.Total+other.Total)
				}
				t.Spend(3 * count)
				visit(site, values)
			}
		}
	}
}

func meanBetween(a, b distances.Community, sum, weight float64) float64 {
	if len(a.Positions) == 0 || len(b.Positions) == 0 {
		return math.NaN()
	}
	return sum / weight
}
