package sampler

import (
	"cmp"
	"slices"

	"baberuth/core/chain"
	"baberuth/core/exact"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// block is a submatrix that is randomized apart from the rest.
type block struct {
	*matrix.Window
	side  matrix.Side // the shorter side of its stratum
	share float64     // see Method.share
	rule  chain.Rule
	start matrix.Matrix // of every null: the hub, or the observed cells
	table *exact.Table
}

// findBlocks returns the blocks of each stratum that has any.
func findBlocks(t *work.Task, data *matrix.Data, options Options) [][]*block {
	cutter := matrix.NewCutter(t, data)
	var strata [][]*block
	for _, rows := range rowsByStratum(t, len(data.Margins.Rows), options.Strata) {
		m, cols := data.Margins, []uint32(nil)
		if len(rows) < len(m.Rows) {
			m.Rows = pick(t, m.Rows, rows)
			cols, m.Cols = cutter.ColumnTotals(t, rows)
		}
		found := margins.Blocks(t, m)
		if len(found) == 0 {
			continue
		}
		if options.Method == Swap {
			found = []margins.Block{margins.Span(t, m, found)}
		}
		shape, side := [2]int{len(rows), len(data.Margins.Cols)}, matrix.Rows
		if shape[matrix.Cols] < shape[matrix.Rows] {
			side = matrix.Cols
		}
		var blocks []*block
		for _, f := range found {
			if cols != nil {
				f.Rows, f.Cols = pick(t, rows, f.Rows), pick(t, cols, f.Cols)
			}
			window := cutter.Cut(t, f.Rows, f.Cols, f.Margins)
			blocks = append(blocks, &block{
				Window: window, side: side, share: options.Method.share(f.Margins, side, shape), start: window.Matrix,
			})
		}
		strata = append(strata, blocks)
	}
	return strata
}

// rowsByStratum lists the strata by their first rows, so that labels do not matter.
func rowsByStratum(t *work.Task, rows int, labels []int32) [][]uint32 {
	all := work.Make[uint32](t, rows)
	for i := range all {
		all[i] = uint32(i)
	}
	if labels == nil {
		return [][]uint32{all}
	}
	slices.SortFunc(all, func(i, j uint32) int {
		t.Spend(10)
		return cmp.Or(cmp.Compare(labels[i], labels[j]), cmp.Compare(i, j))
	})
	var strata [][]uint32
	for low, high := 0, 1; high <= rows; high++ {
		if high == rows || labels[all[high]] != labels[all[low]] {
			strata, low = append(strata, all[low:high]), high
		}
	}
	slices.SortFunc(strata, func(a, b []uint32) int { return cmp.Compare(a[0], b[0]) })
	return strata
}

func pick[T any](t *work.Task, values []T, positions []uint32) []T {
	picked := work.Make[T](t, len(positions))
	for n, position := range positions {
		picked[n] = values[position]
	}
	return picked
}
