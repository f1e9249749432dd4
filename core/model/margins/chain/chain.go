package chain

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Chain is a Markov chain: its current matrix, and the buffers that it needs to take steps. One
// goroutine uses it at a time.
type Chain interface {
	// Reset copies start into the chain's state. It must have the chain's margins and layout.
	Reset(t *work.Task, start matrix.Matrix)
	// Run takes that many steps.
	Run(t *work.Task, steps int, stream *random.Stream)
	// State returns the current matrix. It is not a copy: Reset and Run change it.
	State() matrix.Matrix
}

// Reversible is a chain that can also run backward in time, which is how the hub of Besag &
// Clifford (1989) is drawn.
type Reversible interface {
	Chain
	// RunBackward leads from B to A with the same probability as Run leads from A to B.
	RunBackward(t *work.Task, steps int, stream *random.Stream)
}

// A Factory makes chains for one set of margins. The chains share whatever it computed in advance.
type Factory func(t *work.Task) Chain

// stateHolder is embedded in chains to hold the matrix and to implement Reset and State.
type stateHolder struct{ state matrix.Matrix }

func (h *stateHolder) Reset(t *work.Task, start matrix.Matrix) { start.CopyTo(t, h.state) }

func (h *stateHolder) State() matrix.Matrix { return h.state }

// alternate runs a chain in parts of up to interval steps, and makes other moves before each. Those must be
// their own time reversal. If the steps do not divide evenly, the short part comes first.
func alternate(t *work.Task, c Chain, steps, interval int, stream *random.Stream, moves func(part int)) {
	for steps > 0 {
		part := (steps-1)%interval + 1
		moves(part)
		c.Run(t, part, stream)
		steps -= part
	}
}

// alternateBackward is the time reversal of alternate.
func alternateBackward(t *work.Task, c Reversible, steps, interval int, stream *random.Stream, moves func(part int)) {
	for ; steps > 0; steps -= interval {
		c.RunBackward(t, min(steps, interval), stream)
		moves(min(steps, interval))
	}
}

// tradeInPieces trades the pairs a few at a time, so that the task can be interrupted in between.
// One trade takes about cost nanoseconds.
func tradeInPieces(t *work.Task, trade func([]kernel.Pair, random.Stream, *matrix.Scratch),
	pairs []kernel.Pair, stream random.Stream, scratch *matrix.Scratch, cost int,
) {
	for low, grain := 0, work.Grain(cost); low < len(pairs); low += grain {
		some := pairs[low:min(low+grain, len(pairs))]
		trade(some, stream.Sibling(low), scratch)
		t.Spend(len(some) * cost)
	}
}

// OnColumns makes a chain that works on rows work on the columns of m instead. The given factory
// must be for the transpose of m.
func OnColumns(newChain Factory, m matrix.Margins, layout matrix.Layout) Factory {
	return func(t *work.Task) Chain {
		return &onColumns{stateHolder: stateHolder{state: m.New(t, layout)}, inner: newChain(t)}
	}
}

type onColumns struct {
	stateHolder
	inner Chain
}

func (c *onColumns) Run(t *work.Task, steps int, stream *random.Stream) {
	c.transposed(t, func() { c.inner.Run(t, steps, stream) })
}

// RunBackward needs an inner chain that is Reversible.
func (c *onColumns) RunBackward(t *work.Task, steps int, stream *random.Stream) {
	c.transposed(t, func() { c.inner.(Reversible).RunBackward(t, steps, stream) })
}

func (c *onColumns) transposed(t *work.Task, run func()) {
	c.state.TransposeTo(t, c.inner.State())
	run()
	c.inner.State().TransposeTo(t, c.state)
}

// Borrowing returns a chain that keeps only its matrix, and takes its steps in another chain for the same margins.
func Borrowing(t *work.Task, lender Chain, m matrix.Margins) Chain {
	return &borrowing{stateHolder: stateHolder{state: m.New(t, m.Layout())}, lender: lender}
}

type borrowing struct {
	stateHolder
	lender Chain
}

func (c *borrowing) Run(t *work.Task, steps int, stream *random.Stream) {
	c.lender.Reset(t, c.state)
	c.lender.Run(t, steps, stream)
	c.lender.State().CopyTo(t, c.state)
}
