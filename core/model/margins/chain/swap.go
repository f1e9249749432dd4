package chain

import (
	"fmt"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// swap is the chain whose step swaps a checkerboard that is chosen uniformly at random. It visits
// each matrix in proportion to its number of checkerboards, so it is biased.
//
// It finds checkerboards by random attempts for as long as those succeed often. In a nearly nested
// matrix that could take hours. So after many consecutive failures it counts the checkerboards of each
// pair of rows, and draws from the counts for the rest of the run.
type swap struct {
	*trialSwap
	margins       matrix.Margins
	totals        []int      // of the rows
	shared        []uint32   // for each pair of rows, the number of columns that both have
	checkerboards []int      // for each row, the number that it takes part in
	holders       [][]uint32 // for each column, the rows counted so far that have it
	other         []uint32   // a buffer for one row's exclusive columns
}

// maxCountedRows bounds the table of row pairs to 256 MB.
const maxCountedRows = 1 << 13

// The chain changes over to counting after baseFailures + failuresPerRow*rows consecutive failures.
// The limit affects only speed, but is part of the random stream.
const baseFailures, failuresPerRow = 1000, 4

// NewSwap returns a factory for chains that make one successful swap in each step. The margins must
// allow more than one matrix.
func NewSwap(m matrix.Margins, layout matrix.Layout) Factory {
	return func(t *work.Task) Chain {
		return &swap{trialSwap: newTrialSwap(t, m, layout), margins: m, totals: m.Rows}
	}
}

func (c *swap) Run(t *work.Task, steps int, stream *random.Stream) {
	c.findMinorityCells(t)
	rows := len(c.totals)
	for failures := 0; steps > 0 && (failures < baseFailures+failuresPerRow*rows || rows > maxCountedRows); failures++ {
		if c.attempt(t, stream) {
			steps, failures = steps-1, 0
		}
	}
	if steps > 0 {
		c.count(t)
	}
	for range steps {
		c.swapCounted(t, stream)
	}
}

// count fills in c.shared and c.checkerboards. For each column of a row it visits the earlier rows
// that have that column, so pairs of rows that share nothing cost little.
func (c *swap) count(t *work.Task) {
	rows, cols := c.state.Dims()
	if c.shared == nil {
		t.CheckFits(4*float64(rows)*float64(rows), fmt.Sprintf("a count of checkerboards for each pair of %d lines", rows),
			`; use method "global"`)
		c.shared, c.checkerboards, c.other = work.Make[uint32](t, rows*rows), work.Make[int](t, rows),
			work.Make[uint32](t, cols)
		c.makeHolders(t)
	}
	clear(c.checkerboards)
	for j := range c.holders {
		c.holders[j] = c.holders[j][:0]
	}
	for i := range rows {
		shared := c.shared[i*rows:][:i]
		clear(shared)
		for _, j := range c.state.Row(i, c.buffer) {
			for _, holder := range c.holders[j] {
				shared[holder]++
			}
			c.holders[j] = append(c.holders[j], uint32(i))
			t.Spend(5 + len(c.holders[j]))
		}
		for j, count := range shared {
			c.setShared(i, j, int(count))
		}
		t.Spend(c.state.RowCost(0) + 10*i)
	}
}

func (c *swap) makeHolders(t *work.Task) {
	storage := work.Make[uint32](t, c.margins.Presences())
	c.holders = work.Make[[]uint32](t, len(c.margins.Cols))
	for j, total := range c.margins.Cols {
		c.holders[j], storage = storage[:0:total], storage[total:]
	}
}

// pairCheckerboards returns the number of checkerboards in rows i and j.
func (c *swap) pairCheckerboards(i, j int) int {
	if i == j {
		return 0
	}
	shared := int(c.shared[i*len(c.totals)+j])
	return (c.totals[i] - shared) * (c.totals[j] - shared)
}

// setShared records how many columns two rows share, and adds the pair's checkerboards to both
// rows' counts.
func (c *swap) setShared(i, j, shared int) {
	c.shared[i*len(c.totals)+j], c.shared[j*len(c.totals)+i] = uint32(shared), uint32(shared)
	c.checkerboards[i] += c.pairCheckerboards(i, j)
	c.checkerboards[j] += c.pairCheckerboards(i, j)
}

func (c *swap) changeShared(i, j, change int) {
	c.checkerboards[i] -= c.pairCheckerboards(i, j)
	c.checkerboards[j] -= c.pairCheckerboards(i, j)
	c.setShared(i, j, int(c.shared[i*len(c.totals)+j])+change)
}

// checkerboardsTwice returns twice the number of checkerboards, since each is counted in both of
// its rows.
func (c *swap) checkerboardsTwice() (all int) {
	for _, inRow := range c.checkerboards {
		all += inRow
	}
	return all
}

// swapCounted uses the counts to pick a checkerboard uniformly, swaps it, and updates the counts.
func (c *swap) swapCounted(t *work.Task, stream *random.Stream) {
	t.Spend(20*len(c.totals) + 10*len(c.buffer))
	i, j, chosen := 0, 0, stream.Below(c.checkerboardsTwice())
	for ; chosen >= c.checkerboards[i]; i++ {
		chosen -= c.checkerboards[i]
	}
	for ; chosen >= c.pairCheckerboards(i, j); j++ {
		chosen -= c.pairCheckerboards(i, j)
	}
	from, to := c.exclusive(i, j, stream), c.exclusive(j, i, stream)
	c.state.Move(i, from, to)
	c.state.Move(j, to, from)
	for k := range c.totals {
		if gains := c.state.Has(k, to); k != i && k != j && gains != c.state.Has(k, from) {
			change := -1
			if gains {
				change = 1
			}
			c.changeShared(i, k, change)
			c.changeShared(j, k, -change)
		}
	}
}

// exclusive picks uniformly among the columns that row i has and row j lacks.
func (c *swap) exclusive(i, j int, stream *random.Stream) int {
	only := c.other[:0]
	for _, col := range c.state.Row(i, c.buffer) {
		if !c.state.Has(j, int(col)) {
			only = append(only, col)
		}
	}
	return int(only[stream.Below(len(only))])
}

// Swapper makes one successful swap at a time, and always knows how many checkerboards there are.
type Swapper struct {
	inner        *swap
	untransposed matrix.Matrix // holds the result of State; nil unless inner works on the transpose
}

// NewSwapper returns a Swapper that keeps a count for each pair of lines on the given side.
func NewSwapper(t *work.Task, m matrix.Margins, side matrix.Side) *Swapper {
	s, layout := new(Swapper), m.Layout()
	if side == matrix.Cols {
		s.untransposed, m = m.New(t, layout), m.Transposed()
	}
	s.inner = NewSwap(m, layout)(t).(*swap)
	return s
}

// Reset starts from a copy of a matrix, which must have the Swapper's margins.
func (s *Swapper) Reset(t *work.Task, start matrix.Matrix) {
	if s.untransposed == nil {
		s.inner.Reset(t, start)
	} else {
		start.TransposeTo(t, s.inner.state)
	}
	s.inner.count(t)
}

// Checkerboards returns the number of checkerboards in the current matrix.
func (s *Swapper) Checkerboards() int { return s.inner.checkerboardsTwice() / 2 }

// Swap swaps a checkerboard that is chosen uniformly at random.
func (s *Swapper) Swap(t *work.Task, stream *random.Stream) { s.inner.swapCounted(t, stream) }

// State returns the matrix, which is valid until the next swap.
func (s *Swapper) State(t *work.Task) matrix.Matrix {
	if s.untransposed == nil {
		return s.inner.state
	}
	s.inner.state.TransposeTo(t, s.untransposed)
	return s.untransposed
}
