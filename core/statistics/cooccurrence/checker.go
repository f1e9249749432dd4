package cooccurrence

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/overlap"
)

func init() {
	statistics.Register(statistics.Scalar("checker", "fewer species pairs never meet than expected",
		"more species pairs never meet than expected", checker))
}

// checker counts the pairs of species that share no site. It leaves out species that occur nowhere, as
// EcoSimR does.
func checker(*work.Task, statistics.Study) statistics.Formula {
	var cooccurringPairs func(*work.Task, *statistics.Input) int
	return func(t *work.Task, in *statistics.Input) float64 {
		if cooccurringPairs == nil {
			cooccurringPairs = chooseCooccurringPairs(t, in)
		}
		occurring := 0
		for _, total := range in.View(t).Totals(t, in.Species) {
			occurring += min(total, 1)
		}
		return float64(statistics.Pairs(occurring) - cooccurringPairs(t, in))
	}
}

// chooseCooccurringPairs returns the fastest function for counting the pairs of species that share a
// site. It judges by the first matrix, since the nulls of one model are much alike.
func chooseCooccurringPairs(t *work.Task, in *statistics.Input) func(*work.Task, *statistics.Input) int {
	// These are rough times in nanoseconds, which affect only the choice of algorithm.
	const readCost, countCost, presenceCost = 0.1, 0.3, 3
	read, counted, fits := overlap.IndexWork(t, in, in.Species)
	unionCost := float64(readCost*read) + float64(countCost*counted) + float64(presenceCost*in.View(t).Presences())
	if pairCost, _ := overlap.CounterCost(t, in.View(t), in.Species); fits && unionCost < pairCost {
		return cooccurringPairsByUnion(t, in, overlap.NewIndex(t, in, in.Species))
	}
	return cooccurringPairsByListing(overlap.NewCounter(t, in.View(t), in.Species))
}

// cooccurringPairsByUnion finds the earlier species that co-occur with a species as the union of the
// bit sets of its sites. Many species have a single site, and those come last in the walk. They need no
// union, since each co-occurs with exactly the other species of its site.
func cooccurringPairsByUnion(
	t *work.Task, first *statistics.Input, index *overlap.Index,
) func(*work.Task, *statistics.Input) int {
	// For each site: its number of species, minus the single-site species that have been counted.
	others := work.Make[int](t, first.Lines(index.Side.Other()))
	return func(t *work.Task, in *statistics.Input) (pairs int) {
		copy(others, in.View(t).Totals(t, index.Side.Other()))
		index.Walk(t, in, func(sites []uint32, usedWords int) {
			if len(sites) > 1 {
				pairs += kernel.UnionOnes(index.Words, index.Width, sites, usedWords)
			} else {
				others[sites[0]]--
				pairs += others[sites[0]]
			}
		})
		return pairs
	}
}

// cooccurringPairsByListing lists the later species that co-occur with each species.
func cooccurringPairsByListing(counter *overlap.Counter) func(*work.Task, *statistics.Input) int {
	return func(t *work.Task, in *statistics.Input) (pairs int) {
		counter.Load(t, in.View(t))
		for i := range in.Lines(counter.Side) {
			later, _ := counter.Overlapping(t, i)
			pairs += len(later)
		}
		return pairs
	}
}
