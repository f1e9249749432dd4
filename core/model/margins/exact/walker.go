package exact

import (
	"math/big"
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Table holds every layer of a block. Goroutines may share it.
type Table struct {
	*counter
	layers []*layer
	cols   []uint32 // the columns, from the largest total down
}

// NewTable returns the table for the margins of a block.
func NewTable(t *work.Task, m matrix.Margins, budget *Budget) *Table {
	table := &Table{counter: newCounter(t, m)}
	table.cols = matrix.Descending(t, table.margins.Cols)
	table.run(t, budget, func(l *layer) {
		l.resize(t, l.size)
		table.layers = append(table.layers, l)
	})
	return table
}

// Walker draws matrices from a table. One goroutine uses it at a time.
//
// It walks back from the last state to the first, choosing each earlier state in proportion to the
// number of ways that lead through it. A path of states is thus drawn in proportion to the number
// of matrices that follow it. The path says how many columns each stage takes. Choosing those
// columns uniformly then gives a uniform matrix among those on the path.
type Walker struct {
	table      *Table
	taken      []int    // how many columns each stage takes
	needing    []int    // the current state, unpacked, while the rows are filled
	key        []uint64 // the current state on the walk back
	cols, row  []uint32
	ways       []big.Word
	draw, view big.Int       // view wraps existing words as a big.Int without copying them
	transpose  matrix.Matrix // nil unless the table is for the transpose of the block
}

// NewWalker returns a walker on the table.
func (table *Table) NewWalker(t *work.Task) *Walker {
	cols := len(table.cols)
	w := &Walker{
		table: table, taken: work.Make[int](t, len(table.layers)-1), needing: work.Make[int](t, len(table.fields)),
		key: work.Make[uint64](t, table.layers[0].keyWords), cols: work.Make[uint32](t, cols),
		row: work.Make[uint32](t, cols),
	}
	if table.transposed {
		w.transpose = table.margins.New(t, table.margins.Layout())
	}
	return w
}

// Draw overwrites a matrix of the block's margins and layout with a uniform draw.
func (w *Walker) Draw(t *work.Task, stream *random.Stream, into matrix.Matrix) {
	clear(w.key)
	stage := len(w.taken)
	for rank := len(w.table.order) - 1; rank >= 0; rank-- {
		for j := w.table.stages(rank) - 1; j >= 0; j-- {
			stage--
			w.taken[stage] = w.stepBack(t, stream, stage, rank, j)
		}
	}
	if w.transpose == nil {
		w.placeRows(t, stream, into)
		return
	}
	w.placeRows(t, stream, w.transpose)
	w.transpose.TransposeTo(t, into)
}

// stepBack moves w.key to a random state in the layer before a stage, and returns how many columns
// the stage took. It draws a number below the count of the current state, and subtracts the ways
// through each possible earlier state until that becomes negative.
func (w *Walker) stepBack(t *work.Task, stream *random.Stream, stage, rank, j int) int {
	c, before, after := w.table.counter, w.table.layers[stage], w.table.layers[stage+1]
	below(&w.draw, w.view.SetBits(after.find(w.key)), stream)
	w.ways = slices.Grow(w.ways[:0], after.limbs)[:after.limbs]
	for taken := 0; ; taken++ {
		t.Spend(100 + after.limbs)
		if count := before.find(w.key); count != nil {
			if fewest, most, among := c.choices(w.key, rank, j); fewest <= taken && taken <= most {
				clear(w.ways)
				addProduct(w.ways, count, c.binomials.choose(t, among, taken))
				if w.draw.Sub(&w.draw, w.view.SetBits(w.ways)).Sign() < 0 {
					return taken
				}
			}
		}
		c.add(w.key, j, 1)
	}
}

// placeRows fills the rows, choosing uniformly which columns each stage takes.
func (w *Walker) placeRows(t *work.Task, stream *random.Stream, into matrix.Matrix) {
	copy(w.cols, w.table.cols)
	copy(w.needing, w.table.initial)
	taken := w.taken
	for rank, i := range w.table.order {
		row := w.row[:0]
		for j := range w.table.stages(rank) {
			// w.cols stays sorted by need. A column that is taken moves to the end of the run of
			// columns with its need, and so becomes the first of the run that needs one less.
			for range taken[j] {
				first, last := w.needing[j+1], w.needing[j]-1
				chosen := first + stream.Below(last-first+1)
				w.cols[chosen], w.cols[last] = w.cols[last], w.cols[chosen]
				row, w.needing[j] = append(row, w.cols[last]), last
			}
		}
		taken = taken[w.table.stages(rank):]
		slices.Sort(row)
		into.SetRow(int(i), row)
		t.Spend(into.RowCost(0) + 20*len(row))
	}
}
