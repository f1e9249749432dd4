package calibrate

import (
	"math"
	"slices"

	"baberuth/core/chain"
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Length is what calibration chose.
type Length struct {
	Steps   int
	Settled bool // whether the pilots had mixed by then
	// If a few slow lines want more steps than can be taken unasked: how many, and one of their cells.
	Wanted  int
	Slowest Cell
}

// Rounds returns the length for chain.Rounds on the sorted margins of a block.
func Rounds(t *work.Task, m matrix.Margins) Length {
	p := newPilots(t, m, nil, chain.NewRounds(t, m, m.Layout(), chain.LatestStream), hubEffort)
	rounds := p.chains[0].(*chain.Rounds)
	return p.timeRounds(t, rounds).covering(roundsPace(t, m, rounds), m, twoLegs, float64(p.cost)/4) // a couple's sweep is four rounds
}

// hubEffort is the effort spent on the chains of the default method.
var hubEffort = effort{fewest: 1, forSome: 20_000_000, errors: 4}

// timeRounds returns the length that the pilots ask for, if their chain trades as these rounds do.
func (p *pilots) timeRounds(t *work.Task, rounds *chain.Rounds) Length {
	m := p.margins
	tightness := rounds.Tightness()
	p.tail.slowdown += float64(nestedSlowdown * tightness * tightness * tightness)
	if side, only := rounds.OnlySide(); only {
		// The extremes may agree on the richest line, and nothing frees it but its own trades.
		p.tail.slowdown += oneSideSlowdown
		own := matrix.Margins{Rows: m.Totals(side), Cols: m.Totals(side.Other())}
		p.tail.leastHalfLife = max(p.tail.leastHalfLife, -0.5/log2(1-chain.Turnover(t, own)))
	}
	return p.timeFromHub(t, 2)
}

// timeFromHub runs the pilots that many steps at a time, and returns the length for nulls that start from a hub.
func (p *pilots) timeFromHub(t *work.Task, steps int) Length {
	d := p.settle(t, func(*random.Stream) int { return steps })
	// A null lies two legs from the data. Together they must forget an extreme start,
	// with a third to spare, and the second must forget a typical one, the hub.
	return Length{Steps: steps * int(math.Ceil(max(d.toForgotten*2/3, d.toForgotten-d.toTypical))), Settled: d.settled}
}

// Curveball returns the length for chain.NewCurveball.
func Curveball(t *work.Task, m matrix.Margins) Length {
	return rowPairs(t, m, chain.NewCurveball(m, m.Layout()), 20+2*kernel.Words(len(m.Cols)))
}

// Original returns the length for chain.NewOriginal, whose steps go item by item.
func Original(t *work.Task, m matrix.Margins) Length {
	return rowPairs(t, m, chain.NewOriginal(m, m.Layout()), 20+30*m.Presences()/len(m.Rows))
}

// rowPairs returns the length for a rule that takes one pair of rows a step, in about that many nanoseconds.
func rowPairs(t *work.Task, m matrix.Margins, rule chain.Rule, stepCost int) Length {
	length := slowChain(t, m, rule, len(m.Rows))
	length.Steps = max(length.Steps, extremeRowSteps(t, m))
	return length.covering(rowPairsPace(t, m, trade), m, oneLeg, float64(stepCost))
}

// TrialSwaps returns the length for chain.NewTrialSwap.
func TrialSwaps(t *work.Task, m matrix.Margins) Length {
	const attemptCost = 20
	length := slowChain(t, m, chain.NewTrialSwap(m, m.Layout()), chain.Marks(m))
	return length.covering(trialSwapPace(t, m), m, oneLeg, attemptCost)
}

// slowChain times a chain whose nulls get one leg only, and gives it half as long again.
func slowChain(t *work.Task, m matrix.Margins, rule chain.Rule, sweep int) Length {
	p := newPilots(t, m, nil, rule, effort{2, 40_000_000, 1.5})
	p.cost += 40 * sweep
	d := p.settle(t, func(stream *random.Stream) int {
		return sweep + stream.Below(2) // the coin breaks periods
	})
	return Length{Steps: int(math.Ceil(1.5 * d.toForgotten * float64(sweep))), Settled: d.settled}
}

// extremeRowSteps bounds the length from below by the time that the richest row
// takes to lose its presences, or the poorest its absences. Two hubs mix in one
// rare meeting, which a few pilots may all have early by luck.
func extremeRowSteps(t *work.Task, m matrix.Margins) int {
	// Its memory starts near the root of its total, in sd, and must fall by a further 2^5.
	halvings := float64(log2(float64(slices.Max(m.Rows)))/2) + 5
	return int(float64(len(m.Rows)) / 2 / chain.Turnover(t, m) * math.Ln2 * halvings)
}
