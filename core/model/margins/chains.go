package margins

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins/chain"
	"baberuth/core/model/margins/uneven"
)

// chains draws each null by a fresh run of the method's chain on every block.
type chains struct {
	*blockSet
	stride int // see model.Chain
}

// These cap the factors in estimates of a null's cost, so that the product cannot overflow. A null
// that reaches either is already worth a thread of its own.
const maxStepsInCost, maxPassCost = 1 << 20, 1 << 30

// manyKinds is about how many different blocks can have their stored pairings in the cache.
const manyKinds = 512

// stepCost is a rough cost, in nanoseconds, of a step that changes two lines.
const stepCost = 10

func newChains(t *work.Task, p *blockSet) *chains {
	kinds := p.findTwins(t)
	p.traits.Steps, p.traits.StreamVersion = p.options.Steps, p.options.StreamVersion
	if p.traits.StreamVersion == 0 {
		p.traits.StreamVersion = p.chooseStream(t, kinds)
	}
	if p.traits.Steps == 0 {
		p.traits.Steps = p.defaultSteps(t, kinds)
	}
	p.traits.Nanoseconds += stepCost * min(p.traits.Steps, maxStepsInCost)
	options := chain.RoundsOptions{StreamVersion: p.traits.StreamVersion, Frugal: len(kinds) > manyKinds}
	for _, b := range kinds {
		b.newChain = p.method.factory(t, b, options)
	}
	return &chains{blockSet: p, stride: 1}
}

// fromData starts every null at the data.
func fromData(t *work.Task, p *blockSet) model.Model { return newChains(t, p) }

// fromHub starts every null at the hub, which it finds by running the chain backward from the data
// (Besag & Clifford 1989). The chain must be a chain.Reversible.
//
// If the data is a uniform draw, then so is the hub. Given the hub, the data then has the same
// distribution as the end of a forward run from it, and so does each null. The data and the nulls
// are therefore exchangeable, however short the runs are.
func fromHub(t *work.Task, p *blockSet) model.Model {
	c, shared := newChains(t, p), sharedChains{}
	for n, b := range p.blocks {
		rounds, stream := shared.of(t, b).(chain.Reversible), p.options.Stream(model.ForSetUp, n)
		rounds.Reset(t, b.Matrix)
		rounds.RunBackward(t, p.traits.Steps, &stream)
		b.start = b.Margins.New(t, b.Margins.Layout()) // a copy, so that the chain's memory is freed
		rounds.State().CopyTo(t, b.start)
	}
	roundCost := p.passCost()
	if p.data.Probabilities != nil {
		roundCost += uneven.ItemCost * p.data.Count()
		p.traits.Bytes += float64(len(p.data.Probabilities) / 8) // its chains keep a bit for each cell
	}
	p.traits.Nanoseconds = min(p.traits.Steps, maxStepsInCost) * min(roundCost, maxPassCost)
	// Threads cannot share a round of switches or a worm, so each thread needs a whole chain of its own, and
	// the sampler must limit their memory.
	p.traits.CapsWorkerMemory = slices.ContainsFunc(p.blocks, func(b *block) bool { return b.serial })
	p.traits.Divisible = !p.traits.CapsWorkerMemory
	if p.traits.CapsWorkerMemory {
		const bytesForEachEdge = 24 // in the list of edges and the hashed cells
		p.traits.Bytes += float64(bytesForEachEdge * p.data.Count())
	}
	c.stride = 2 // an even number of rounds keeps the sides taking turns
	return c
}

func (c *chains) Stride() int { return c.stride }

func (c *chains) NewNull(t *work.Task) model.Null { return c.NewWalk(t) }

func (c *chains) NewWalk(t *work.Task) model.Walk {
	w, shared := &walk{assembly: c.newAssembly()}, sharedChains{}
	for _, b := range c.blocks {
		own := shared.of(t, b)
		if b.twin != nil {
			own = chain.Borrowing(t, own, b.Margins)
		}
		w.chains, w.states = append(w.chains, own), append(w.states, own.State())
	}
	return w
}

// walk is one run of the chain on every block. It serves both as a null and for a trace.
type walk struct {
	assembly
	chains []chain.Chain // for each block
	stream random.Stream
}

func (w *walk) Draw(t *work.Task, number int) {
	w.reset(t, w.options.Stream(model.ForNull, number), func(b *block) matrix.Matrix { return b.start })
	w.advance(t, w.traits.Steps, w.method.periodic)
}

func (w *walk) Start(t *work.Task, number int) {
	w.reset(t, w.options.Stream(model.ForTrace, number), func(b *block) matrix.Matrix { return b.Matrix })
}

func (w *walk) Advance(t *work.Task, steps int) { w.advance(t, steps, false) }

func (w *walk) reset(t *work.Task, stream random.Stream, start func(*block) matrix.Matrix) {
	w.stream, w.assembled = stream, false
	for n, c := range w.chains {
		c.Reset(t, start(w.blocks[n]))
	}
}

// advance takes that many steps in each stratum. With randomExtraStep, each stratum takes one more
// step with probability 1/2; see method.periodic.
//
// If the method shares steps among blocks, the numbers that fall in each block are multinomial, and
// are drawn as a series of binomials.
func (w *walk) advance(t *work.Task, steps int, randomExtraStep bool) {
	w.assembled = false
	chains := w.chains
	for _, blocks := range w.strata {
		left, shareLeft := steps, 1.0
		if randomExtraStep {
			left += w.stream.Below(2)
		}
		for i, b := range blocks {
			own := left
			if b.share < 1 {
				own = w.stream.Binomial(left, b.share/max(shareLeft, b.share), func() { t.Spend(50) })
				left, shareLeft = left-own, shareLeft-b.share
			}
			chains[i].Run(t, own, &w.stream)
		}
		chains = chains[len(blocks):]
	}
}
