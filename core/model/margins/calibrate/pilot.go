package calibrate

import (
	"math"
	"slices"
	"sync/atomic"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model/margins/chain"
)

// pilots is a set of pilot chains that advance together, one interval at a time.
type pilots struct {
	newChain      chain.Factory
	chains        []chain.Chain // one for each worker, which loads each pilot's state in turn
	margins       matrix.Margins
	starts        [2]matrix.Matrix   // the nested extreme and the segregated one
	pairs         [][2]matrix.Matrix // the pilots' states; each pair has one from each start
	stream        random.Stream
	cost          int // of advancing one pair by one interval
	effort        effort
	extrapolation extrapolation
}

// effort sets how many pairs of pilots run, and how far they follow the excess overlap.
//
// On a small matrix the excess overlap is never far above the noise of one pair, so many pairs are
// needed, but they are cheap. On a large matrix it starts far above the noise, and few will do.
type effort struct {
	// minPairs run whatever they cost.
	minPairs int
	// workForFewPairs is the total cost up to which more pairs are added, until there are fewPairs.
	workForFewPairs int
	// standardErrors is how far above zero the excess overlap is when the pilots stop. A lower value
	// reveals more of a slow tail in the decay, but makes the chosen length more variable.
	standardErrors float64
}

// The work limits here and below are rough costs in nanoseconds, which keep calibration short.
var (
	// roundsEffort is for the default method. In measurements, stopping at 4 standard errors and not
	// 1.5 kept the median length and about halved its spread.
	roundsEffort = effort{minPairs: 1, workForFewPairs: 20_000_000, standardErrors: 4}
	// smallStepsEffort is for the chains that change two rows in a step.
	smallStepsEffort = effort{minPairs: 2, workForFewPairs: 40_000_000, standardErrors: 1.5}
)

const (
	// More than fewPairs run, up to maxPairs, only while their total cost is within workForManyPairs.
	fewPairs, maxPairs = 8, 128
	workForManyPairs   = 2_000_000
	// usualIntervals is how long the pilots are assumed to run, until they have run for longer.
	usualIntervals = 8
	// maxTriesForDistinctStarts bounds the search for a second start that differs from the first.
	maxTriesForDistinctStarts = 1000
)

// pairs returns how many pairs of pilots are affordable, if each has the given cost over its whole run.
func (e effort) pairs(cost int) int {
	return max(e.minPairs, min(fewPairs, e.workForFewPairs/cost), min(maxPairs, workForManyPairs/cost))
}

// stopAt returns the excess overlap at which that many pairs stop, in standard deviations of the
// overlap. It is capped because at a higher level a few lines that mix slowly would be hidden by the
// many that mix fast.
func (e effort) stopAt(pairs int) float64 {
	const lowest, highest = 0.125, 2 // neither effort above reaches the lower limit
	return min(highest, max(lowest, e.standardErrors/math.Sqrt(float64(pairs))))
}

// newPilots builds the two starts for pilots of the given chain. masked is nil unless the block has
// fixed cells.
func newPilots(t *work.Task, m matrix.Margins, masked *chain.MaskedBlock, newChain chain.Factory, e effort) *pilots {
	p := &pilots{
		newChain: newChain, chains: []chain.Chain{newChain(t)}, margins: m, effort: e, extrapolation: defaultExtrapolation,
	}
	runBoth(t, 10*m.Presences(), func(t *work.Task, which int) {
		rows, ties := matrix.Descending(t, m.Rows), (*random.Stream)(nil)
		if which == 1 {
			slices.Reverse(rows)
			ties = &p.stream // without random ties, the starts would agree on most of a nearly nested matrix
		}
		p.starts[which] = galeryser.Build(t, m, rows, ties)
		if masked != nil {
			masked.ClearFixedCells(t, p.starts[which])
		}
	})
	// The starts are equal only in a tiny block, or where fixed cells leave little choice. In that
	// case, take a few steps from the first to find a second.
	for tries := 0; tries < maxTriesForDistinctStarts && p.starts[0].Overlap(t, p.starts[1]) == m.Presences(); tries++ {
		mover := newChain(t)
		if masked == nil {
			mover = newRounds(t, m, chain.UsualStream)(t)
		}
		mover.Reset(t, p.starts[0])
		mover.Run(t, 2, &p.stream)
		p.starts[1] = mover.State()
	}
	// A rough estimate: a fixed overhead, some passes over the rows, and some work for each column.
	const overhead, passes, costPerColumn = 600, 6, 16
	p.cost = overhead + passes*len(m.Rows)*p.starts[0].RowCost(m.Presences()/len(m.Rows)) + costPerColumn*len(m.Cols)
	return p
}

