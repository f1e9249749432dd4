package margins

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model"
	"baberuth/core/model/margins/chain"
	"baberuth/core/model/margins/uneven"
)

// block is a submatrix that is randomized independently of the rest.
type block struct {
	*matrix.Window
	side     matrix.Side   // the shorter side of its stratum
	share    float64       // the chance that a step on its stratum falls in this block; see method.share
	newChain chain.Factory // nil if it has an earlier twin
	twin     *block        // the first of its twins, which may be itself, or nil if it has none
	start    matrix.Matrix // where each null's chain starts: the hub, the data, or the end of the burn-in

	fixed  *matrix.Data       // its fixed cells, or nil
	masked *chain.MaskedBlock // see maskedBlock
	uneven *uneven.Block      // its odds if the data has probabilities, or nil
	serial bool               // whether threads cannot share its chain, as with switches, worms or probabilities
	// In an undirected graph, a block either is symmetric, or has a mirror image across the
	// diagonal that is always its transpose.
	symmetric bool
	mirror    *block
}

// weigh fits the odds of a block of data that has probabilities.
func (b *block) weigh(t *work.Task, data *matrix.Data) {
	b.uneven = uneven.NewBlock(t, b.Margins, b.maskedBlock(t), func(i, j int) float64 {
		return data.Odds(b.Line(matrix.Rows, i), b.Line(matrix.Cols, j))
	})
}

// maskedBlock describes a block's fixed cells to its chain. It returns nil if there are none.
func (b *block) maskedBlock(t *work.Task) *chain.MaskedBlock {
	if b.masked == nil && b.fixed != nil {
		b.masked = chain.NewMaskedBlock(t, b.Margins, b.fixed, b.symmetric)
	}
	return b.masked
}

// findBlocks returns the blocks of each stratum that has any. If the columns have strata too, each
// crossing of a row stratum and a column stratum counts as a stratum of its own.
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
		for _, sub := range cutter.Submatrices(t, rows, options.ColumnStrata) {
			all := model.Strata(t, len(sub.Margins.Rows), nil)[0]
			var ownMask *matrix.Cutter
			if mask != nil {
				ownMask = matrix.NewCutter(t, sub.Take(t, mask))
			}
			blocks := blocksAmong(t, matrix.NewCutter(t, sub.Data), ownMask, all, m, [2]int{len(rows), widths[sub.Label]})
			for _, b := range blocks {
				sub.Place(t, b.Window)
			}
			strata = append(strata, blocks)
		}
	}
	return slices.DeleteFunc(strata, func(blocks []*block) bool { return len(blocks) == 0 })
}

// blocksAmong returns the blocks of one stratum, which has the given shape and consists of the
// given rows of the cutter's matrix. mask is a cutter for the fixed cells of the same matrix, or
// nil.
func blocksAmong(
	t *work.Task, cutter, mask *matrix.Cutter, rows []uint32, method *method, shape [2]int,
) (blocks []*block) {
	m, cols := cutter.Margins(), []uint32(nil)
	if len(rows) < len(m.Rows) {
		m.Rows = work.Pick(t, m.Rows, rows)
		cols, m.Cols = cutter.ColumnTotals(t, rows)
	}
	found := galeryser.Blocks(t, m)
	if method.joinsBlocks && len(found) > 0 {
		found = []galeryser.Block{galeryser.Span(t, m, found)}
	}
	side := matrix.Rows
	if shape[matrix.Cols] < shape[matrix.Rows] {
		side = matrix.Cols
	}
	for _, f := range found {
		if cols != nil {
			f.Rows, f.Cols = work.Pick(t, rows, f.Rows), work.Pick(t, cols, f.Cols)
		}
		for _, b := range splitByFixedCells(t, cutter, mask, f) {
			b.side, b.share, b.start = side, 1, b.Matrix
			if method.share != nil {
				b.share = method.share(b, shape)
			}
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// splitByFixedCells extracts a block that was found from the totals alone. Its fixed cells may
// force more cells, so the result can be any number of smaller blocks.
func splitByFixedCells(t *work.Task, cutter, mask *matrix.Cutter, f galeryser.Block) (blocks []*block) {
	cut := func(f galeryser.Block) *block {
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
	for _, part := range galeryser.MaskedBlocks(t, &whole.Data, whole.fixed) {
		if len(part.Rows) == len(f.Rows) && len(part.Cols) == len(f.Cols) {
			return []*block{whole}
		}
		blocks = append(blocks, cut(galeryser.Block{
			Rows: work.Pick(t, f.Rows, part.Rows), Cols: work.Pick(t, f.Cols, part.Cols), Margins: part.Margins,
		}))
	}
	return blocks
}
