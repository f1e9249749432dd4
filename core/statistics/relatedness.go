package statistics

import (
	"math"

	"baberuth/core/distances"
	"baberuth/core/work"
)

func init() {
	registerForCommunities(ofDistances("mpd"), meanPairwiseDistance)
	registerForCommunities(ofDistances("mntd"), meanNearestDistance)
}

// ofDistances describes a statistic that is a weighted mean of distances between species.
func ofDistances(name string) Statistic {
	largest := func(_ *work.Task, study Study) float64 { return study.Distances.MaxDistance() }
	return Statistic{Name: name, ReadsValues: true, Needs: Distances, Largest: largest}
}

// meanPairwiseDistance is over the pairs of different species. With abundances it is over two
// individuals drawn with replacement, which can be of one species.
func meanPairwiseDistance(t *work.Task, study Study) communityFormula {
	ruler, weighted := study.Distances.NewCalculator(t), study.Data.Values != nil
	return func(t *work.Task, c distances.Community) float64 {
		switch {
		case len(c.Positions) < 2:
			return math.NaN()
		case weighted:
			return 2 * ruler.SumOverPairs(t, c)
		}
		return ruler.SumOverPairs(t, c) / float64(Pairs(len(c.Positions)))
	}
}

func meanNearestDistance(t *work.Task, study Study) communityFormula {
	ruler := study.Distances.NewCalculator(t)
	return func(t *work.Task, c distances.Community) float64 {
		if len(c.Positions) < 2 {
			return math.NaN()
		}
		return ruler.SumOfNearest(t, c) / c.Total
	}
}
