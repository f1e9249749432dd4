package chain

import (
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Meetings says how often lines trade with each other. The lines of a side fall into
// classes, and entry [a][b] is the mean number of lines in class a whose partner in a
// round is in class b.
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

// add counts each of the pairs with that weight.
func (m Meetings) add(pairs []kernel.Pair, classOf []uint16, weight float64) {
	for _, pair := range pairs {
		a, b := classOf[pair[0]], classOf[pair[1]]
		m[a][b] += weight
		m[b][a] += weight
	}
}

// withUniformRest lets the lines that have no partner yet pair off uniformly.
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
	// Each is scaled by its share of the rounds.
	Fresh, Stocked Meetings
	Matchings      int // in stock, which may be none
}

// Partners returns those of a side that trades. Its lines are sorted by total, and the
// classes take them in that order.
func (r *Rounds) Partners(t *work.Task, side matrix.Side, sizes []float64) Partners {
	p := r.sides[side].pairing
	classOf := work.Make[uint16](t, len(p.order))[:0]
	for class, size := range sizes {
		for range int(size) {
			classOf = append(classOf, uint16(class))
		}
	}
	found := Partners{p.freshMeetings(t, classOf, sizes), noMeetings(len(sizes)), int(p.kinds)}
	if p.kinds > 0 {
		for _, partners := range found.Fresh {
			for b := range partners {
				partners[b] /= freshEvery
			}
		}
		found.Stocked.add(p.stock, classOf, (1-1.0/freshEvery)/float64(p.kinds))
		t.Spend(2 * len(p.stock))
	}
	return found
}

// sampledLines is about how many lines are paired, over all rounds, to see whom they meet.
const sampledLines = 1 << 15

// freshMeetings samples the pairs that are chosen by rank, which recur often. A sample
// would miss the rare meetings of two given lines, so the uniform pairs are calculated.
func (p *pairing) freshMeetings(t *work.Task, classOf []uint16, sizes []float64) Meetings {
	if p.near == 0 && p.rich == 0 {
		return UniformMeetings(sizes)
	}
	const alwaysNear = 256
	byRank, rounds := noMeetings(len(sizes)), min(max(sampledLines/len(p.order), 16), 256)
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
