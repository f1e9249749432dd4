package chain

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Vacate moves presences out of the fixed cells of a matrix that has the space's totals, and keeps
// those totals. It takes no care to keep the matrix symmetric.
func (s *Space) Vacate(t *work.Task, m matrix.Matrix) {
	v := &vacater{Space: s, m: m, buffer: work.Make[uint32](t, len(s.Cols)), queue: work.Make[int](t, len(s.Cols))}
	for side := range matrix.Side(2) {
		v.reached[side] = work.Make[step](t, len(s.Totals(side)))
	}
	s.Fixed().EachPresence(t, func(i, j, number int) {
		if m.Has(i, j) {
			v.search = number + 1
			v.vacate(t, i, j)
		}
	})
}

type vacater struct {
	*Space
	m       matrix.Matrix
	search  int // numbers the searches, so that none has to clear the marks of the last
	reached [2][]step
	queue   []int
	buffer  []uint32
}

// step says in which search a line was last reached, and from which crossing line.
type step struct{ search, from int }

func (v *vacater) isFreeAbsence(i, j int) bool {
	return !v.m.Has(i, j) && !v.isFixed(line{matrix.Rows, i}, j)
}

// vacate searches, breadth first, for rows that can each move one presence: the first into column j,
// each other into the column that the last one left, and row i from column j. The space is not
// empty, so there are such rows.
func (v *vacater) vacate(t *work.Task, i, j int) {
	rows, cols := v.reached[matrix.Rows], v.reached[matrix.Cols]
	cols[j].search = v.search
	for queue := append(v.queue[:0], j); ; queue = queue[1:] {
		count, listed := v.candidates(line{matrix.Cols, queue[0]})
		for n := range count {
			row := (v.search*spreadingStride + n) % count
			if listed != nil {
				row = int(listed[row])
			}
			if t.Spend(10); rows[row].search == v.search || !v.isFreeAbsence(row, queue[0]) {
				continue
			}
			rows[row] = step{v.search, queue[0]}
			t.Spend(v.m.RowCost(0) + 3*v.Rows[row])
			for _, col := range v.m.Row(row, v.buffer) {
				if cols[col].search == v.search {
					continue
				}
				cols[col], queue = step{v.search, row}, append(queue, int(col))
				if v.isFreeAbsence(i, int(col)) {
					v.moveAlongPath(i, j, int(col))
					return
				}
			}
		}
	}
}

// spreadingStride is a prime that starts each search at another row, since the rows that earlier
// searches used have the least left to give.
const spreadingStride = 7919

func (v *vacater) moveAlongPath(i, j, col int) {
	for v.m.Move(i, j, col); col != j; {
		row := v.reached[matrix.Cols][col].from
		to := v.reached[matrix.Rows][row].from
		v.m.Move(row, col, to)
		col = to
	}
}
