package galeryser_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model"
	"baberuth/internal/fixture"
)

func TestMaskedBlocksHoldJustTheCellsThatCanChange(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for range 400 {
		data, _ := model.SplitFixed(task, fixture.SmallMasked(t, r, matrix.Graph(r.IntN(2)), 0.2+r.Float64()/2))
		all := fixture.EnumerateAround(data, 2000)
		if data.Fixed == nil || all == nil {
			continue
		}
		blocks := galeryser.MaskedBlocks(task, data, data.Fixed)
		rows, cols := data.Matrix.Dims()
		for cell := range rows * cols {
			i, j := cell/cols, cell%cols
			varies := slices.ContainsFunc(all, func(text string) bool { return text[cell+i] != all[0][cell+i] })
			inside := slices.ContainsFunc(blocks, func(b galeryser.Block) bool {
				return slices.Contains(b.Rows, uint32(i)) && slices.Contains(b.Cols, uint32(j))
			})
			if varies != (inside && !data.Fixed.Matrix.Has(i, j)) {
				t.Fatalf("%s: the cell (%d, %d) varies: %t", fixture.Describe(data), i, j, varies)
			}
		}
	}
}
