package chain

import (
	"fmt"

	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// swap is the chain whose step swaps a uniform checkerboard. It visits each
// matrix in proportion to its checkerboards, so it is biased.
//
// It tries at random while that succeeds often. In a nearly nested matrix it
// would try for hours, so there it counts the checkerboards of each row pair and
// draws from the counts.
type swap struct {
	*trialSwap
	margins matrix.Margins
	totals  []int      // of the rows
	shared  []uint32   // by pair of rows
	units   []int      // checkerboards in each row
	holders [][]uint32 // the rows of each column, while counting
	other   []uint32
}

// mostCountedRows bounds the table of row pairs to 256 MB.
const mostCountedRows = 1 << 13

// NewSwap returns the rule for successful swaps, on margins that allow one.
func NewSwap(m matrix.Margins, layout matrix.Layout) Rule {
	return func(t *work.Task) Chain {
		return &swap{trialSwap: newTrialSwap(t, m, layout), margins: m, totals: m.Rows}
	}
}

func (c *swap) Run(t *work.Task, steps int, stream *random.Stream) {
	c.findMarks(t)
	rows := len(c.totals)
	for failures := 0; steps > 0 && (failures < 1000+4*rows || rows > mostCountedRows); failures++ {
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

// count finds each row's overlaps through the earlier rows that hold each of its columns, so that
// it spends little on the pairs that never meet.
func (c *swap) count(t *work.Task) {
	rows, cols := c.state.Dims()
	if c.shared == nil {
		t.Foresee(4*float64(rows)*float64(rows), fmt.Sprintf("a count of checkerboards for each pair of %d lines", rows), `; use method "global"`)
		c.shared, c.units, c.other = work.Make[uint32](t, rows*rows), work.Make[int](t, rows), work.Make[uint32](t, cols)
		c.makeHolders(t)
	}
	clear(c.units)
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
	room := work.Make[uint32](t, c.margins.Presences())
	c.holders = work.Make[[]uint32](t, len(c.margins.Cols))
	for j, total := range c.margins.Cols {
		c.holders[j], room = room[:0:total], room[total:]
	}
}

func (c *swap) pairUnits(i, j int) int {
	if i == j {
		return 0
	}
	shared := int(c.shared[i*len(c.totals)+j])
	return (c.totals[i] - shared) * (c.totals[j] - shared)
}

// setShared records a pair's overlap and adds its checkerboards to both rows.
func (c *swap) setShared(i, j, shared int) {
	c.shared[i*len(c.totals)+j], c.shared[j*len(c.totals)+i] = uint32(shared), uint32(shared)
	c.units[i] += c.pairUnits(i, j)
	c.units[j] += c.pairUnits(i, j)
}

func (c *swap) changeShared(i, j, change int) {
	c.units[i] -= c.pairUnits(i, j)
	c.units[j] -= c.pairUnits(i, j)
	c.setShared(i, j, int(c.shared[i*len(c.totals)+j])+change)
}

// allUnits counts each checkerboard twice, once for each of its rows.
func (c *swap) allUnits() (all int) {
	for _, units := range c.units {
		all += units
	}
	return all
}

func (c *swap) swapCounted(t *work.Task, stream *random.Stream) {
	t.Spend(20*len(c.totals) + 10*len(c.buffer))
	i, j, unit := 0, 0, stream.Below(c.allUnits())
	for ; unit >= c.units[i]; i++ {
		unit -= c.units[i]
	}
	for ; unit >= c.pairUnits(i, j); j++ {
		unit -= c.pairUnits(i, j)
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

// exclusive returns a uniform column that row i has and row j lacks.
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
	inner   *swap
	upright matrix.Matrix // nil unless inner has the columns as its rows
}

// NewSwapper returns one that counts over the pairs of that side.
func NewSwapper(t *work.Task, m matrix.Margins, side matrix.Side) *Swapper {
	s, layout := new(Swapper), m.Layout()
	if side == matrix.Cols {
		s.upright, m = m.New(t, layout), m.Transposed()
	}
	s.inner = NewSwap(m, layout)(t).(*swap)
	return s
}

// Reset puts it at a matrix with its margins.
func (s *Swapper) Reset(t *work.Task, start matrix.Matrix) {
	if s.upright == nil {
		s.inner.Reset(t, start)
	} else {
		start.TransposeTo(t, s.inner.state)
	}
	s.inner.count(t)
}

// Checkerboards returns how many the matrix has.
func (s *Swapper) Checkerboards() int { return s.inner.allUnits() / 2 }

// Swap swaps a uniform checkerboard.
func (s *Swapper) Swap(t *work.Task, stream *random.Stream) { s.inner.swapCounted(t, stream) }

// State returns the matrix, which is valid until the next swap.
func (s *Swapper) State(t *work.Task) matrix.Matrix {
	if s.upright == nil {
		return s.inner.state
	}
	s.inner.state.TransposeTo(t, s.upright)
	return s.upright
}
