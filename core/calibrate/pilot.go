// Package calibrate chooses the length of a chain from the margins alone.
//
// Pilot chains start in couples from two opposite extremes that are built from
// the margins, one nested and one segregated. Their memory is how much more
// they overlap their own start than the other. It falls to zero about
// exponentially. The pilots follow it down to their own noise, and its rate
// there gives the rest of the way.
//
// A few slow lines can hide beneath that noise. Their pace is calculated instead,
// from a model of the cells' odds: see slow_lines.go.
//
// The choice is the same on every CPU: seeds are fixed, budgets count work and
// not time, and no float product feeds a sum without being rounded.
package calibrate

import (
	"math"
	"slices"
	"sync/atomic"

	"baberuth/core/chain"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// pilots is a set of chains that advance together, a sweep at a time.
type pilots struct {
	rule    chain.Rule
	chains  []chain.Chain // for each worker
	margins matrix.Margins
	starts  [2]matrix.Matrix
	couples [][2]matrix.Matrix
	stream  random.Stream
	cost    int // of a couple's sweep, in about nanoseconds
	effort  effort
	tail    tail
}

// effort sets how many couples run. On a small matrix the memory is never far
// above one couple's noise, but many are cheap; on a large one it starts far above.
type effort struct {
	fewest  int
	forSome int // the work that may go on up to 8 couples
	// errors is how many standard errors above 0 the memory is followed to. The
	// nearer, the more of a slow tail is seen, and the more the length is left to chance.
	errors float64
}

const (
	mostCouples     = 128
	forMany         = 2_000_000 // the work that may go on more than 8 couples
	usualSweeps     = 8
	mostTriesToPart = 1000
)

func (e effort) couples(cost int) int {
	return max(e.fewest, min(8, e.forSome/cost), min(mostCouples, forMany/cost))
}

// stopAt returns the memory, in standard deviations, at which pilots stop. Any
// higher, and a few lines that mix slowly would hide beneath the many that are fast.
func (e effort) stopAt(couples int) float64 {
	return min(2, max(0.125, e.errors/math.Sqrt(float64(couples))))
}

// newPilots takes the space of a block with fixed cells, or else nil.
func newPilots(t *work.Task, m matrix.Margins, space *chain.Space, rule chain.Rule, e effort) *pilots {
	p := &pilots{rule: rule, chains: []chain.Chain{rule(t)}, margins: m, effort: e, tail: usualTail}
	inPairs(t, 10*m.Presences(), func(t *work.Task, which int) {
		rows, ties := matrix.Descending(t, m.Rows), (*random.Stream)(nil)
		if which == 1 {
			slices.Reverse(rows)
			ties = &p.stream // or else the two would agree on most of a nearly nested matrix
		}
		p.starts[which] = margins.Build(t, m, rows, ties)
		if space != nil {
			space.Vacate(t, p.starts[which])
		}
	})
	// The starts are equal only in a tiny block, or where fixed cells leave little choice.
	for tries := 0; tries < mostTriesToPart && p.starts[0].Overlap(t, p.starts[1]) == m.Presences(); tries++ {
		mover := rule(t)
		if space == nil {
			mover = chain.NewRounds(t, m, m.Layout(), chain.LatestStream)(t)
		}
		mover.Reset(t, p.starts[0])
		mover.Run(t, 2, &p.stream)
		p.starts[1] = mover.State()
	}
	p.cost = 600 + 6*len(m.Rows)*p.starts[0].RowCost(m.Presences()/len(m.Rows)) + 16*len(m.Cols)
	return p
}

// The pilots give up after this much work, but not before that many sweeps.
const (
	workBudget  = 3_000_000_000
	sweepBudget = 256
)

// settle runs the pilots until their memory meets their noise, or the budget is spent.
func (p *pilots) settle(t *work.Task, sweep func(*random.Stream) int) decay {
	p.couples = make([][2]matrix.Matrix, p.effort.couples(usualSweeps*p.cost))
	for c := range p.couples {
		for s, start := range p.starts {
			p.couples[c][s] = p.margins.New(t, p.margins.Layout())
			start.CopyTo(t, p.couples[c][s])
		}
	}
	presences := float64(p.margins.Presences())
	memory := []float64{presences - float64(p.starts[0].Overlap(t, p.starts[1]))}
	if memory[0] == 0 { // the chain moves too seldom to be timed
		return decay{toForgotten: mostTriesToPart}
	}
	for spent := 0; spent < workBudget || len(memory) <= sweepBudget; spent += len(p.couples) * p.cost {
		p.couples = p.couples[:p.effort.couples(max(usualSweeps, len(memory))*p.cost)]
		own, other := p.advance(t, sweep)
		memory = append(memory, own-other)
		// A binomial variance, which the overlap's does not exceed by much.
		level := float64((own + other) / 2)
		variance := max(level*(presences-level)/presences, 0.25)
		noise := min(math.Sqrt(variance)*p.effort.stopAt(len(p.couples)), memory[0]/4)
		if own-other <= noise {
			return p.tail.extrapolate(memory, noise, variance)
		}
	}
	return decay{toForgotten: float64(len(memory) - 1)}
}

// advance runs a sweep, and returns the pilots' mean overlap with their own
// start and with the other.
func (p *pilots) advance(t *work.Task, sweep func(*random.Stream) int) (own, other float64) {
	var sums [2]atomic.Int64
	count, streams := 2*len(p.couples), random.Stream(p.stream.Uint64())
	advance := func(t *work.Task, worker, low, high int) {
		if p.chains[worker] == nil {
			p.chains[worker] = p.rule(t)
		}
		c := p.chains[worker]
		for pilot := low; pilot < high; pilot++ {
			s, stream := pilot%2, streams.Child(uint64(pilot))
			state := p.couples[pilot/2][s]
			c.Reset(t, state)
			c.Run(t, sweep(&stream), &stream)
			c.State().CopyTo(t, state)
			inPairs(t, p.cost/10, func(t *work.Task, which int) { sums[which].Add(int64(state.Overlap(t, p.starts[s^which]))) })
		}
	}
	if len(p.couples) == p.effort.fewest { // so large that the threads do better to share each
		advance(t, 0, 0, count)
	} else {
		p.chains = append(p.chains, make([]chain.Chain, t.Threads()-len(p.chains))...)
		t.Each(count, work.Grain(p.cost/2), advance)
	}
	return float64(sums[0].Load()) / float64(count), float64(sums[1].Load()) / float64(count)
}

// inPairs calls do with 0 and 1, side by side if the cost of each is worth a thread.
func inPairs(t *work.Task, cost int, do func(t *work.Task, which int)) {
	t.Each(2, work.Grain(cost/4), func(t *work.Task, _, low, high int) {
		for which := low; which < high; which++ {
			do(t, which)
		}
	})
}
