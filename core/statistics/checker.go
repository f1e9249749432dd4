package statistics

import (
	"baberuth/core/kernel"
	"baberuth/core/work"
)

func init() {
	register(scalar("checker", "fewer species pairs never meet than expected", "more species pairs never meet than expected", checker))
}

// checker counts the pairs of species that share no site. It leaves out species that occur nowhere, as
// EcoSimR does.
func checker(*work.Task, Study) formula {
	var cooccurringPairs func(*work.Task, *Input) int
	return func(t *work.Task, in *Input) float64 {
		if cooccurringPairs == nil {
			cooccurringPairs = chooseCooccurringPairs(t, in)
		}
		occurring := 0
		for _, total := range in.View(t).Totals(t, in.Species) {
			occurring += min(total, 1)
		}
		return float64(Pairs(occurring) - cooccurringPairs(t, in))
	}
}

// chooseCooccurringPairs returns the fastest function for counting the pairs of species that share a
// site. It judges by the first matrix, since the nulls of one model are much alike.
func chooseCooccurringPairs(t *work.Task, in *Input) func(*work.Task, *Input) int {
	// These are rough times in nanoseconds, which affect only the choice of algorithm.
	const readCost, countCost, presenceCost = 0.1, 0.3, 3
	read, counted, fits := invertedIndexWork(t, in, in.Species)
	unionCost := float64(readCost*read) + float64(countCost*counted) + float64(presenceCost*in.View(t).Presences())
	if pairCost, _ := overlapCost(t, in.View(t), in.Species); fits && unionCost < pairCost {
		return cooccurringPairsByUnion(t, newInvertedIndex(t, in, in.Species))
	}
	return cooccurringPairsByListing(newOverlapCounter(t, in.View(t), in.Species))
}

// cooccurringPairsByUnion finds the earlier species that co-occur with a species as the union of the
// bit sets of its sites. Many species have a single site, and those come last in the walk. They need no
// union, since each co-occurs with exactly the other species of its site.
func cooccurringPairsByUnion(t *work.Task, index *invertedIndex) func(*work.Task, *Input) int {
	// For each site: its number of species, minus the single-site species that have been counted.
	others := work.Make[int](t, len(index.buffer))
	return func(t *work.Task, in *Input) (pairs int) {
		copy(others, in.View(t).Totals(t, index.side.Other()))
		index.walk(t, in, func(sites []uint32, usedWords int) {
			if len(sites) > 1 {
				pairs += kernel.UnionOnes(index.words, index.width, sites, usedWords)
			} else {
				others[sites[0]]--
				pairs += others[sites[0]]
			}
		})
		return pairs
	}
}

// cooccurringPairsByListing lists the later species that co-occur with each species.
func cooccurringPairsByListing(counter *overlapCounter) func(*work.Task, *Input) int {
	return func(t *work.Task, in *Input) (pairs int) {
		view := in.View(t)
		for i := range in.Lines(counter.side) {
			later, _ := counter.overlapping(t, view, i)
			pairs += len(later)
		}
		return pairs
	}
}
