// Package chain holds the Markov chains that wander among the matrices with
// given margins.
package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Chain is a matrix and the room to move it. One goroutine uses it at a time.
type Chain interface {
	// Reset puts the chain at a matrix with its margins and layout.
	Reset(t *work.Task, start matrix.Matrix)
	// Run takes that many steps.
	Run(t *work.Task, steps int, stream *random.Stream)
	// State returns the matrix that Reset overwrites and Run moves.
	State() matrix.Matrix
}

// Reversible is a chain whose runs can be reversed in time, as a hub needs.
type Reversible interface {
	Chain
	// RunBackward leads from B to A as often as Run leads from A to B.
	RunBackward(t *work.Task, steps int, stream *random.Stream)
}

// A Rule makes chains for one set of margins, and holds what they can share.
type Rule func(t *work.Task) Chain

// place is the part of a chain that holds its matrix.
type place struct{ state matrix.Matrix }

func (p *place) Reset(t *work.Task, start matrix.Matrix) { start.CopyTo(t, p.state) }

func (p *place) State() matrix.Matrix { return p.state }

// tradeInPieces lets an interrupt come between pairs that each have about that cost.
func tradeInPieces(t *work.Task, trade func([]kernel.Pair, random.Stream, *matrix.Scratch),
	pairs []kernel.Pair, stream random.Stream, scratch *matrix.Scratch, cost int,
) {
	for low, grain := 0, work.Grain(cost); low < len(pairs); low += grain {
		some := pairs[low:min(low+grain, len(pairs))]
		trade(some, stream.Sibling(low), scratch)
		t.Spend(len(some) * cost)
	}
}

// OnColumns turns a rule made for the transposed margins into one for m.
func OnColumns(rule Rule, m matrix.Margins, layout matrix.Layout) Rule {
	return func(t *work.Task) Chain { return &onColumns{place{m.New(t, layout)}, rule(t)} }
}

type onColumns struct {
	place
	inner Chain
}

func (c *onColumns) Run(t *work.Task, steps int, stream *random.Stream) {
	c.state.TransposeTo(t, c.inner.State())
	c.inner.Run(t, steps, stream)
	c.inner.State().TransposeTo(t, c.state)
}
