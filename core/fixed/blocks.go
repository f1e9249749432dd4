package fixed

import (
	"slices"

	"baberuth/core/chain"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// block is a submatrix that is randomized apart from the rest.
type block struct {
	*matrix.Window
	side  matrix.Side // the shorter side of its stratum
	share float64     // see method.share
	rule  chain.Rule
	start matrix.Matrix // of every null: the hub, or the observed cells
}

// findBlocks returns the blocks of each stratum that has any. With strata on both sides,
// each crossing of two is a stratum of its own.
func findBlocks(t *work.Task, data *matrix.Data, options model.Options, m *method) (strata [][]*block) {
	cutter, widths := matrix.NewCutter(t, data), map[int32]int{}
	for _, label := range options.ColumnStrata {
		widths[label]++
		t.Spend(20)
	}
	for _, rows := range model.Strata(t, len(data.Margins.Rows), options.Strata) {
		if options.ColumnStrata == nil {
			strata = append(strata, blocksAmong(t, cutter, rows, m, [2]int{len(rows), len(data.Margins.Cols)}))
			continue
		}
		for _, tile := range cutter.Tiles(t, rows, options.ColumnStrata) {
			all := model.Strata(t, len(tile.Margins.Rows), nil)[0]
			blocks := blocksAmong(t, matrix.NewCutter(t, tile.Data), all, m, [2]int{len(rows), widths[tile.Label]})
			for _, b := range blocks {
				tile.Place(t, b.Window)
			}
			strata = append(strata, blocks)
		}
	}
	return slices.DeleteFunc(strata, func(blocks []*block) bool { return len(blocks) == 0 })
}

// blocksAmong returns the blocks in some rows of the cutter's matrix, which hold a stratum of that shape.
func blocksAmong(t *work.Task, cutter *matrix.Cutter, rows []uint32, method *method, shape [2]int) (blocks []*block) {
	m, cols := cutter.Margins(), []uint32(nil)
	if len(rows) < len(m.Rows) {
		m.Rows = work.Pick(t, m.Rows, rows)
		cols, m.Cols = cutter.ColumnTotals(t, rows)
	}
	found := margins.Blocks(t, m)
	if method.joinsBlocks && len(found) > 0 {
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
		b := &block{Window: window, side: side, share: 1, start: window.Matrix}
		if method.share != nil {
			b.share = method.share(b, shape)
		}
		blocks = append(blocks, b)
	}
	return blocks
}
