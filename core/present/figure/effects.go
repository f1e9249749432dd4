package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/summary"
)

// Effects lays out the effect size of each site or species, from the findings of one statistic and the
// "noun" for its lines. It gives the "order" of the rows, which is by any groups, the "heights" of their points up
// to a "limit", and which of them "passed". Few lines are "named" along the axis, and otherwise that has a "label".
func Effects(t *work.Task, given record.Record) record.Record {
	given.Allow(t, append([]string{"noun", "ses", "p_less_adjusted", "p_greater_adjusted"}, groupFields...)...)
	ses, less := given.Numbers(t, "ses"), given.Numbers(t, "p_less_adjusted")
	greater := given.Numbers(t, "p_greater_adjusted")
	if len(less) != len(ses) || len(greater) != len(ses) {
		t.Fail(fault.Argument, "to be plotted, each row needs its `ses` and both adjusted p-values")
	}
	const beyondLargest = 1.05 // leaves the edge for the infinite effects
	limit := float64(lowestLimit)
	for _, effect := range ses {
		if isFinite(effect) {
			limit = max(limit, math.Abs(effect))
		}
	}
	limit *= beyondLargest
	heights, passed := work.Make[float64](t, len(ses)), work.Make[bool](t, len(ses))
	blocks, order, arranged := readBlocks(t, given, len(ses)), work.UpTo[uint32](t, len(ses)), "in the order of the data"
	if blocks != nil {
		order, arranged = inOrder(t, blocks), "by group"
	}
	for n, row := range order {
		heights[n], passed[n] = max(-limit, min(ses[row], limit)), min(less[row], greater[row]) <= summary.Level
		t.Spend(5)
	}
	named, axis := len(ses) <= mostNamed, ""
	if !named {
		noun := label(given.Text(t, "noun", "site"))
		axis = strings.ToUpper(noun[:1]) + noun[1:] + ", " + arranged
	}
	return append(describeBlocks(blocks), record.Positions(t, "order", order),
		record.Of("heights", heights...), record.Of("limit", limit), record.Of("passed", passed...),
		record.Of("named", named), record.Of("label", axis),
		record.Of("key", fmt.Sprintf("filled: adjusted p <= %g", summary.Level)),
	)
}

// TablePanels chooses which statistics of a table get a panel, from the findings of all its rows and the number of
// each row's among the "statistics". It gives those "shown", and a "caption" if that is not all.
func TablePanels(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "statistics", "statistic_codes", "ses", "p_less_adjusted", "p_greater_adjusted")
	ses, less := given.Numbers(t, "ses"), given.Numbers(t, "p_less_adjusted")
	greater, count := given.Numbers(t, "p_greater_adjusted"), len(given.Texts(t, "statistics"))
	shown := work.UpTo[int32](t, max(count, 1))
	if count <= mostPanels || len(less) != len(ses) || len(greater) != len(ses) {
		return record.Record{record.Of("shown", shown...), record.Of[string]("caption")}
	}
	passed, squares := work.Make[int](t, count), work.Make[float64](t, count)
	for code, rows := range names.RowsByCode(t, given.Words(t, "statistic_codes"), count, len(ses)) {
		for _, row := range rows {
			if min(less[row], greater[row]) <= summary.Level {
				passed[code]++
			}
			if isFinite(ses[row]) {
				squares[code] += float64(ses[row] * ses[row])
			}
		}
		t.Spend(5 * len(rows))
	}
	slices.SortStableFunc(shown, func(a, b int32) int {
		return cmp.Or(cmp.Compare(passed[b], passed[a]), cmp.Compare(squares[b], squares[a]))
	})
	slices.Sort(shown[:mostPanels])
	return record.Record{record.Of("shown", shown[:mostPanels]...), record.Of("caption",
		fmt.Sprintf("Shown: the %d of %d statistics with the most findings, and then the largest effects.",
			mostPanels, count))}
}
