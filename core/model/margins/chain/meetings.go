package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Meetings says how often lines trade with each other. The lines of a side are divided into
// classes, and entry [a][b] is the expected number of lines in class a whose partner in one round
// is in class b.
type Meetings [][]float64

// UniformMeetings returns the meetings when classes with these numbers of lines pair off uniformly.
func UniformMeetings(sizes []float64) Meetings { return noMeetings(len(sizes)).withUniformRest(sizes) }

func noMeetings(classes int) Meetings {
	m := make(Meetings, classes)
	for a := range m {
		m[a] = make([]float64, classes)
	}
	return m
}

// add records each of the pairs as a meeting with the given weight.
func (m Meetings) add(pairs []kernel.Pair, classOf []uint16, weight float64) {
	for _, pair := range pairs {
		a, b := classOf[pair[0]], classOf[pair[1]]
		m[a][b] += weight
		m[b][a] += weight
	}
}

// withUniformRest completes m, in place, by pairing off uniformly the lines that have no partner
// yet.
func (m Meetings) withUniformRest(sizes []float64) Meetings {
	left, allLeft := slices.Clone(sizes), 0.0
	for a, partners := range m {
		for _, count := range partners {
			left[a] = max(left[a]-count, 0)
		}
		allLeft += left[a]
	}
	for a := range m {
		for b, partners := range left {
			if a == b {
				partners -= partners / sizes[a] // a line does not meet itself
			}
			m[a][b] += left[a] * partners / max(allLeft-1, 1)
		}
	}
	return m
}

// Partners describes how the lines of a side pair off over many rounds.
type Partners struct {
	// The meetings in rounds with fresh pairings, and in rounds with precomputed ones. Each is
	// weighted by its share of the rounds, so their sum describes an average round.
	Fresh, Precomputed Meetings
	PrecomputedCount   int // the number of precomputed pairings, which may be 0
	// Extra holds the meetings of lonely lines after a round, or is nil.
	Extra Meetings
}

// Partners describes the pairing of a side that trades. The lines must be sorted by total. The
// classes are runs of consecutive lines, with the given sizes.
func (r *Rounds) Partners(t *work.Task, side matrix.Side, sizes []float64) Partners {
	p := r.sides[side].pairing
	classOf := work.Make[uint16](t, len(p.order))[:0]
	for class, size := range sizes {
		for range int(size) {
			classOf = append(classOf, uint16(class))
		}
	}
	found := Partners{
		Fresh: p.freshMeetings(t, classOf, sizes), Precomputed: noMeetings(len(sizes)),
		PrecomputedCount: int(p.precomputedCount),
	}
	if p.precomputedCount > 0 {
		for _, partners := range found.Fresh {
			for b := range partners {
				partners[b] /= freshEvery
			}
		}
		found.Precomputed.add(p.precomputed, classOf, (1-1.0/freshEvery)/float64(p.precomputedCount))
		t.Spend(2 * len(p.precomputed))
	}
	if e := r.sides[side].extraTrades; e != nil {
		found.Extra = e.meetings(t, classOf, sizes)
	}
	return found
}

func (e *extraTrades) meetings(t *work.Task, classOf []uint16, sizes []float64) Meetings {
	m, starts := noMeetings(len(sizes)), make([]int, len(sizes)+1)
	for class, size := range sizes {
		starts[class+1] = starts[class] + int(size)
	}
	for _, own := range e.searches {
		a, each := classOf[own.rank], float64(e.count)/float64(len(e.searches)*(own.high-own.low-1))
		for b := classOf[own.low]; b <= classOf[own.high-1]; b++ {
			partners := min(own.high, starts[b+1]) - max(own.low, starts[b])
			if a == b {
				partners--
			}
			m[a][b] += float64(each * float64(partners))
			m[b][a] += float64(each * float64(partners))
			t.Spend(5)
		}
	}
	return m
}

// freshMeetings simulates enough rounds to pair about sampledLines lines in all, within these
// limits.
const sampledLines, minSampledRounds, maxSampledRounds = 1 << 15, 16, 256

// freshMeetings returns the meetings in a round with a fresh pairing. Pairs that are chosen by rank
// recur often, so it estimates those by simulation. It calculates the uniform pairs instead,
// because a simulation would miss the rare meetings of two given lines.
func (p *pairing) freshMeetings(t *work.Task, classOf []uint16, sizes []float64) Meetings {
	if p.near == 0 && p.rich == 0 {
		return UniformMeetings(sizes)
	}
	const alwaysNear = 256 // pairing.near is a chance out of 256
	byRank, rounds := noMeetings(len(sizes)), min(max(sampledLines/len(p.order), minSampledRounds), maxSampledRounds)
	pairs, pool, stream := work.Make[kernel.Pair](t, len(p.order)/2), work.Make[uint32](t, len(p.order)), random.Stream(0)
	for range rounds {
		if p.near > 0 {
			near := pairing{order: p.order, near: alwaysNear}
			near.draw(pairs, pool, &stream)
			byRank.add(pairs, classOf, float64(p.near)/alwaysNear/float64(rounds))
		} else {
			copy(pool, p.order)
			byRank.add(pairs[:pairRich(pairs, pool, p.rich, &stream)], classOf, 1/float64(rounds))
		}
		t.Spend(5 * len(pool))
	}
	return byRank.withUniformRest(sizes)
}
