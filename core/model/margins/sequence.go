package margins

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/model"
	"baberuth/core/model/margins/chain"
)

// sequence takes all its nulls from one long chain of swaps. Each stratum first takes the given
// number of steps as a burn-in. After that, each swap picks uniformly among the checkerboards of
// all the strata, and gives the next null.
//
// Such a chain visits each matrix in proportion to its number of checkerboards, so weighting each
// null by the inverse of that number makes the sample uniform (Zaman & Simberloff 2002).
type sequence struct{ *chains }

func fromPreviousNull(t *work.Task, p *blockSet) model.Model {
	c := newChains(t, p)
	for n, b := range p.blocks {
		burnIn, stream := b.newChain(t), p.options.Stream(model.ForSetUp, n)
		burnIn.Reset(t, b.Matrix)
		burnIn.Run(t, p.traits.Steps, &stream)
		b.start = burnIn.State()
	}
	p.traits.Sequential, p.traits.Weighted = true, p.method.weighted
	return sequence{chains: c}
}

func (s sequence) NewNull(t *work.Task) model.Null {
	n := &sequenceNull{assembly: s.newAssembly()}
	for _, b := range s.blocks {
		n.swappers, n.states = append(n.swappers, chain.NewSwapper(t, b.Margins, b.side)), append(n.states, b.start)
	}
	return n
}

type sequenceNull struct {
	assembly
	swappers []*chain.Swapper // one for each block, and each stratum is one block here
	stream   random.Stream
	taken    int // swaps since the start, or 0 before the first draw
}

// Draw continues the chain up to the null of that number. It starts again from the end of the
// burn-in if it is already past it.
func (n *sequenceNull) Draw(t *work.Task, number int) {
	if len(n.blocks) == 0 {
		return
	}
	if n.taken == 0 || n.taken > number+1 {
		n.stream, n.taken = n.options.Stream(model.ForNull, 0), 0
		for b, swapper := range n.swappers {
			swapper.Reset(t, n.blocks[b].start)
		}
	}
	for ; n.taken <= number; n.taken++ {
		b, chosen := 0, n.stream.Below(n.checkerboards())
		for ; chosen >= n.swappers[b].Checkerboards(); b++ {
			chosen -= n.swappers[b].Checkerboards()
		}
		n.swappers[b].Swap(t, &n.stream)
		t.Spend(4 * len(n.data.Margins.Rows))
	}
	for b, swapper := range n.swappers {
		n.states[b] = swapper.State(t)
	}
	n.assembled = false
}

func (n *sequenceNull) checkerboards() (all int) {
	for _, swapper := range n.swappers {
		all += swapper.Checkerboards()
	}
	return all
}

func (n *sequenceNull) Weight() float64 { return 1 / float64(max(n.checkerboards(), 1)) }
