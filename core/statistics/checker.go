package statistics

import (
	"baberuth/core/kernel"
	"baberuth/core/work"
)

func init() {
	register(scalar("checker", "fewer species pairs never meet than expected", "more species pairs never meet than expected", checker))
}

// checker leaves out species that occur nowhere, as EcoSimR does.
func checker(*work.Task, Study) formula {
	var meetingPairs func(*work.Task, *Subject) int
	return func(t *work.Task, s *Subject) float64 {
		if meetingPairs == nil {
			meetingPairs = chooseMeetingPairs(t, s)
		}
		occurring := 0
		for _, total := range s.View(t).Totals(t, s.Species) {
			occurring += min(total, 1)
		}
		return float64(Pairs(occurring) - meetingPairs(t, s))
	}
}

// chooseMeetingPairs returns the fastest way to count the pairs of species that share a site.
// It judges by the first matrix, since a model's nulls are much alike.
func chooseMeetingPairs(t *work.Task, s *Subject) func(*work.Task, *Subject) int {
	const readCost, countCost, presenceCost = 0.1, 0.3, 3 // in nanoseconds
	read, counted, fits := holdersWork(t, s, s.Species)
	unionCost := float64(readCost*read) + float64(countCost*counted) + float64(presenceCost*s.View(t).Presences())
	if pairCost, _ := meetingCost(t, s.View(t), s.Species); fits && unionCost < pairCost {
		return meetingPairsByUnion(t, newHolders(t, s, s.Species))
	}
	return meetingPairsOneByOne(newMeetings(t, s.View(t), s.Species))
}

// meetingPairsByUnion uses that a species meets just those that are found at any of its sites.
// One with a single site, as many have, meets all the others there.
func meetingPairsByUnion(t *work.Task, h *holders) func(*work.Task, *Subject) int {
	others := work.Make[int](t, len(h.buffer)) // at each site, less the single-site species so far
	return func(t *work.Task, s *Subject) (pairs int) {
		copy(others, s.View(t).Totals(t, h.side.Other()))
		h.walk(t, s, func(sites []uint32, firstWords int) {
			if len(sites) > 1 {
				pairs += kernel.UnionOnes(h.words, h.width, sites, firstWords)
			} else {
				others[sites[0]]--
				pairs += others[sites[0]]
			}
		})
		return pairs
	}
}

func meetingPairsOneByOne(m *meetings) func(*work.Task, *Subject) int {
	return func(t *work.Task, s *Subject) (pairs int) {
		view := s.View(t)
		for i := range s.Lines(m.side) {
			later, _ := m.of(t, view, i)
			pairs += len(later)
		}
		return pairs
	}
}
