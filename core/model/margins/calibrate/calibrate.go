package calibrate

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// Length is the result of calibration.
type Length struct {
	Steps int
	// Settled is false if the pilots gave up before they had mixed.
	Settled bool
	// Wanted is 0 unless a few slow lines need more steps than are affordable by default. It is
	// then the number of steps that they need, and Slowest is one of their cells.
	Wanted  int
	Slowest Cell
	// Unvouched says that a mask may hide flows which these steps change too little.
	Unvouched bool

	lengthened bool // whether slow lines set the steps
}

// Rounds returns the length for chain.Rounds on the sorted margins of a block.
func Rounds(t *work.Task, m matrix.Margins, streamVersion int) Length {
	return Cached(t, fmt.Sprint("rounds ", streamVersion), m, nil, func() Length {
		p := newPilots(t, m, nil, newRounds(t, m, streamVersion), roundsEffort)
		rounds := p.chains[0].(*chain.Rounds)
		slowest := cachedRoundsRate(t, m, streamVersion, func() *chain.Rounds { return rounds })
		return p.timeRounds(t, rounds).lengthenedFor(slowest, m, viaHub, p.roundCost())
	})
}

func newRounds(t *work.Task, m matrix.Margins, streamVersion int) chain.Factory {
	return chain.NewRounds(t, m, m.Layout(), chain.RoundsOptions{StreamVersion: streamVersion})
}

// roundsPerInterval is even, so that both sides trade in each interval if they take turns.
const roundsPerInterval = 2

// roundCost returns the cost of one round of one chain. The pilots' cost is for a pair of chains.
func (p *pilots) roundCost() float64 { return float64(p.cost) / (2 * roundsPerInterval) }

// timeRounds runs pilots whose chain makes the given rounds, and returns the length that they call
// for. It extrapolates more cautiously for nearly nested margins, and if only one side trades.
func (p *pilots) timeRounds(t *work.Task, rounds *chain.Rounds) Length {
	m := p.margins
	nestedness := rounds.Nestedness()
	p.extrapolation.slowdown += float64(nestedSlowdown * nestedness * nestedness * nestedness)
	if side, only := rounds.OnlySide(); only {
		// The two starts may agree on the richest line, so the pilots may not see it mix, and only
		// its own trades can change it. Its half-life, converted to intervals, is therefore a lower
		// bound.
		p.extrapolation.slowdown += oneSideSlowdown
		own := matrix.Margins{Rows: m.Totals(side), Cols: m.Totals(side.Other())}
		p.extrapolation.minHalfLife = max(p.extrapolation.minHalfLife, -1.0/roundsPerInterval/log2(1-chain.Turnover(t, own)))
	}
	return p.timeFromHub(t, roundsPerInterval)
}

// timeFromHub runs the pilots with that many steps in an interval, and returns the length for nulls
// that start from a hub.
func (p *pilots) timeFromHub(t *work.Task, steps int) Length {
	times := p.run(t, func(*random.Stream) int { return steps })
	// Two runs of this length separate a null from the data: one backward to the hub, and one
	// forward from it. Together they must be long enough to mix from an extreme start, with a
	// safety margin of a third, so each needs 2/3 of that time. The forward run alone must also mix
	// from a typical start, since the nulls must not resemble the hub either.
	return Length{
		Steps: steps * int(math.Ceil(max(times.toMixed*2/3, times.toMixed-times.toTypical))), Settled: times.settled,
	}
}

// baseStepCost is the rough cost of the smallest step, such as an attempted swap.
const baseStepCost = 20

// Curveball returns the length for chain.NewCurveball.
func Curveball(t *work.Task, m matrix.Margins) Length {
	const costPerWord = 2
	return rowPairs(t, m, chain.NewCurveball(m, m.Layout()), baseStepCost+costPerWord*kernel.Words(len(m.Cols)))
}

// Original returns the length for chain.NewOriginal.
func Original(t *work.Task, m matrix.Margins) Length {
	const costPerItem = 30
	return rowPairs(t, m, chain.NewOriginal(m, m.Layout()), baseStepCost+costPerItem*m.Presences()/len(m.Rows))
}

// rowPairs returns the length for a chain whose step changes one random pair of rows, and takes
// about stepCost nanoseconds.
func rowPairs(t *work.Task, m matrix.Margins, newChain chain.Factory, stepCost int) Length {
	length := timeFromData(t, m, newChain, len(m.Rows))
	length.Steps = max(length.Steps, extremeRowSteps(t, m))
	return length.lengthenedFor(rowPairsRate(t, m, trade), m, fromData, float64(stepCost))
}

// TrialSwaps returns the length for chain.NewTrialSwap.
func TrialSwaps(t *work.Task, m matrix.Margins) Length {
	length := timeFromData(t, m, chain.NewTrialSwap(m, m.Layout()), chain.MinorityCells(m))
	return length.lengthenedFor(trialSwapRate(t, m), m, fromData, baseStepCost)
}

// timeFromData runs pilots with that many steps in an interval, and returns the length for nulls
// that start at the data. Only one run separates those from the data, so it must do all the mixing.
func timeFromData(t *work.Task, m matrix.Margins, newChain chain.Factory, interval int) Length {
	const safetyFactor = 1.5
	p := newPilots(t, m, nil, newChain, smallStepsEffort)
	p.cost += 2 * baseStepCost * interval
	times := p.run(t, func(stream *random.Stream) int {
		return interval + stream.Below(2) // a random extra step keeps the chain from being periodic
	})
	return Length{Steps: int(math.Ceil(safetyFactor * times.toMixed * float64(interval))), Settled: times.settled}
}

// extremeRowSteps returns a lower bound on the length: the steps that the richest row needs to
// replace its presences, or the poorest row its absences. The pilots can underestimate this. Two
// very rich rows mix in one rare trade with each other, which a few pilots may all make early by
// luck.
func extremeRowSteps(t *work.Task, m matrix.Margins) int {
	// The row's excess overlap starts at about the square root of its total, in standard
	// deviations, and must fall to 2^-5 of one. The row takes part in one of every rows/2 steps,
	// and each halving takes ln 2 / turnover of its trades.
	const halvingsBelowOneSD = 5
	halvings := float64(log2(float64(slices.Max(m.Rows)))/2) + halvingsBelowOneSD
	return int(float64(len(m.Rows)) / 2 / chain.Turnover(t, m) * math.Ln2 * halvings)
}
