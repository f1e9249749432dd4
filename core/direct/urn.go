package direct

import (
	"math"
	"math/bits"

	"baberuth/core/random"
	"baberuth/core/work"
)

// urn holds balls, each marked with a place on a line. It is a binary tree of counts: node n has
// the balls of nodes 2n and 2n + 1, and each leaf those of one place.
type urn struct {
	nodes  []int
	leaves int      // a power of 2, and the first leaf
	places []uint32 // of each leaf in use
	rank   []uint32 // of each place among those, from 1, or 0
}

func newUrn(t *work.Task, length int) *urn { return &urn{rank: work.Make[uint32](t, length)} }

// refill puts in, for each of the places, as many balls as its count, or one if there are no counts.
func (u *urn) refill(t *work.Task, places []uint32, counts []float64) {
	for _, place := range u.places {
		u.rank[place] = 0
	}
	u.places = work.Resize(t, u.places, min(len(places), len(u.rank)))[:0]
	for _, place := range places {
		if t.Spend(4); u.rank[place] == 0 {
			u.places = append(u.places, place)
			u.rank[place] = uint32(len(u.places))
		}
	}
	u.leaves = 1 << bits.Len(uint(len(u.places)-1))
	u.nodes = work.Resize(t, u.nodes, 2*u.leaves)
	clear(u.nodes)
	for n, place := range places {
		if t.Spend(2); counts == nil {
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

// add changes the number of balls of a place.
func (u *urn) add(place uint32, balls int) {
	for node := u.leaf(place); node > 0; node /= 2 {
		u.nodes[node] += balls
	}
}

// takeOne takes a uniform ball from under a node, and returns its place. It leaves the nodes
// above that one for the caller to lower.
func (u *urn) takeOne(stream *random.Stream, node int) uint32 {
	nodes := u.nodes
	for ball := stream.Below(nodes[node]); node < u.leaves; {
		nodes[node]--
		left := nodes[2*node]
		past := (left - 1 - ball) >> 63 // all ones if the ball is on the right, with no branch to mispredict
		node, ball = 2*node-past, ball-left&past
	}
	nodes[node]--
	return u.places[node-u.leaves]
}

// handful is the places of some balls, with how many each has.
type handful struct {
	places []uint32
	counts []float64
}

// take is takeOne for any number of balls, which it adds to the handful.
func (u *urn) take(t *work.Task, stream *random.Stream, node, balls int, h *handful) {
	switch {
	case balls == 0:
	case balls == 1:
		h.places, h.counts = append(h.places, u.takeOne(stream, node)), append(h.counts, 1)
	case node >= u.leaves:
		u.nodes[node] -= balls
		h.places, h.counts = append(h.places, u.places[node-u.leaves]), append(h.counts, float64(balls))
	default:
		left := stream.Hypergeometric(u.nodes[2*node], u.nodes[2*node+1], balls)
		u.nodes[node] -= balls
		t.Spend(50 + int(math.Sqrt(float64(balls))))
		u.take(t, stream, 2*node, left, h)
		u.take(t, stream, 2*node+1, balls-left, h)
	}
}
