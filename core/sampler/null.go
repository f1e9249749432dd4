package sampler

import (
	"baberuth/core/chain"
	"baberuth/core/exact"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Null is a drawn matrix, and the room that one goroutine needs to draw the next.
type Null struct {
	sampler *Sampler
	chains  []chain.Chain // for each block, unless the method is exact
	walkers []*exact.Walker
	states  []matrix.Matrix
	stream  random.Stream
	forced  int // presences outside the blocks

	view      *matrix.View
	whole     matrix.Matrix
	buffer    []uint32
	assembled bool
}

func (s *Sampler) newNull(t *work.Task) *Null {
	n := &Null{sampler: s, view: matrix.NewView(s.data), forced: s.data.Margins.Presences()}
	for _, b := range s.blocks {
		n.forced -= b.Margins.Presences()
		if b.table != nil {
			n.walkers = append(n.walkers, b.table.NewWalker(t))
			n.states = append(n.states, b.Margins.New(t, b.Margins.Layout()))
		} else {
			c := b.rule(t)
			n.chains, n.states = append(n.chains, c), append(n.states, c.State())
		}
	}
	return n
}

func (n *Null) draw(t *work.Task, number int) {
	s := n.sampler
	n.stream, n.assembled = s.stream(nullBranch, number), false
	if s.options.Method == Exact {
		for b, walker := range n.walkers {
			walker.Draw(t, &n.stream, n.states[b])
		}
		return
	}
	for b, c := range n.chains {
		c.Reset(t, s.blocks[b].start)
	}
	n.advance(t, s.options.Steps, s.options.Method.periodic())
}

// advance takes that many steps in each stratum, and with coin one more half the time.
func (n *Null) advance(t *work.Task, steps int, coin bool) {
	n.assembled = false
	chains := n.chains
	for _, blocks := range n.sampler.strata {
		left, unshared := steps, 1.0
		if coin {
			left += n.stream.Below(2)
		}
		for i, b := range blocks {
			own := left
			if b.share < 1 {
				own = n.stream.Binomial(left, b.share/max(unshared, b.share), func() { t.Spend(50) })
				left, unshared = left-own, unshared-b.share
			}
			chains[i].Run(t, own, &n.stream)
		}
		chains = chains[len(blocks):]
	}
}

// View returns the null as a whole matrix. It is valid until the next draw.
func (n *Null) View(t *work.Task) *matrix.View {
	blocks, data := n.sampler.blocks, n.sampler.data
	if n.assembled || len(blocks) == 0 {
		return n.view
	}
	n.assembled = true
	if blocks[0].IsWhole() {
		n.view.Show(n.states[0])
		return n.view
	}
	if n.whole == nil {
		n.whole, n.buffer = data.Margins.New(t, data.Margins.Layout()), work.Make[uint32](t, 2*len(data.Margins.Cols))
		data.Matrix.CopyTo(t, n.whole)
	}
	if mosaic := n.sampler.mosaic; mosaic != nil {
		mosaic.Assemble(t, n.states, n.whole, n.buffer)
	} else {
		for b, state := range n.states {
			blocks[b].Paste(t, state, n.whole, n.buffer)
		}
	}
	n.view.Show(n.whole)
	return n.view
}

// Overlap returns how many presences the null shares with the observed matrix.
func (n *Null) Overlap(t *work.Task) int {
	shared := n.forced
	for b, state := range n.states {
		shared += state.Overlap(t, n.sampler.blocks[b].Matrix)
	}
	return shared
}
