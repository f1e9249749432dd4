package calibrate

import (
	"math"

	"baberuth/core/chain"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// crampedSlowdown is added where many lines are cramped, since those mix at very different speeds.
const crampedSlowdown = 1.5

// mostPilotedPresences is the largest sparse block that gets pilots for its switches. Beyond it they
// would take more memory and time than the nulls, and the calculated pace is enough.
const mostPilotedPresences = 1 << 20

// Around returns the length for the chain of a chain.Space, given the sorted margins of its block
// and its fixed cells in the same order.
//
// The extremes that pilots start from are not symmetric. So an undirected graph is timed as the
// directed one with the same totals. Unless the graph is small, its switches succeed as often.
func Around(t *work.Task, m matrix.Margins, fixed *matrix.Data, symmetric bool) Length {
	space := chain.NewSpace(t, m, fixed, false)
	if !symmetric && !space.FavoursSwitches() {
		trades := space.Trades(t)
		p, rounds := pilotsIn(t, space, space.WithLoops(trades)), trades(t).(*chain.Rounds)
		return p.timeRounds(t, rounds).covering(slowedByMask(space, roundsPace(t, m, rounds)), m, twoLegs, float64(p.cost)/4)
	}
	length := timeSwitches(t, space, !symmetric || fixed.Count() > len(m.Rows))
	if symmetric {
		edges := min(m.Presences(), len(m.Rows)*len(m.Cols)-fixed.Count()-m.Presences()) / 2 // or free absences, if fewer
		length.Steps += length.Steps * doublingEdges / edges
	}
	return length
}

// doublingEdges is the size of the undirected graph that gets twice the rounds of its directed one.
// Comparisons with the full lists of small graphs set it.
const doublingEdges = 24

func pilotsIn(t *work.Task, space *chain.Space, rule chain.Rule) *pilots {
	p := newPilots(t, space.Margins, space, rule, hubEffort)
	if space.IsWidelyCramped() {
		p.tail.slowdown += crampedSlowdown
	}
	return p
}

// slowedByMask allows for the two free absences that a swap needs. Lines that are under half free
// get local swaps, which look for those.
func slowedByMask(space *chain.Space, p pace) pace {
	free := max(0.5, 1-float64(float64(space.Fixed().Count())/float64(len(space.Rows)*len(space.Cols))))
	return pace{p.lost * free * free, p.at}
}

func timeSwitches(t *work.Task, space *chain.Space, withLoops bool) Length {
	const nanosecondsEach = 16 // for one edge in one round
	m := space.Margins
	slowest, roundCost := slowedByMask(space, trialSwapPace(t, m)), nanosecondsEach*chain.Marks(m)
	slowest.lost = min(1, slowest.lost*float64(chain.Marks(m)/2))
	if m.Layout() == matrix.IndexLists && m.Presences() > mostPilotedPresences && !space.IsCramped() {
		return Length{Steps: switchesToForget(m.Presences()), Settled: true}.covering(slowest, m, twoLegs, float64(roundCost))
	}
	rule, steps := space.Switches(t), 1
	if withLoops {
		rule = space.WithLoops(rule)
		if space.StepsBetweenPauses() == 2 { // or else the pilots would pause twice as often as the nulls
			steps = 2
		}
	}
	p := pilotsIn(t, space, rule)
	p.cost = max(p.cost, 2*roundCost)
	return p.timeFromHub(t, steps).covering(slowest, m, twoLegs, float64(roundCost))
}

// switchesToForget returns the rounds in each leg that leave under a hundredth of a presence
// unmoved, if at least three switches in four succeed.
func switchesToForget(presences int) int {
	const legs, halvingsInRound = 2, 2
	return int(math.Ceil(log2(100*float64(presences)) / (legs * halvingsInRound)))
}
