package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Where only one side of a large matrix trades, its lines are dealt at random into
// groups, and pair within them for a spell of rounds. A group stays in one core's
// cache all that time. Otherwise half the matrix would change cores in each round,
// which on CPUs made of several chips costs more than a second thread gains.
//
// Given the groups, a spell repeats one symmetric round, so it is symmetric too.
const (
	// After a spell, a line of typical total keeps 1/64 of its presences, and at most
	// 1/256 more because its partners were few: the loss is a third of a round.
	spellRounds = 6
	groupLines  = 256 // at least

	// Groups come in fours, which threads can usually share evenly.
	groupMultiple      = 4
	fewestGroupedWords = 1 << 18
)

// countGroups returns how many groups the rows form, or 0 if they pair freely.
func countGroups(m matrix.Margins, p *pairing) int {
	if p.rich > 0 || nominalWords(m) < fewestGroupedWords {
		return 0
	}
	return len(m.Rows) / (groupMultiple * groupLines) * groupMultiple
}

// nextSpell puts the short spell first, or backward last, so that the two mirror each other.
func nextSpell(left int, backward bool) (rounds int) {
	if backward {
		return min(left, spellRounds)
	}
	return (left-1)%spellRounds + 1
}

func (r *Rounds) runSpells(t *work.Task, s *side, steps int, backward bool, stream *random.Stream) {
	if r.members == nil {
		r.members = work.Make[uint32](t, len(s.totals))
	}
	r.equipWorkers(t)
	for steps > 0 {
		rounds := nextSpell(steps, backward)
		for line := range r.members {
			place := stream.Below(line + 1)
			r.members[line], r.members[place] = r.members[place], uint32(line)
			t.Spend(4)
		}
		streams := random.Stream(stream.Uint64())
		t.Each(r.groups, 1, func(t *work.Task, worker, group, _ int) {
			r.runGroup(t, s, group, rounds, streams.Child(uint64(group)), r.scratch[worker])
		})
		steps -= rounds
	}
}

func (r *Rounds) runGroup(t *work.Task, s *side, group, rounds int, stream random.Stream, scratch *matrix.Scratch) {
	all := len(s.totals) / 2
	low, high := group*all/r.groups, (group+1)*all/r.groups
	pairs, pool := r.room[low:high], r.pool[2*low:2*high]
	trade := func(some []kernel.Pair, trades random.Stream, scratch *matrix.Scratch) {
		s.lines.TradeRound(s.totals, some, trades, scratch)
	}
	for range rounds {
		copy(pool, r.members[2*low:])
		kernel.Match(pairs, pool, 0, &stream)
		tradeInPieces(t, trade, pairs, random.Stream(stream.Uint64()), scratch, s.cost/all)
	}
}
