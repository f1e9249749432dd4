package direct

import (
	"math"
	"math/bits"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// urn holds balls, each marked with a place on a line, and draws them without replacement. It stores
// only counts, in a binary tree: each leaf counts the balls of one place, and node n is the sum of
// nodes 2n and 2n + 1. So a draw takes time in proportion to the logarithm of the number of places.
type urn struct {
	nodes  []int
	leaves int      // the number of leaves, a power of 2, which is also the index of the first
	places []uint32 // the place of each leaf in use
	rank   []uint32 // for each place, 1 plus its index in places, or 0 if it has no leaf
}

// root is the node that counts all the balls in an urn.
const root = 1

func newUrn(t *work.Task, length int) *urn { return &urn{rank: work.Make[uint32](t, length)} }

// refill empties the urn, and then adds counts[n] balls for each places[n], or one if counts is nil.
// A place may be listed more than once.
func (u *urn) refill(t *work.Task, places []uint32, counts []float64) {
	for _, place := range u.places {
		u.rank[place] = 0
	}
	u.places = work.Resize(t, u.places, min(len(places), len(u.rank)))[:0]
	for _, place := range places {
		t.Spend(4)
		if u.rank[place] == 0 {
			u.places = append(u.places, place)
			u.rank[place] = uint32(len(u.places))
		}
	}
	u.leaves = 1 << bits.Len(uint(len(u.places)-1))
	u.nodes = work.Resize(t, u.nodes, 2*u.leaves)
	clear(u.nodes)
	for n, place := range places {
		t.Spend(2)
		if counts == nil {
			u.nodes[u.leaf(place)]++
		} else {
			u.nodes[u.leaf(place)] += int(counts[n])
		}
	}
	for node := u.leaves - 1; node > 0; node-- {
		u.nodes[node] = u.nodes[2*node] + u.nodes[2*node+1]
	}
}

func (u *urn) leaf(place uint32) int { return u.leaves + int(u.rank[place]) - 1 }

// add adds balls for a place, or removes them if the number is negative.
func (u *urn) add(place uint32, balls int) {
	for node := u.leaf(place); node > 0; node /= 2 {
		u.nodes[node] += balls
	}
}

// takeOne removes a uniformly random ball from those under a node, and returns its place. The caller
// must lower the counts of the nodes above that one.
func (u *urn) takeOne(stream *random.Stream, node int) uint32 {
	nodes := u.nodes
	for ball := stream.Below(nodes[node]); node < u.leaves; {
		nodes[node]--
		left := nodes[2*node]
		right := (left - 1 - ball) >> 63 // -1 if the ball is on the right and else 0, with no branch to mispredict
		node, ball = 2*node-right, ball-(left&right)
	}
	nodes[node]--
	return u.places[node-u.leaves]
}

// sample is a set of drawn balls: their distinct places, and the number of balls for each.
type sample struct {
	places []uint32
	counts []float64
}

// take is takeOne for any number of balls, which it appends to a sample. A hypergeometric draw
// splits them between the node's two children.
func (u *urn) take(t *work.Task, stream *random.Stream, node, balls int, into *sample) {
	switch {
	case balls == 0:
	case balls == 1:
		into.places, into.counts = append(into.places, u.takeOne(stream, node)), append(into.counts, 1)
	case node >= u.leaves:
		u.nodes[node] -= balls
		into.places, into.counts = append(into.places, u.places[node-u.leaves]), append(into.counts, float64(balls))
	default:
		left := stream.Hypergeometric(u.nodes[2*node], u.nodes[2*node+1], balls)
		u.nodes[node] -= balls
		t.Spend(50 + int(math.Sqrt(float64(balls))))
		u.take(t, stream, 2*node, left, into)
		u.take(t, stream, 2*node+1, balls-left, into)
	}
}
