package chain

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// When only one side of a large matrix trades, its lines are divided at random into groups. They
// pair only within their group for a few rounds, and are then divided anew. This keeps each group
// in one core's cache. Otherwise half the matrix would move between cores in every round, which on
// CPUs made of several chips costs more than a second thread gains.
//
// The rounds under one grouping all have the same symmetric transition matrix, so together they are
// symmetric too.
const (
	// A trade leaves a line of typical total about half of its presences, so six rounds leave it
	// 1/64. Having only its own group as partners adds at most 1/256 to that, which costs as much
	// mixing as a third of a round.
	roundsPerGrouping = 6
	minGroupLines     = 256 // the smallest size of a group

	// The number of groups is a multiple of four, so that threads can usually share them evenly.
	groupMultiple = 4
	// Matrices under this size (2 MB of packed bits) are not grouped.
	minGroupedWords = 1 << 18
)

// countGroups returns how many groups the rows form, or 0 if they pair freely.
func countGroups(m matrix.Margins, p *pairing) int {
	if p.rich > 0 || nominalWords(m) < minGroupedWords {
		return 0
	}
	return len(m.Rows) / (groupMultiple * minGroupLines) * groupMultiple
}

// roundsInNextGrouping returns how many of the rounds that are left use the next grouping. If the
// rounds do not divide evenly, the grouping with fewer comes first in a forward run and last in a
// backward run, so that each run is the time reversal of the other.
func roundsInNextGrouping(left int, backward bool) (rounds int) {
	if backward {
		return min(left, roundsPerGrouping)
	}
	return (left-1)%roundsPerGrouping + 1
}

// runInGroups takes all the steps of a run. For each grouping it shuffles the lines into r.members,
// and the threads then take whole groups.
func (r *Rounds) runInGroups(t *work.Task, s *side, steps int, backward bool, stream *random.Stream) {
	if r.members == nil {
		r.members = work.Make[uint32](t, len(s.totals))
	}
	r.makeWorkerScratch(t)
	for steps > 0 {
		rounds := roundsInNextGrouping(steps, backward)
		for line := range r.members {
			position := stream.Below(line + 1)
			r.members[line], r.members[position] = r.members[position], uint32(line)
			t.Spend(4)
		}
		streams := random.Stream(stream.Uint64())
		t.Each(r.groups, 1, func(t *work.Task, worker, group, _ int) {
			r.runGroup(t, s, group, rounds, streams.Child(uint64(group)), r.scratch[worker])
		})
		steps -= rounds
	}
}

// runGroup runs that many rounds within one group. It uses only the group's own part of the shared
// buffers.
func (r *Rounds) runGroup(t *work.Task, s *side, group, rounds int, stream random.Stream, scratch *matrix.Scratch) {
	allPairs := len(s.totals) / 2
	low, high := group*allPairs/r.groups, (group+1)*allPairs/r.groups
	pairs, pool := r.pairBuffer[low:high], r.pool[2*low:2*high]
	trade := func(some []kernel.Pair, trades random.Stream, scratch *matrix.Scratch) {
		s.lines.TradeRound(s.totals, some, trades, scratch)
	}
	for range rounds {
		copy(pool, r.members[2*low:])
		kernel.Match(pairs, pool, 0, &stream)
		tradeInPieces(t, trade, pairs, random.Stream(stream.Uint64()), scratch, s.cost/allPairs)
	}
}
