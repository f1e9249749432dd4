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
// directed one with the same totals, whose switches succeed as often.
func Around(t *work.Task, m matrix.Margins, fixed *matrix.Data, symmetric bool) Length {
	space := chain.NewSpace(t, m, fixed, false)
	// A swap needs two free absences. Lines that are under half free get local swaps, which look for those.
	free := max(0.5, 1-float64(float64(fixed.Count())/float64(len(m.Rows)*len(m.Cols))))
	slowed := func(p pace) pace { return pace{p.lost * free * free, p.at} }
	newCarefulPilots := func(rule chain.Rule) *pilots {
		p := newPilots(t, m, space, space.WithLoops(rule), hubEffort)
		if space.IsWidelyCramped() {
			p.tail.slowdown += crampedSlowdown
		}
		return p
	}
	if !symmetric && !space.FavoursSwitches() {
		trades := space.Trades(t)
		p, rounds := newCarefulPilots(trades), trades(t).(*chain.Rounds)
		return p.timeRounds(t, rounds).covering(slowed(roundsPace(t, m, rounds)), m, twoLegs, float64(p.cost)/4)
	}

	const nanosecondsEach = 8 // for one edge in one round
	slowest, roundCost := slowed(trialSwapPace(t, m)), nanosecondsEach*chain.Marks(m)
	slowest.lost = min(1, slowest.lost*float64(chain.Marks(m)/2))
	if m.Layout() == matrix.IndexLists && m.Presences() > mostPilotedPresences && !space.IsCramped() {
		return Length{Steps: switchesToForget(m.Presences()), Settled: true}.covering(slowest, m, twoLegs, float64(roundCost))
	}
	p := newCarefulPilots(space.Switches(t))
	p.cost = max(p.cost, 4*roundCost)
	steps := 1
	if space.StepsBetweenPauses() == 2 { // or else the pilots would pause twice as often as the nulls
		steps = 2
	}
	return p.timeFromHub(t, steps).covering(slowest, m, twoLegs, float64(roundCost))
}

// switchesToForget returns the rounds in each leg that leave under a hundredth of a presence
// unmoved, if at least three switches in four succeed.
func switchesToForget(presences int) int {
	const legs, halvingsInRound = 2, 2
	return int(math.Ceil(log2(100*float64(presences)) / (legs * halvingsInRound)))
}
