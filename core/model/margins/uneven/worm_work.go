package uneven

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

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
		if c.trapped || !w.round(t, &stream, note) {
			return Work{GivenUp: true}
		}
	}
	attempts := sum / float64(rounds)
	return Work{Attempts: attempts, Burst: squares / sum / attempts}
}
