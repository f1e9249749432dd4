package chain

import (
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// trialSwap is the chain whose step takes a uniform pair of marked cells and
// swaps them if they are a diagonal of a checkerboard. The presences are marked,
// or the absences if they are fewer.
//
// Each checkerboard has one marked diagonal, so this is the trial swap of Miklos
// & Podani (2004) without most of the attempts that are bound to fail.
type trialSwap struct {
	place
	absences bool
	marks    []cell
	buffer   []uint32
}

type cell struct{ row, col uint32 }

// Marks returns how many cells the trial swap draws its pairs from.
func Marks(m matrix.Margins) int {
	return min(m.Presences(), len(m.Rows)*len(m.Cols)-m.Presences())
}

// NewTrialSwap returns the rule for attempted swaps.
func NewTrialSwap(m matrix.Margins, layout matrix.Layout) Rule {
	return func(t *work.Task) Chain { return newTrialSwap(t, m, layout) }
}

func newTrialSwap(t *work.Task, m matrix.Margins, layout matrix.Layout) *trialSwap {
	marks := work.Make[cell](t, Marks(m))
	return &trialSwap{place{m.New(t, layout)}, len(marks) < m.Presences(), marks, work.Make[uint32](t, len(m.Cols))}
}

func (c *trialSwap) Run(t *work.Task, steps int, stream *random.Stream) {
	c.findMarks(t)
	for range steps {
		c.attempt(t, stream)
	}
}

func (c *trialSwap) findMarks(t *work.Task) {
	rows, cols := c.state.Dims()
	marks := c.marks[:0]
	for i := range rows {
		found := len(marks)
		if c.absences {
			for j := range cols {
				if !c.state.Has(i, j) {
					marks = append(marks, cell{uint32(i), uint32(j)})
				}
			}
			t.Spend(3 * cols)
			continue
		}
		for _, j := range c.state.Row(i, c.buffer) {
			marks = append(marks, cell{uint32(i), j})
		}
		t.Spend(c.state.RowCost(0) + 3*(len(marks)-found))
	}
}

func (c *trialSwap) attempt(t *work.Task, stream *random.Stream) bool {
	t.Spend(50)
	p, q := stream.Pair(len(c.marks))
	a, b := &c.marks[p], &c.marks[q]
	// Marks in one row or column fail here too: the other corner is one of them.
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
