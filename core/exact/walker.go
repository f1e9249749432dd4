package exact

import (
	"math/big"
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Table holds every layer of a block. Goroutines may share it.
type Table struct {
	*counter
	layers []*layer
	cols   []uint32 // neediest first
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

// Walker draws from a table. One goroutine uses it at a time.
//
// It walks back from the last state, choosing each earlier one in proportion to
// the ways that lead through it, so a path is drawn in proportion to its
// matrices. It then takes each stage's columns uniformly, which picks one of those.
type Walker struct {
	table        *Table
	taken        []int // by each stage
	needing      []int
	key          []uint64
	cols, row    []uint32
	ways         []big.Word
	ticket, view big.Int
	flipped      matrix.Matrix
}

// NewWalker returns a walker on the table.
func (table *Table) NewWalker(t *work.Task) *Walker {
	cols := len(table.cols)
	w := &Walker{
		table: table, taken: work.Make[int](t, len(table.layers)-1), needing: work.Make[int](t, len(table.fields)),
		key: work.Make[uint64](t, table.layers[0].keyWords), cols: work.Make[uint32](t, cols), row: work.Make[uint32](t, cols),
	}
	if table.transposed {
		w.flipped = table.margins.New(t, table.margins.Layout())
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
	if w.flipped == nil {
		w.placeRows(t, stream, into)
		return
	}
	w.placeRows(t, stream, w.flipped)
	w.flipped.TransposeTo(t, into)
}

// stepBack moves the key to the layer before a stage, and returns the columns taken.
func (w *Walker) stepBack(t *work.Task, stream *random.Stream, stage, rank, j int) int {
	c, before, after := w.table.counter, w.table.layers[stage], w.table.layers[stage+1]
	below(&w.ticket, w.view.SetBits(after.find(w.key)), stream)
	w.ways = slices.Grow(w.ways[:0], after.limbs)[:after.limbs]
	for taken := 0; ; taken++ {
		t.Spend(100 + after.limbs)
		if count := before.find(w.key); count != nil {
			if fewest, most, among := c.choices(w.key, rank, j); fewest <= taken && taken <= most {
				clear(w.ways)
				addProduct(w.ways, count, c.binomials.choose(t, among, taken))
				if w.ticket.Sub(&w.ticket, w.view.SetBits(w.ways)).Sign() < 0 {
					return taken
				}
			}
		}
		c.add(w.key, j, 1)
	}
}

func (w *Walker) placeRows(t *work.Task, stream *random.Stream, into matrix.Matrix) {
	copy(w.cols, w.table.cols)
	copy(w.needing, w.table.initial)
	taken := w.taken
	for rank, i := range w.table.order {
		row := w.row[:0]
		for j := range w.table.stages(rank) {
			// A column taken moves to the end of its run, where it joins the next.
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
