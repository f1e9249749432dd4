package chain

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// trialSwap is the chain whose step picks two minority cells uniformly at random, and swaps them if
// they are a diagonal of a checkerboard. The minority cells are the presences, or the absences if
// those are fewer.
//
// Every checkerboard has exactly one diagonal of minority cells. So this is the trial swap of
// Miklos & Podani (2004), without most of the attempts that are certain to fail.
type trialSwap struct {
	stateHolder
	absences bool // whether the minority cells are the absences
	minority []cell
	buffer   []uint32
}

type cell struct{ row, col uint32 }

// MinorityCells returns the number of presences or the number of absences, whichever is smaller.
func MinorityCells(m matrix.Margins) int {
	return min(m.Presences(), len(m.Rows)*len(m.Cols)-m.Presences())
}

// NewTrialSwap returns a factory for chains that attempt one swap in each step.
func NewTrialSwap(m matrix.Margins, layout matrix.Layout) Factory {
	return func(t *work.Task) Chain { return newTrialSwap(t, m, layout) }
}

func newTrialSwap(t *work.Task, m matrix.Margins, layout matrix.Layout) *trialSwap {
	minority := work.Make[cell](t, MinorityCells(m))
	return &trialSwap{
		stateHolder: stateHolder{state: m.New(t, layout)}, absences: len(minority) < m.Presences(),
		minority: minority, buffer: work.Make[uint32](t, len(m.Cols)),
	}
}

func (c *trialSwap) Run(t *work.Task, steps int, stream *random.Stream) {
	c.findMinorityCells(t)
	for range steps {
		c.attempt(t, stream)
	}
}

func (c *trialSwap) findMinorityCells(t *work.Task) {
	rows, cols := c.state.Dims()
	minority := c.minority[:0]
	for i := range rows {
		found := len(minority)
		if c.absences {
			for j := range cols {
				if !c.state.Has(i, j) {
					minority = append(minority, cell{uint32(i), uint32(j)})
				}
			}
			t.Spend(3 * cols)
			continue
		}
		for _, j := range c.state.Row(i, c.buffer) {
			minority = append(minority, cell{uint32(i), j})
		}
		t.Spend(c.state.RowCost(0) + 3*(len(minority)-found))
	}
}

// attempt tries one swap, and reports whether it succeeded.
func (c *trialSwap) attempt(t *work.Task, stream *random.Stream) bool {
	t.Spend(50)
	p, q := stream.Pair(len(c.minority))
	a, b := &c.minority[p], &c.minority[q]
	// Two cells in the same row or column also fail this test, because the other two corners are
	// then the cells themselves.
	if c.state.Has(int(a.row), int(b.col)) != c.absences || c.state.Has(int(b.row), int(a.col)) != c.absences {
		return false
	}
	from, to := int(a.col), int(b.col)
	if c.absences {
		from, to = to, from
	}
	c.state.Move(int(a.row), from, to)
	c.state.Move(int(b.row), to, from)
	a.col, b.col = b.col, a.col
	return true
}
