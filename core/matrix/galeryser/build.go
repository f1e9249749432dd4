package galeryser

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Build returns a matrix with the given margins, which must pass Check. It uses Ryser's algorithm:
// each row, in the order given, takes the columns that still need the most presences. Taking the
// richest rows first gives a nested matrix, and the poorest first a segregated one. Ties between
// columns are broken by position, or at random if ties is not nil.
func Build(t *work.Task, m matrix.Margins, rows []uint32, ties *random.Stream) matrix.Matrix {
	built := m.New(t, m.Layout())
	order := matrix.Descending(t, m.Cols)
	// needs[rank] is how many more presences column order[rank] needs. It stays in descending
	// order, so needing[v], the number of columns that need v or more, is also the end of the run
	// of columns that need exactly v.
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
		// The row takes every column that needs more than least, and some of those that need
		// exactly least. Taking those from the end of their run keeps needs in descending order.
		least := needs[total-1]
		whole, end := needing[least+1], needing[least]
		rest := end - (total - whole)
		for rank := end - 1; ties != nil && rank >= rest; rank-- {
			other := whole + ties.Below(rank-whole+1)
			order[rank], order[other] = order[other], order[rank]
		}
		for rank := 0; rank < whole; {
			rank += reduceNeeds(needs[rank:needing[needs[rank]]], needing)
		}
		reduceNeeds(needs[rest:end], needing)
		copy(row[copy(row, order[:whole]):], order[rest:end])
		built.SetUnsortedRow(int(i), row[:total])
		t.Spend(built.RowCost(total) + 10*total)
	}
	return built
}

// reduceNeeds records that some columns with equal needs each got a presence, and returns their
// number.
func reduceNeeds(needs, needing []int) int {
	need := needs[0]
	needing[need] -= len(needs)
	for rank := range needs {
		needs[rank] = need - 1
	}
	return len(needs)
}
