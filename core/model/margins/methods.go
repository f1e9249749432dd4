package margins

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins/calibrate"
	"baberuth/core/model/margins/chain"
)

// The names of the methods.
const (
	Global    = model.DefaultMethod
	Curveball = "curveball"
	Original  = "original"
	TrialSwap = "trial_swap"
	Swap      = "swap"
	Exact     = "exact"

	SequentialSwap = "sequential_swap"
	ReweightedSwap = "reweighted_swap"
)

// method describes one way to draw the nulls.
type method struct {
	name, step string // step is the word for one step in messages
	open       func(*work.Task, *blockSet) model.Model
	bias       string // a warning, if it is biased
	weighted   bool   // whether weights on the nulls remove the bias

	// The remaining fields are for methods that run a chain.

	// factory returns the factory of a block's chains.
	factory func(t *work.Task, b *block, options chain.RoundsOptions) chain.Factory
	// calibrate chooses the length from a block's sorted margins. Unless bothSides is set, they are
	// transposed so that the rows are the shorter side of the stratum. If calibrate is nil, the
	// length is customarySwaps.
	calibrate func(t *work.Task, m matrix.Margins, streamVersion int) calibrate.Length
	// bothSides says that the chain can trade both rows and columns.
	bothSides bool
	// share returns the chance that a step on a whole stratum of that shape falls within the block.
	// A step that falls in no block cannot change anything, so such steps are counted but not run,
	// and the chain remains the one in the literature. If share is nil, every block gets every
	// step.
	share func(b *block, shape [2]int) float64
	// joinsBlocks says that the chain must treat all the blocks of a stratum as one matrix.
	joinsBlocks bool
	// periodic says that on some margins every step changes the matrix, so that a fixed number of
	// steps could reach only half of the matrices. Each null then takes one more step with
	// probability 1/2.
	periodic bool
}

// customarySwaps is the usual number of swaps in the literature (Gotelli & Entsminger 2001).
const customarySwaps = 30_000

var methods = []method{
	{name: Global, step: "round", open: fromHub, factory: rounds, calibrate: calibrate.Rounds, bothSides: true},
	{
		name: Curveball, step: "trade", open: fromData, factory: onShorterSide(chain.NewCurveball),
		calibrate: inAnyStream(calibrate.Curveball), share: shareOfLinePairs,
	},
	{
		name: Original, step: "step", open: fromData, factory: onShorterSide(chain.NewOriginal),
		calibrate: inAnyStream(calibrate.Original), share: shareOfLinePairs, periodic: true,
	},
	{
		name: TrialSwap, step: "step", open: fromData, factory: trialSwaps,
		calibrate: inAnyStream(calibrate.TrialSwaps), share: shareOfCellPairs, periodic: true,
	},
	{
		name: Swap, step: "step", open: fromData, factory: onShorterSide(chain.NewSwap), joinsBlocks: true,
		bias: `method "swap" is biased towards matrices with many checkerboards; use it only for comparison`,
	},
	{name: Exact, open: fromCounts},
	{
		name: SequentialSwap, step: "step", open: fromPreviousNull, factory: onShorterSide(chain.NewSwap), joinsBlocks: true,
		bias: `method "sequential_swap" is biased towards matrices with many checkerboards, and each null is one swap ` +
			"from the last; use it only for comparison",
	},
	{
		name: ReweightedSwap, step: "step", open: fromPreviousNull, factory: onShorterSide(chain.NewSwap), joinsBlocks: true,
		weighted: true,
		bias: `the nulls of method "reweighted_swap" are biased towards matrices with many checkerboards; only null_test() ` +
			"applies the weights that correct that",
	},
}

func rounds(t *work.Task, b *block, options chain.RoundsOptions) chain.Factory {
	if b.uneven != nil {
		b.serial = true
		return b.uneven.Factory(t, options.StreamVersion)
	}
	if b.fixed != nil {
		masked := b.maskedBlock(t)
		b.serial = masked.FavoursSwitches() || masked.HasWorms(t, options.StreamVersion)
		return masked.Factory(t, options.StreamVersion)
	}
	return chain.NewRounds(t, b.Margins, b.Margins.Layout(), options)
}

// inAnyStream adapts the calibration of a chain that is the same in every stream.
func inAnyStream(
	length func(*work.Task, matrix.Margins) calibrate.Length,
) func(*work.Task, matrix.Margins, int) calibrate.Length {
	return func(t *work.Task, m matrix.Margins, _ int) calibrate.Length { return length(t, m) }
}

func trialSwaps(_ *work.Task, b *block, _ chain.RoundsOptions) chain.Factory {
	return chain.NewTrialSwap(b.Margins, b.Margins.Layout())
}

// onShorterSide adapts a chain that works on rows, so that it works on the shorter side of the
// block's stratum.
func onShorterSide(
	onRows func(matrix.Margins, matrix.Layout) chain.Factory,
) func(*work.Task, *block, chain.RoundsOptions) chain.Factory {
	return func(_ *work.Task, b *block, _ chain.RoundsOptions) chain.Factory {
		layout := b.Margins.Layout()
		if b.side == matrix.Cols {
			return chain.OnColumns(onRows(b.Margins.Transposed(), layout), b.Margins, layout)
		}
		return onRows(b.Margins, layout)
	}
}

func pairs(n int) float64 { return float64(n) * float64(n-1) / 2 }

// shareOfLinePairs is the chance that two random lines on the shorter side both belong to the
// block.
func shareOfLinePairs(b *block, shape [2]int) float64 {
	return pairs(len(b.Margins.Totals(b.side))) / pairs(shape[b.side])
}

// shareOfCellPairs converts between two kinds of attempted swap. The literature's picks two rows
// and two columns of the stratum, and ours picks two minority cells of the block. With this share,
// a given checkerboard is equally likely to be picked by either.
func shareOfCellPairs(b *block, shape [2]int) float64 {
	return pairs(chain.MinorityCells(b.Margins)) / pairs(shape[matrix.Rows]) / pairs(shape[matrix.Cols])
}
