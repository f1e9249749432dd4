package calibrate

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// The stream for hard cases is used only where it is needed, so that other matrices keep the nulls of their seeds.

// NeedsWorms reports whether a masked block can have worms, and mixes too slowly without them.
func NeedsWorms(t *work.Task, masked *chain.MaskedBlock) bool {
	return masked.HasWorms(t, chain.HardCasesStream) &&
		Cached(t, fmt.Sprint("flows ", masked.Symmetric), masked.Margins, masked.Fixed(), func() bool {
			return followFlows(t, masked, masked.Symmetric).isSlow
		})
}

// slowRate is the decay rate in a round above which no pattern is worth extra trades. Checking it first spares most
// matrices the pilots when the user gives the steps.
const slowRate = 0.1

// NeedsExtraTrades reports whether a block without fixed cells has slow lines that set its length, and that extra
// trades would speed up.
func NeedsExtraTrades(t *work.Task, m matrix.Margins) bool {
	if !chain.HasLonelyLines(t, m) {
		return false
	}
	m = m.Sorted(t)
	rounds := func() *chain.Rounds { return newRounds(t, m, chain.UsualStream)(t).(*chain.Rounds) }
	if cachedRoundsRate(t, m, chain.UsualStream, rounds).lost > slowRate {
		return false
	}
	usual := Rounds(t, m, chain.UsualStream)
	if !usual.lengthened && usual.Wanted == 0 {
		return false
	}
	const leastGain = 1.5 // about what the extra trades can add to the cost of a round
	extra := Rounds(t, m, chain.HardCasesStream)
	return float64(max(usual.Steps, usual.Wanted)) > leastGain*float64(max(extra.Steps, extra.Wanted))
}

func cachedRoundsRate(t *work.Task, m matrix.Margins, streamVersion int, rounds func() *chain.Rounds) decayRate {
	return Cached(t, fmt.Sprint("rate ", streamVersion), m, nil, func() decayRate { return roundsRate(t, m, rounds()) })
}
