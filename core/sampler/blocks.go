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

// findBlocks returns the blocks of each stratum that has any. With strata on both sides,
// each crossing of two is a stratum of its own.
func findBlocks(t *work.Task, data *matrix.Data, options Options) (strata [][]*block) {
	cutter, widths := matrix.NewCutter(t, data), map[int32]int{}
	for _, label := range options.ColumnStrata {
		widths[label]++
		t.Spend(20)
	}
	for _, rows := range rowsByStratum(t, len(data.Margins.Rows), options.Strata) {
		if options.ColumnStrata == nil {
			strata = append(strata, blocksAmong(t, cutter, rows, options.Method, [2]int{len(rows), len(data.Margins.Cols)}))
			continue
		}
		for _, tile := range cutter.Tiles(t, rows, options.ColumnStrata) {
			all := allLines(t, len(tile.Margins.Rows))
			blocks := blocksAmong(t, matrix.NewCutter(t, tile.Data), all, options.Method, [2]int{len(rows), widths[tile.Label]})
			for _, b := range blocks {
				tile.Place(t, b.Window)
			}
			strata = append(strata, blocks)
		}
	}
	return slices.DeleteFunc(strata, func(blocks []*block) bool { return len(blocks) == 0 })
}

// blocksAmong returns the blocks in some rows of the cutter's matrix, which hold a stratum of that shape.
func blocksAmong(t *work.Task, cutter *matrix.Cutter, rows []uint32, method Method, shape [2]int) (blocks []*block) {
	m, cols := cutter.Margins(), []uint32(nil)
	if len(rows) < len(m.Rows) {
		m.Rows = work.Pick(t, m.Rows, rows)
		cols, m.Cols = cutter.ColumnTotals(t, rows)
	}
	found := margins.Blocks(t, m)
	if method == Swap && len(found) > 0 {
		found = []margins.Block{margins.Span(t, m, found)}
	}
	side := matrix.Rows
	if shape[matrix.Cols] < shape[matrix.Rows] {
		side = matrix.Cols
	}
	for _, f := range found {
		if cols != nil {
			f.Rows, f.Cols = work.Pick(t, rows, f.Rows), work.Pick(t, cols, f.Cols)
		}
		window := cutter.Cut(t, f.Rows, f.Cols, f.Margins)
		blocks = append(blocks, &block{Window: window, side: side, share: method.share(f.Margins, side, shape), start: window.Matrix})
	}
	return blocks
}

func allLines(t *work.Task, count int) []uint32 {
	all := work.Make[uint32](t, count)
	for i := range all {
		all[i] = uint32(i)
	}
	return all
}

// rowsByStratum lists the strata by their first rows, so that labels do not matter.
func rowsByStratum(t *work.Task, rows int, labels []int32) [][]uint32 {
	all := allLines(t, rows)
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
