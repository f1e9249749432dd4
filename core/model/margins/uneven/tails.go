package uneven

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// Worms holds what the worms of a block's chains share.
type Worms struct {
	*Block
	// Trapped says that the set-up did not succeed, so that worms may be unable to close.
	Trapped bool

	rows         []span    // of the slots
	cells        column    // all the columns, one after another
	rates        []float64 // for each column, the sum of the rates at which its cells are filled
	tails        []int     // the running sum of the columns' weights as tails
	wormsInRound int
}

// Worms prepares them when it is first called.
func (b *Block) Worms(t *work.Task) *Worms {
	if b.worms != nil {
		return b.worms
	}
	rows, cols := len(b.Margins.Rows), len(b.Margins.Cols)
	if b.Margins.Presences()+rows > math.MaxUint32 {
		t.Fail(fault.TooLarge, "with these `probabilities`, a matrix can have at most 4 billion presences")
	}
	c := &Worms{
		Block: b, rows: work.Make[span](t, rows), cells: work.Make[cell](t, len(b.Odds)), rates: work.Make[float64](t, cols),
	}
	first := uint32(0)
	for i, total := range b.Margins.Rows {
		c.rows[i], first = span{first: first, count: uint32(total)}, first+uint32(total)+1
	}
	weights, stack := work.Make[float64](t, rows), work.Make[uint32](t, rows)
	for j := range cols {
		c.rates[j] = c.cells[j*rows:][:rows].fill(t, b.Column(j), weights, stack)
	}
	c.Trapped = !c.chooseTails(t) || !b.Converged
	b.worms = c
	return c
}

// fromScratch returns a chain at a matrix that is built from the totals.
func (c *Worms) fromScratch(t *work.Task) *crawler {
	m, w := c.givenMargins(), c.newCrawler(t)
	start := galeryser.Build(t, m, matrix.Descending(t, m.Rows), nil)
	if c.masked != nil {
		c.masked.ClearFixedCells(t, start)
	}
	if c.turned {
		start.TransposeTo(t, w.state)
	} else {
		start.CopyTo(t, w.state)
	}
	w.load(t)
	return w
}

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

// longestRound returns the attempts after which a round is given up. Few take more than twice the presences, but
// under a long and narrow mask the worms that matter are the rare long ones.
func (c *Worms) longestRound() int {
	const attemptsPerPresence, atLeast = 512, 1 << 16
	return atLeast + attemptsPerPresence*c.Margins.Presences()
}

// Work describes the rounds of worms.
type Work struct {
	Attempts float64 // in an average round
	// Burst is the length of the worm to which an average attempt belongs, as a share of a round. If it is large, the
	// work comes in a few long worms, between which the chain changes little.
	Burst   float64
	GivenUp bool // whether any round took too long
}

// Measure runs that many rounds.
func (c *Worms) Measure(t *work.Task, rounds int) Work {
	w, stream := c.fromScratch(t), random.Stream(1)
	var sum, squares float64
	note := func(attempts int) {
		sum, squares = sum+float64(attempts), squares+float64(float64(attempts)*float64(attempts))
	}
	for n := range warmUpRounds + rounds {
		if n == warmUpRounds {
			sum, squares = 0, 0
		}
		if c.Trapped || !w.round(t, &stream, note) {
			return Work{GivenUp: true}
		}
	}
	attempts := sum / float64(rounds)
	return Work{Attempts: attempts, Burst: squares / sum / attempts}
}
