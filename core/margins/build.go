package margins

import (
	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Build returns a matrix with margins that pass Check. It follows Ryser: each
// row, in the given order, takes the columns that still need most. Richest
// first, that makes a nested matrix; poorest first, a segregated one. Ties go
// by position, or at random if a stream is given.
func Build(t *work.Task, m matrix.Margins, rows []uint32, ties *random.Stream) matrix.Matrix {
	built := m.New(t, m.Layout())
	order := matrix.Descending(t, m.Cols)
	// The needs stay in descending order, so needing[v], the number of columns
	// that need v or more, is also where the run of v ends.
	needs, needing := work.Make[int](t, len(order)), AtLeast(t, m.Cols, len(m.Rows))
	for rank, j := range order {
		needs[rank] = m.Cols[j]
	}
	row := work.Make[uint32](t, len(order))
	for _, i := range rows {
		total := m.Rows[i]
		if total == 0 {
			continue
		}
		// Of the last run that is reached, take the end, to keep the order.
		least := needs[total-1]
		whole, end := needing[least+1], needing[least]
		rest := end - (total - whole)
		for rank := end - 1; ties != nil && rank >= rest; rank-- {
			other := whole + ties.Below(rank-whole+1)
			order[rank], order[other] = order[other], order[rank]
		}
		for rank := 0; rank < whole; {
			rank += serve(needs[rank:needing[needs[rank]]], needing)
		}
		serve(needs[rest:end], needing)
		copy(row[copy(row, order[:whole]):], order[rest:end])
		built.SetUnsortedRow(int(i), row[:total])
		t.Spend(built.RowCost(total) + 10*total)
	}
	return built
}

// serve gives a presence to each of some columns with equal needs, and returns their number.
func serve(needs, needing []int) int {
	need := needs[0]
	needing[need] -= len(needs)
	for rank := range needs {
		needs[rank] = need - 1
	}
	return len(needs)
}
