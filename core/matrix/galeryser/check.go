package galeryser

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

const impossible = "no matrix has these totals: "

// Check fails unless some matrix has the margins, and names the condition that they violate.
func Check(t *work.Task, m matrix.Margins) {
	if len(m.Rows) == 0 || len(m.Cols) == 0 {
		t.Fail(fault.Data, "`rows` and `cols` must each hold at least one total")
	}
	checkRange(t, m.Rows, len(m.Cols), "row", "column")
	checkRange(t, m.Cols, len(m.Rows), "column", "row")
	if byRow, byCol := m.Presences(), m.Transposed().Presences(); byRow != byCol {
		t.Fail(fault.Data, impossible+"the row totals sum to %d but the column totals to %d", byRow, byCol)
	}
	needed, supplied, conjugate := 0, 0, AtLeast(t, m.Cols, len(m.Rows))
	for k, i := range matrix.Descending(t, m.Rows) {
		needed, supplied = needed+m.Rows[i], supplied+conjugate[k+1]
		if needed > supplied {
			t.Fail(fault.Data, impossible+"the richest %s must hold %s, but the columns can "+
				"supply only %d (the Gale-Ryser condition)", fault.Count(k+1, "row"), fault.Count(needed, "presence"),
				supplied)
		}
	}
}

func checkRange(t *work.Task, totals []int, limit int, side, otherSide string) {
	for i, total := range totals {
		if total < 0 {
			t.Fail(fault.Data, impossible+"the total of %s #%d is negative (%d)", side, i, total)
		}
		if total > limit {
			t.Fail(fault.Data, impossible+"the total of %s #%d is %d, which exceeds the %s",
				side, i, total, fault.Count(limit, otherSide))
		}
	}
}

// AtLeast returns, for each k in 0..limit+1, how many totals are at least k. No total may exceed
// limit.
func AtLeast(t *work.Task, totals []int, limit int) []int {
	counts := work.Make[int](t, limit+2)
	for _, total := range totals {
		counts[total]++
	}
	for k := limit; k >= 0; k-- {
		counts[k] += counts[k+1]
	}
	return counts
}
