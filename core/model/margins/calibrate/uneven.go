package calibrate

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
	"baberuth/core/model/margins/uneven"
)

// NeedsUnevenWorms reports whether a block with probabilities mixes too slowly by trades.
func NeedsUnevenWorms(t *work.Task, b *uneven.Block) bool { return roundsOfUnevenTrades(t, b) == 0 }

// roundsOfUnevenTrades returns those that the slowest flow needs, or 0 if worms would do better.
func roundsOfUnevenTrades(t *work.Task, b *uneven.Block) int {
	return Cached(t, "uneven flows "+digest(t, b), b.Margins, nil, func() int {
		if !b.Converged || hasNarrowColumn(t, b) {
			return 0
		}
		rate := slowestUnevenRate(t, b, relaxationsOfUnevenFlows(b)*unevenRoundCost(b)/unevenWormsCost(b))
		if rate == 0 {
			return 0
		}
		return int(math.Ceil(relaxationsOfUnevenFlows(b) / rate))
	})
}

func relaxationsOfUnevenFlows(b *uneven.Block) float64 {
	const tolerance = 0.05 // standard deviations
	return max(viaHub.enough, relaxationsForFlows(b.Margins.Presences(), tolerance))
}

func unevenRoundCost(b *uneven.Block) float64 {
	const costPerLine, cellsPerNanosecond = 20, 32
	return float64(uneven.ItemCost*chain.MinorityCells(b.Margins) + costPerLine*len(b.Margins.Cols) +
		len(b.Odds)/cellsPerNanosecond)
}

// unevenWormsCost estimates that of a null by worms. Beyond the cache, each of their moves waits for the memory.
func unevenWormsCost(b *uneven.Block) float64 {
	const attemptsPerPresence, cachedCells, slowestFactor = 20, 1 << 15, 6
	factor := min(1+float64(float64(len(b.Odds))/cachedCells), slowestFactor)
	return factor * float64(attemptsPerPresence*uneven.AttemptCost*b.Margins.Presences())
}

// digest stands for the odds in a key of the cache.
func digest(t *work.Task, b *uneven.Block) string {
	hash, text := sha256.New(), work.Make[byte](t, 4*len(b.Margins.Rows))
	for j := range b.Margins.Cols {
		for i, odds := range b.Column(j) {
			binary.LittleEndian.PutUint32(text[4*i:], math.Float32bits(odds))
		}
		hash.Write(text)
		t.Spend(len(text))
	}
	return string(hash.Sum(nil))
}

// UnevenRounds returns the length for a block with probabilities. Its margins and any fixed cells are as they were
// given to it. Pilots time the bulk of the cells, and the slowest flow is timed apart.
func UnevenRounds(t *work.Task, m matrix.Margins, masked *chain.MaskedBlock, b *uneven.Block, stream int) Length {
	return Cached(t, fmt.Sprint("uneven ", stream, digest(t, b)), m, nil, func() Length {
		forFlows, interval, roundCost := Length{Settled: true}, roundsPerInterval, unevenRoundCost(b)
		if stream < chain.HardCasesStream {
			forFlows.Steps = roundsOfUnevenTrades(t, b)
		} else {
			forFlows, roundCost = roundsOfUnevenWorms(t, b)
			interval = 1
		}
		if forFlows.Unvouched { // pilots would only repeat the rounds that were given up
			return forFlows
		}
		p := newPilots(t, m, masked, b.Factory(t, stream), roundsEffort)
		if p.starts[0].Overlap(t, p.starts[1]) == m.Presences() { // the odds all but settle the matrix
			return forFlows
		}
		p.cost += 2 * interval * int(roundCost)
		length := p.timeFromHub(t, interval)
		length.Steps = max(length.Steps, forFlows.Steps)
		return length
	})
}

// roundsOfUnevenWorms returns those that the slowest flow needs, and the cost of one.
func roundsOfUnevenWorms(t *work.Task, b *uneven.Block) (Length, float64) {
	const (
		// In theory a round is one relaxation time of every flow. This adds a margin, and long worms and worms that
		// turn back add to that.
		roundsEach = 1.25
		// The work is measured over as many rounds as have this many presences in all, within limits.
		measuredPresences, fewestRounds, mostRounds = 1 << 17, 8, 1024
	)
	round := b.Worms(t).Measure(t, max(fewestRounds, min(measuredPresences/b.Margins.Presences(), mostRounds)))
	rounds := max(viaHub.ample, relaxationsOfUnevenFlows(b)) * (roundsEach + round.Burst + turningBack(t, b))
	return Length{Steps: int(math.Ceil(rounds)), Settled: true, Unvouched: round.GivenUp},
		uneven.AttemptCost * round.Attempts
}

// turningBack returns the odds that a worm undoes its last move, at the row and the column where that is likeliest.
// For one line they are about 1 over the variance of its total, and at most 1.
func turningBack(t *work.Task, b *uneven.Block) float64 {
	ofRows, ofColumns := work.Make[float64](t, len(b.Margins.Rows)), work.Make[float64](t, len(b.Margins.Cols))
	for j := range ofColumns {
		for i, odds := range b.Column(j) {
			variance := varianceOf(chanceWith(odds))
			ofRows[i], ofColumns[j] = ofRows[i]+variance, ofColumns[j]+variance
		}
		t.Spend(3 * len(ofRows))
	}
	return 1/max(1, slices.Min(ofRows)) + 1/max(1, slices.Min(ofColumns))
}
