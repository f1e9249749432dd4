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

	fixed    *matrix.Data // its fixed cells, or nil
	switches bool         // whether its chain switches edges, which only one thread can do
	// In an undirected graph, a block is either symmetric, or has a mirror image that follows it.
	symmetric bool
	mirror    *block
}

// findBlocks returns the blocks of each stratum that has any. With strata on both sides,
// each crossing of two is a stratum of its own.
func findBlocks(t *work.Task, data *matrix.Data, options model.Options, m *method) (strata [][]*block) {
	cutter, widths := matrix.NewCutter(t, data), map[int32]int{}
	var mask *matrix.Cutter
	if data.Fixed != nil {
		mask = matrix.NewCutter(t, data.Fixed)
	}
	for _, label := range options.ColumnStrata {
		widths[label]++
		t.Spend(20)
	}
	for _, rows := range model.Strata(t, len(data.Margins.Rows), options.Strata) {
		if options.ColumnStrata == nil {
			strata = append(strata, blocksAmong(t, cutter, mask, rows, m, [2]int{len(rows), len(data.Margins.Cols)}))
			continue
		}
		for _, tile := range cutter.Tiles(t, rows, options.ColumnStrata) {
			all := model.Strata(t, len(tile.Margins.Rows), nil)[0]
			var ownMask *matrix.Cutter
			if mask != nil {
				ownMask = matrix.NewCutter(t, tile.Take(t, mask))
			}
			blocks := blocksAmong(t, matrix.NewCutter(t, tile.Data), ownMask, all, m, [2]int{len(rows), widths[tile.Label]})
			for _, b := range blocks {
				tile.Place(t, b.Window)
			}
			strata = append(strata, blocks)
		}
	}
	return slices.DeleteFunc(strata, func(blocks []*block) bool { return len(blocks) == 0 })
}

// blocksAmong returns the blocks in some rows of the cutter's matrix, which hold a stratum of that shape.
// The mask cuts the same matrix's fixed cells, or is nil.
func blocksAmong(t *work.Task, cutter, mask *matrix.Cutter, rows []uint32, method *method, shape [2]int) (blocks []*block) {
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
		for _, b := range cutAroundFixedCells(t, cutter, mask, f) {
			if b.side, b.share, b.start = side, 1, b.Matrix; method.share != nil {
				b.share = method.share(b, shape)
			}
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// cutAroundFixedCells cuts out a block that the totals leave free. Fixed cells may split it further.
func cutAroundFixedCells(t *work.Task, cutter, mask *matrix.Cutter, f margins.Block) (blocks []*block) {
	cut := func(f margins.Block) *block {
		b := &block{Window: cutter.Cut(t, f.Rows, f.Cols, f.Margins)}
		if mask != nil {
			if fixed := mask.Take(t, f.Rows, f.Cols); fixed.Count() > 0 {
				b.fixed = fixed
			}
		}
		return b
	}
	whole := cut(f)
	if whole.fixed == nil {
		return []*block{whole}
	}
	for _, part := range margins.BlocksAround(t, &whole.Data, whole.fixed) {
		if len(part.Rows) == len(f.Rows) && len(part.Cols) == len(f.Cols) {
			return []*block{whole}
		}
		blocks = append(blocks, cut(margins.Block{Rows: work.Pick(t, f.Rows, part.Rows), Cols: work.Pick(t, f.Cols, part.Cols), Margins: part.Margins}))
	}
	return blocks
}
