package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// Findings chooses the "rows" that a printed test of both tails shows, with the words that "lead" to them. Those are
// the significant rows, or if there are none the largest effects. "whole" says how to see them all in the host.
func Findings(t *work.Task, given record.Record) record.Record {
	const mostFindings, mostEffects = 20, 10
	given.Allow(t, "ses", "p_less_adjusted", "p_greater_adjusted", "whole")
	ses, whole := given.Numbers(t, "ses"), given.Text(t, "whole", "")
	less, greater := given.Numbers(t, "p_less_adjusted"), given.Numbers(t, "p_greater_adjusted")
	requireLength(t, len(ses), less, greater)
	var rows []uint32
	for row := range ses {
		if less[row] <= summary.Level || greater[row] <= summary.Level {
			rows = work.Append(t, rows, uint32(row))
		}
	}
	lead, most := "The findings", mostFindings
	switch {
	case rows == nil:
		lead, most, rows = "The largest effects", mostEffects, work.UpTo[uint32](t, len(ses))
	case len(rows) > most:
		lead = fmt.Sprintf("The %d strongest of %d findings", most, len(rows))
	}
	return record.Record{
		record.Positions(t, "rows", strongest(t, ses, rows, most)), record.Of("lead", lead+" ("+whole+"):"),
	}
}

// strongest returns at most that many of the rows, by falling size of effect. It does not sort the millions of others.
func strongest(t *work.Task, ses []float64, rows []uint32, most int) (chosen []uint32) {
	byFallingSize := func(a, b uint32) int {
		return cmp.Or(cmp.Compare(math.Abs(ses[b]), math.Abs(ses[a])), cmp.Compare(a, b))
	}
	for _, row := range rows {
		if place, _ := slices.BinarySearchFunc(chosen, row, byFallingSize); place < most {
			chosen = slices.Insert(chosen[:min(len(chosen), most-1)], place, row)
		}
		t.Spend(50)
	}
	return chosen
}
