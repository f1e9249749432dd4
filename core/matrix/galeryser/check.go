package galeryser

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

const impossible = "no matrix has these totals: "

// Check returns an error that names the condition which the margins violate,
// or nil if some matrix has them.
func Check(t *work.Task, m matrix.Margins) error {
	if len(m.Rows) == 0 || len(m.Cols) == 0 {
		return fault.New(fault.Data, "`rows` and `cols` must each hold at least one total")
	}
	if err := checkRange(m.Rows, len(m.Cols), "row", "column"); err != nil {
		return err
	}
	if err := checkRange(m.Cols, len(m.Rows), "column", "row"); err != nil {
		return err
	}
	if byRow, byCol := m.Presences(), m.Transposed().Presences(); byRow != byCol {
		return fault.New(fault.Data, impossible+"the row totals sum to %d but the column totals to %d", byRow, byCol)
	}
	needed, supplied, conjugate := 0, 0, AtLeast(t, m.Cols, len(m.Rows))
	for k, i := range matrix.Descending(t, m.Rows) {
		needed, supplied = needed+m.Rows[i], supplied+conjugate[k+1]
		if needed > supplied {
			return fault.New(fault.Data, impossible+"the richest %s must hold %d presences, but the columns can "+
				"supply only %d (the Gale-Ryser condition)", fault.Count(k+1, "row"), needed, supplied)
		}
	}
	return nil
}

func checkRange(totals []int, limit int, side, otherSide string) error {
	for i, total := range totals {
		if total < 0 {
			return fault.New(fault.Data, impossible+"the total of %s #%d is negative (%d)", side, i, total)
		}
		if total > limit {
			return fault.New(fault.Data, impossible+"the total of %s #%d is %d, which exceeds the %s",
				side, i, total, fault.Count(limit, otherSide))
		}
	}
	return nil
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
