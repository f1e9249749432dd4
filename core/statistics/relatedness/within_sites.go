package relatedness

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

func init() {
	registerForCommunities(ofDistances("mpd"), meanPairwiseDistance)
	registerForCommunities(ofDistances("mntd"), meanNearestDistance)
}

// ofDistances describes a statistic that is a weighted mean of distances between species.
func ofDistances(name string) statistics.Statistic {
	largest := func(_ *work.Task, study statistics.Study) float64 { return study.Distances.MaxDistance() }
	return statistics.Statistic{Name: name, ReadsValues: true, Needs: statistics.Distances, MaxValue: largest}
}

// meanPairwiseDistance (MPD) is the mean distance between two different species of a site. With
// abundances, it is the mean distance between two individuals drawn with replacement, which may be of
// the same species.
func meanPairwiseDistance(t *work.Task, study statistics.Study) communityFormula {
	calculator, weighted := study.Distances.NewCalculator(t), study.Data.Values != nil
	return func(t *work.Task, c distances.Community) float64 {
		switch {
		case len(c.Positions) < 2:
			return math.NaN()
		case weighted:
			return 2 * calculator.SumOverPairs(t, c)
		}
		return calculator.SumOverPairs(t, c) / float64(statistics.Pairs(len(c.Positions)))
	}
}

// meanNearestDistance (MNTD) is the mean distance from a species to the nearest other species of its
// site. With abundances, the mean is weighted by those.
func meanNearestDistance(t *work.Task, study statistics.Study) communityFormula {
	calculator := study.Distances.NewCalculator(t)
	return func(t *work.Task, c distances.Community) float64 {
		if len(c.Positions) < 2 {
			return math.NaN()
		}
		return calculator.SumOfNearest(t, c) / c.Total
	}
}
