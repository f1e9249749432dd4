package chain

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// ClearFixedCells moves any presences out of the fixed cells of m, which has the block's margins,
// without changing those margins. It does not keep a symmetric matrix symmetric. Package uneven makes its result
// part of the random stream.
func (mb *MaskedBlock) ClearFixedCells(t *work.Task, m matrix.Matrix) {
	p := &pathSearch{
		MaskedBlock: mb, m: m, buffer: work.Make[uint32](t, len(mb.Cols)), queue: work.Make[int](t, len(mb.Cols)),
	}
	for side := range matrix.Side(2) {
		p.reached[side] = work.Make[visit](t, len(mb.Totals(side)))
	}
	mb.Fixed().EachPresence(t, func(i, j, number int) {
		if m.Has(i, j) {
			p.search = number + 1
			p.clearCell(t, i, j)
		}
	})
}

// pathSearch finds augmenting paths: sequences of moves that empty one cell and keep every total.
type pathSearch struct {
	*MaskedBlock
	m       matrix.Matrix
	search  int // the number of the current search, which saves clearing reached each time
	reached [2][]visit
	queue   []int
	buffer  []uint32
}

// visit records which search last reached a line, and from which crossing line.
type visit struct{ search, from int }

func (p *pathSearch) isFreeAbsence(i, j int) bool {
	return !p.m.Has(i, j) && !p.isFixed(line{matrix.Rows, i}, j)
}

// clearCell removes the presence from the fixed cell (i, j). It searches breadth first for a
// sequence of rows that can each move one presence: the first into column j, and each later one
// into the column that the one before it left. The search ends when row i can move its presence
// into the column that was left last. Such a sequence exists because some matrix has these margins
// and this mask.
func (p *pathSearch) clearCell(t *work.Task, i, j int) {
	rows, cols := p.reached[matrix.Rows], p.reached[matrix.Cols]
	cols[j].search = p.search
	for queue := append(p.queue[:0], j); ; queue = queue[1:] {
		count, listed := p.candidates(line{matrix.Cols, queue[0]})
		for n := range count {
			row := (p.search*spreadingStride + n) % count
			if listed != nil {
				row = int(listed[row])
			}
			t.Spend(10)
			if rows[row].search == p.search || !p.isFreeAbsence(row, queue[0]) {
				continue
			}
			rows[row] = visit{search: p.search, from: queue[0]}
			t.Spend(p.m.RowCost(0) + 3*p.Rows[row])
			for _, col := range p.m.Row(row, p.buffer) {
				if cols[col].search == p.search {
					continue
				}
				cols[col], queue = visit{search: p.search, from: row}, append(queue, int(col))
				if p.isFreeAbsence(i, int(col)) {
					p.moveAlongPath(i, j, int(col))
					return
				}
			}
		}
	}
}

// spreadingStride is a prime that makes each search start at a different row, because the rows that
// earlier searches used are the least likely to have a move left.
const spreadingStride = 7919

// moveAlongPath makes the moves that the search found, from the last column back to column j.
func (p *pathSearch) moveAlongPath(i, j, col int) {
	for p.m.Move(i, j, col); col != j; {
		row := p.reached[matrix.Cols][col].from
		to := p.reached[matrix.Rows][row].from
		p.m.Move(row, col, to)
		col = to
	}
}
