package chain

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Worms holds what the worms of a block's chains share. The weights leave the nulls uniform whatever they
// are, and serve to spread the moves evenly: with none, a gradient across a map would trap the head at one end.
type Worms struct {
	*MaskedBlock
	*Odds
	rows    []span // of the slots
	columns []wormColumn
	// movers lists the rows that are free in each column. One that is denser than the average is repeated
	// in proportion, so that its presences move as often as the others.
	movers []uint32
	// tails is the running sum of the squared totals of the columns, by which tails are drawn. A worm from a
	// rich column is short, so many of those make the work of a sweep vary little.
	tails    []int
	perSweep int
}

// span is a part of a slice.
type span struct{ first, count uint32 }

type wormColumn struct {
	span           // of the movers
	weight float64 // the head moves to a column of less weight with a chance of their ratio
}

// NewWorms prepares the worms of a block that [MaskedBlock.HasWorms].
func NewWorms(t *work.Task, mb *MaskedBlock) *Worms {
	free := mb.FreeCells(t)
	w := &Worms{
		MaskedBlock: mb, Odds: fitOdds(t, mb, free), rows: work.Make[span](t, len(mb.Rows)),
		columns: work.Make[wormColumn](t, len(mb.Cols)), tails: work.Make[int](t, len(mb.Cols)),
	}
	presences, repeats, movers := mb.Presences(), work.Make[int](t, len(mb.Rows)), 0
	first := uint32(0)
	for i, total := range mb.Rows {
		w.rows[i], first = span{first: first, count: uint32(total)}, first+uint32(total)
		cells := len(free[matrix.Rows].Row(i, nil))
		repeats[i] = max(1, (2*total*mb.FreeCount()/(cells*presences)+1)/2) // the ratio of densities, rounded
		movers += repeats[i] * cells
	}
	w.movers = work.Make[uint32](t, movers)[:0]
	squares := 0
	for j, total := range mb.Cols {
		start := len(w.movers)
		for _, i := range free[matrix.Cols].Row(j, nil) {
			for range repeats[i] {
				w.movers = append(w.movers, i)
			}
		}
		count := len(w.movers) - start
		// The number of matrices in which a column is one short is in proportion to its factor. So with this
		// weight, the head is at each column in proportion to its total.
		w.columns[j] = wormColumn{
			span:   span{first: uint32(start), count: uint32(count)},
			weight: float64(total) / float64(count) / w.factors[matrix.Cols][j],
		}
		squares += total * total
		w.tails[j] = squares
		t.Spend(3 * count)
	}
	w.perSweep = (squares + presences - 1) / presences
	return w
}