// The pilots give up once they have both spent workBudget (about three seconds) and run
// minIntervals.
const (
	workBudget   = 3_000_000_000
	minIntervals = 256
)

// run advances the pilots until their excess overlap falls to the level of its noise, or until they
// give up. The function interval gives the number of steps in one interval of one pilot.
func (p *pilots) run(t *work.Task, interval func(*random.Stream) int) mixingTimes {
	p.pairs = make([][2]matrix.Matrix, p.effort.pairs(usualIntervals*p.cost))
	for c := range p.pairs {
		for s, start := range p.starts {
			p.pairs[c][s] = p.margins.New(t, p.margins.Layout())
			start.CopyTo(t, p.pairs[c][s])
		}
	}
	presences := float64(p.margins.Presences())
	excess := []float64{presences - float64(p.starts[0].Overlap(t, p.starts[1]))}
	if excess[0] == 0 { // no second start was found, so the chain moves too seldom to be timed
		return mixingTimes{toMixed: maxTriesForDistinctStarts}
	}
	for spent := 0; spent < workBudget || len(excess) <= minIntervals; spent += len(p.pairs) * p.cost {
		// As the run grows longer, fewer pairs are affordable.
		p.pairs = p.pairs[:p.effort.pairs(max(usualIntervals, len(excess))*p.cost)]
		own, other := p.advance(t, interval)
		excess = append(excess, own-other)
		// Estimate the overlap's variance by a binomial one, which the true variance does not
		// exceed by much.
		const minVariance = 0.25 // that of one cell that is present half of the time
		level := float64((own + other) / 2)
		variance := max(level*(presences-level)/presences, minVariance)
		// The excess must halve at least twice, so that there is a half-life to measure.
		noise := min(math.Sqrt(variance)*p.effort.stopAt(len(p.pairs)), excess[0]/4)
		if own-other <= noise {
			return p.extrapolation.extrapolate(excess, noise, variance)
		}
	}
	return mixingTimes{toMixed: float64(len(excess) - 1)}
}

// advance runs every pilot for one interval, and returns their mean overlaps with their own start
// and with the other start.
func (p *pilots) advance(t *work.Task, interval func(*random.Stream) int) (own, other float64) {
	var sums [2]atomic.Int64
	count, streams := 2*len(p.pairs), random.Stream(p.stream.Uint64())
	advance := func(t *work.Task, worker, low, high int) {
		if p.chains[worker] == nil {
			p.chains[worker] = p.newChain(t)
		}
		c := p.chains[worker]
		for pilot := low; pilot < high; pilot++ {
			s, stream := pilot%2, streams.Child(uint64(pilot))
			state := p.pairs[pilot/2][s]
			c.Reset(t, state)
			c.Run(t, interval(&stream), &stream)
			c.State().CopyTo(t, state)
			runBoth(t, p.cost/10, func(t *work.Task, which int) { sums[which].Add(int64(state.Overlap(t, p.starts[s^which]))) })
		}
	}
	if len(p.pairs) == p.effort.minPairs {
		// The matrix is so large that the threads do better to share each pilot's rounds.
		advance(t, 0, 0, count)
	} else {
		p.chains = append(p.chains, make([]chain.Chain, t.Threads()-len(p.chains))...)
		t.Each(count, work.Grain(p.cost/2), advance)
	}
	return float64(sums[0].Load()) / float64(count), float64(sums[1].Load()) / float64(count)
}

// runBoth calls do with 0 and with 1, in parallel if each call costs enough to be worth a thread.
func runBoth(t *work.Task, cost int, do func(t *work.Task, which int)) {
	t.Each(2, work.Grain(cost/4), func(t *work.Task, _, low, high int) {
		for which := low; which < high; which++ {
			do(t, which)
		}
	})
}
