package uneven

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// Worms holds what the worms of a block's chains share.
type Worms struct {
	*Block
	// trapped says that the set-up did not succeed, so that worms may be unable to close.
	trapped bool

	rows         []span    // of the slots
	cells        column    // all the columns, one after another
	rates        []float64 // for each column, the sum of the rates at which its cells are filled
	tails        []int     // the running sum of the columns' weights as tails
	wormsInRound int
}

// Worms prepares them when it is first called.
func (b *Block) Worms(t *work.Task) *Worms {
	if b.worms != nil {
		return b.worms
	}
	rows, cols := len(b.Margins.Rows), len(b.Margins.Cols)
	if b.Margins.Presences()+rows > math.MaxUint32 {
		t.Fail(fault.TooLarge, "with these `probabilities`, a matrix can have at most 4 billion presences")
	}
	c := &Worms{
		Block: b, rows: work.Make[span](t, rows), cells: work.Make[cell](t, len(b.Odds)), rates: work.Make[float64](t, cols),
	}
	first := uint32(0)
	for i, total := range b.Margins.Rows {
		c.rows[i], first = span{first: first, count: uint32(total)}, first+uint32(total)+1
	}
	weights, stack := work.Make[float64](t, rows), work.Make[uint32](t, rows)
	for j := range cols {
		c.rates[j] = c.cells[j*rows:][:rows].fill(t, b.Column(j), weights, stack)
	}
	c.trapped = !c.chooseTails(t) || !b.Converged
	b.worms = c
	return c
}

// fromScratch returns a chain at a matrix that is built from the totals.
func (c *Worms) fromScratch(t *work.Task) *crawler {
	m, w := c.givenMargins(), c.newCrawler(t)
	start := galeryser.Build(t, m, matrix.Descending(t, m.Rows), nil)
	if c.masked != nil {
		c.masked.ClearFixedCells(t, start)
	}
	if c.turned {
		start.TransposeTo(t, w.state)
	} else {
		start.CopyTo(t, w.state)
	}
	w.load(t)
	return w
}
