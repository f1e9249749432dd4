package uneven

import (
	"math"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A round should try to fill each cell about once at its own rate, so the head should visit each column as often as
// the sum of those rates. In most matrices the worms of one rich column do that for all. But where the odds divide a
// matrix into parts, as distant regions or seasons do, a worm seldom leaves its own. A trial run finds those parts.

const (
	// The trial makes the visits of trialRounds, after those of warmUpRounds.
	warmUpRounds, trialRounds = 8, 32
	// A column gets worms of its own if it lacks more visits than this many times their square root, which chance
	// alone seldom explains.
	shortfall = 3
)

// chooseTails sets where worms start, and how many make a round. It reports false if a worm would not close.
func (c *Worms) chooseTails(t *work.Task) (closed bool) {
	w, stream := c.fromScratch(t), random.Stream(0)
	visits := work.Make[int](t, len(c.rates))
	c.tails = work.Make[int](t, len(c.rates))
	cover := func(rounds int) bool {
		clear(visits)
		clear(c.tails)
		left := rounds * c.longestRound()
		for _, j := range matrix.Descending(t, c.Margins.Cols) {
			wanted := float64(float64(rounds) * c.rates[j])
			if visits[j] > 0 && float64(visits[j]) >= wanted-float64(shortfall*math.Sqrt(wanted)) {
				continue
			}
			for float64(visits[j]) < wanted {
				c.tails[j]++
				if left = w.crawl(t, j, left, &stream, visits); left < 0 {
					return false
				}
			}
		}
		return true
	}
	closed = cover(warmUpRounds) && cover(trialRounds)
	for j := 1; j < len(c.tails); j++ {
		c.tails[j] += c.tails[j-1]
	}
	c.wormsInRound = (c.tails[len(c.tails)-1] + trialRounds - 1) / trialRounds
	return closed
}

// longestRound returns the attempts after which a round is given up. Most take a few for each presence, but
// under a long and narrow mask the worms that matter are the rare long ones.
func (c *Worms) longestRound() int {
	const attemptsPerPresence, atLeast = 512, 1 << 16
	return atLeast + attemptsPerPresence*c.Margins.Presences()
}
