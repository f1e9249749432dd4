package fixed

import (
	"slices"

	"baberuth/core/chain"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/random"
	"baberuth/core/work"
)

// chains draws each null by a fresh run of the method's chain on every block.
type chains struct {
	*parts
	stride int
}

// stepsEnoughForThread caps the steps in estimates of cost, so that those cannot overflow.
const stepsEnoughForThread = 1 << 20

func newChains(t *work.Task, p *parts) *chains {
	if p.traits.Steps = p.options.Steps; p.traits.Steps == 0 {
		p.traits.Steps = p.defaultSteps(t)
	}
	p.traits.Nanoseconds += 10 * min(p.traits.Steps, stepsEnoughForThread)
	for _, b := range p.blocks {
		b.rule = p.method.rule(t, b, p.options.StreamVersion)
	}
	return &chains{p, 1}
}

// fromData starts every null at the data.
func fromData(t *work.Task, p *parts) model.Model { return newChains(t, p) }

// fromHub starts every null at a hub, which a backward run from the data gives (Besag &
// Clifford 1989). If the data is a uniform draw, then so is the hub, and given the hub the
// data is distributed just as a forward run from it. So the data and the nulls are
// exchangeable, however short the runs are. The chain must be chain.Reversible.
func fromHub(t *work.Task, p *parts) model.Model {
	c := newChains(t, p)
	for n, b := range p.blocks {
		rounds, stream := b.rule(t).(chain.Reversible), p.options.Stream(model.ForSetUp, n)
		rounds.Reset(t, b.Matrix)
		rounds.RunBackward(t, p.traits.Steps, &stream)
		b.start = b.Margins.New(t, b.Margins.Layout()) // a copy, so that the chain's memory is freed
		rounds.State().CopyTo(t, b.start)
	}
	p.traits.Nanoseconds = min(p.traits.Steps, stepsEnoughForThread) * min(p.passCost(), 1<<30)
	p.traits.Frugal = slices.ContainsFunc(p.blocks, func(b *block) bool { return b.switches })
	if p.traits.Divisible = !p.traits.Frugal; p.traits.Frugal {
		const bytesForEachEdge = 24 // in the list of edges and the hashed cells
		p.traits.Bytes += float64(bytesForEachEdge * p.data.Count())
	}
	c.stride = 2 // an even number of rounds keeps the sides taking turns
	return c
}

func (c *chains) Stride() int { return c.stride }

func (c *chains) NewNull(t *work.Task) model.Null { return c.NewWalk(t) }

func (c *chains) NewWalk(t *work.Task) model.Walk {
	w := &walk{assembly: c.newAssembly()}
	for _, b := range c.blocks {
		own := b.rule(t)
		w.chains, w.states = append(w.chains, own), append(w.states, own.State())
	}
	return w
}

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

// advance takes that many steps in each stratum. With tossCoin, each stratum takes one more
// step if a fair coin says so.
func (w *walk) advance(t *work.Task, steps int, tossCoin bool) {
	w.assembled = false
	chains := w.chains
	for _, blocks := range w.strata {
		left, unshared := steps, 1.0
		if tossCoin {
			left += w.stream.Below(2)
		}
		for i, b := range blocks {
			own := left
			if b.share < 1 {
				own = w.stream.Binomial(left, b.share/max(unshared, b.share), func() { t.Spend(50) })
				left, unshared = left-own, unshared-b.share
			}
			chains[i].Run(t, own, &w.stream)
		}
		chains = chains[len(blocks):]
	}
}
