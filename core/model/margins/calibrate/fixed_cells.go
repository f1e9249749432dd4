package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// halfFixedSlowdown is added to the extrapolation's slowdown if many lines are at least half fixed,
// because such lines mix at very different speeds.
const halfFixedSlowdown = 1.5

// maxPilotedPresences is the size of the largest sparse block whose switches are timed by pilots.
// For a larger one the pilots would take more memory and time than the nulls, and the calculated
// decay rate is enough.
const maxPilotedPresences = 1 << 20

// MaskedRounds returns the length for the default chain of a chain.MaskedBlock. It takes the
// block's sorted margins, its fixed cells in the same order, whether it is an undirected graph, and whether its chain
// has worms.
//
// The extreme matrices that pilots start from are not symmetric, so an undirected graph is timed as
// the directed graph with the same totals. Switches succeed about as often in both unless the graph
// is small, so small graphs get extra rounds.
func MaskedRounds(t *work.Task, m matrix.Margins, fixed *matrix.Data, symmetric, hasWorms bool) Length {
	masked := chain.NewMaskedBlock(t, m, fixed, false)
	if hasWorms {
		return timeWorms(t, masked, symmetric)
	}
	length := timeWithoutWorms(t, masked, symmetric)
	length.Unvouched = !masked.FitsWorms() && masked.MayHideFlows(t)
	return length
}

func timeWithoutWorms(t *work.Task, masked *chain.MaskedBlock, symmetric bool) Length {
	m, fixed := masked.Margins, masked.Fixed()
	if !symmetric && !masked.FavoursSwitches() {
		trades := masked.Trades(t)
		p, rounds := newMaskedPilots(t, masked, masked.WithExtraMoves(trades)), trades(t).(*chain.Rounds)
		return p.timeRounds(t, rounds).lengthenedFor(slowedByMask(masked, roundsRate(t, m, rounds)), m, viaHub, p.roundCost())
	}
	length := timeSwitches(t, masked, !symmetric || fixed.Count() > len(m.Rows))
	if symmetric {
		// The graph's size is its number of edges, or of free absences if those are fewer.
		edges := min(m.Presences(), len(m.Rows)*len(m.Cols)-fixed.Count()-m.Presences()) / 2
		length.Steps += length.Steps * doublingEdges / edges
	}
	forFlows := min(switchesForFlows(t, masked, symmetric), maxFlowLengthening*float64(length.Steps))
	length.Steps = max(length.Steps, int(math.Ceil(forFlows)))
	return length
}

// doublingEdges is the number of edges at which an undirected graph gets twice the rounds of the
// directed one. It was tuned by comparing nulls with complete lists of small graphs.
const doublingEdges = 24

func newMaskedPilots(t *work.Task, masked *chain.MaskedBlock, newChain chain.Factory) *pilots {
	p := newPilots(t, masked.Margins, masked, newChain, roundsEffort)
	if masked.HasManyHalfFixedLines() {
		p.extrapolation.slowdown += halfFixedSlowdown
	}
	return p
}

// slowedByMask corrects a decay rate that was calculated without the mask. A swap fills two cells,
// and succeeds only if neither is fixed. The free share counts as at least a half, because lines
// with less than that get local swaps, which seek out their free cells.
func slowedByMask(masked *chain.MaskedBlock, rate decayRate) decayRate {
	free := max(0.5, 1-float64(float64(masked.Fixed().Count())/float64(len(masked.Rows)*len(masked.Cols))))
	return decayRate{lost: rate.lost * free * free, at: rate.at}
}

// switchesRate returns the decay rate of the slowest pattern in a round, which attempts one swap for every two edges.
func switchesRate(t *work.Task, masked *chain.MaskedBlock) decayRate {
	slowest := slowedByMask(masked, trialSwapRate(t, masked.Margins))
	slowest.lost = min(1, slowest.lost*float64(chain.MinorityCells(masked.Margins)/2))
	return slowest
}

// timeSwitches returns the length for rounds of switches, with or without the extra moves.
func timeSwitches(t *work.Task, masked *chain.MaskedBlock, withExtraMoves bool) Length {
	const costPerEdge = 16 // in one round
	m := masked.Margins
	slowest, roundCost := switchesRate(t, masked), costPerEdge*chain.MinorityCells(m)
	if m.Layout() == matrix.IndexLists && m.Presences() > maxPilotedPresences && !masked.HasHalfFixedLines() {
		return Length{Steps: roundsToMoveEveryPresence(m.Presences()), Settled: true}.lengthenedFor(slowest, m, viaHub,
			float64(roundCost))
	}
	newChain, steps := masked.Switches(t), 1
	if withExtraMoves {
		newChain = masked.WithExtraMoves(newChain)
		if masked.StepsBetweenExtraMoves() == 2 { // or else the pilots would make extra moves twice as often as the nulls
			steps = 2
		}
	}
	p := newMaskedPilots(t, masked, newChain)
	p.cost = max(p.cost, 2*roundCost)
	return p.timeFromHub(t, steps).lengthenedFor(slowest, m, viaHub, float64(roundCost))
}

// roundsToMoveEveryPresence returns a length after which the expected number of presences that have
// never moved is under 0.01. It assumes that at least three switches in four succeed, so that each
// round halves that number twice, and it counts both the run to the hub and the run from it.
func roundsToMoveEveryPresence(presences int) int {
	const runs, halvingsPerRound = 2, 2
	return int(math.Ceil(log2(100*float64(presences)) / (runs * halvingsPerRound)))
}
