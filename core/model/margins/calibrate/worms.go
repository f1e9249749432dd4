package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/model/margins/chain"
)

// timeWorms returns the length for a masked block's chain with worms. Pilots time the bulk of the cells. The slowest
// flows get no help from the rounds, so the worms alone must be enough for them.
func timeWorms(t *work.Task, masked *chain.MaskedBlock, symmetric bool) Length {
	const attemptCost = 15
	m, worms := masked.Margins, chain.NewWorms(t, masked)
	asSwitches := switchesRate(t, masked)
	slowLines, rounds := asSwitches, chain.Factory(nil)
	if symmetric || masked.FavoursSwitches() {
		rounds = masked.Switches(t)
	} else {
		rounds = masked.Trades(t)
		slowLines = slowedByMask(masked, roundsRate(t, m, rounds(t).(*chain.Rounds)))
	}
	// To one line, a sweep is much like a round of switches.
	slowLines.lost += float64(asSwitches.lost / chain.RoundsPerSweep)

	p := newPilots(t, m, masked, worms.Around(rounds), roundsEffort)
	p.cost += 2 * attemptCost * m.Presences()
	length := p.timeFromHub(t, chain.RoundsPerSweep)
	needed := chain.RoundsPerSweep * math.Ceil(sweepsForFlows(m.Presences(), worms.Resistance))
	affordable := needed*p.roundCost() <= max(maxNullCost, float64(length.Steps)*p.roundCost()*maxFlowLengthening)
	if affordable {
		length.Steps = max(length.Steps, int(needed))
	}
	length.Unvouched = !affordable || !worms.Converged
	return length.lengthenedFor(slowLines, m, viaHub, p.roundCost())
}

// maxFlowLengthening is how many times the pilots' length any matrix can afford for its flows.
const maxFlowLengthening = 4

// sweepsForFlows returns the sweeps that a run needs for the slowest flow.
func sweepsForFlows(presences int, resistance float64) float64 {
	const (
		// In theory a sweep is one relaxation time of every flow. This adds a margin.
		sweepsEach = 1.25
		// A long and narrow mask is slower, since few worms get around it before they close. These constants were
		// measured on circular bands. The resistance of two rare lines at the ends slows nothing.
		sweepsPerResistance, resistanceOfEnds = 4, 2
		tolerance                             = 0.02 // standard deviations
	)
	relaxations := max(viaHub.ample, relaxationsForFlows(presences, tolerance))
	return relaxations * max(sweepsEach, sweepsPerResistance*(resistance-resistanceOfEnds))
}
