package fixed

import (
	"baberuth/core/calibrate"
	"baberuth/core/chain"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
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

// method is all that sets one way of drawing apart from the others.
type method struct {
	name, step string
	open       func(*work.Task, *parts) model.Model
	bias       string // a warning, if it is biased
	weighted   bool   // whether weights on the nulls remove the bias

	// The rest is for methods that run a chain.
	rule func(t *work.Task, b *block, streamVersion int) chain.Rule
	// calibrate gets sorted margins, with the shorter side of the stratum as the rows unless
	// bothSides is set. Without it, the length is customarySwaps.
	calibrate func(*work.Task, matrix.Margins) calibrate.Length
	bothSides bool
	// share returns the chance that a step on a stratum of that shape falls in the block. No
	// other step can change anything, so those are counted and skipped, and the chain stays
	// the one in the literature. Without it, every block gets every step.
	share func(b *block, shape [2]int) float64
	// joinsBlocks says that the chain must see all the blocks of a stratum as one.
	joinsBlocks bool
	// periodic says that a step may be certain to change the matrix, so that a fixed
	// number of them could reach only half of the matrices.
	periodic bool
}

// customarySwaps is the usual length of the swap (Gotelli & Entsminger 2001).
const customarySwaps = 30_000

var methods = []method{
	{name: Global, step: "round", open: fromHub, rule: rounds, calibrate: calibrate.Rounds, bothSides: true},
	{
		name: Curveball, step: "trade", open: fromData, rule: onShorterSide(chain.NewCurveball),
		calibrate: calibrate.Curveball, share: shareOfLinePairs,
	},
	{
		name: Original, step: "step", open: fromData, rule: onShorterSide(chain.NewOriginal),
		calibrate: calibrate.Original, share: shareOfLinePairs, periodic: true,
	},
	{
		name: TrialSwap, step: "step", open: fromData, rule: trialSwaps,
		calibrate: calibrate.TrialSwaps, share: shareOfCellPairs, periodic: true,
	},
	{
		name: Swap, step: "step", open: fromData, rule: onShorterSide(chain.NewSwap), joinsBlocks: true,
		bias: `method "swap" is biased towards matrices with many checkerboards; use it only for comparison`,
	},
	{name: Exact, open: fromCounts},
	{
		name: SequentialSwap, step: "step", open: fromLastNull, rule: onShorterSide(chain.NewSwap), joinsBlocks: true,
		bias: `method "sequential_swap" is biased towards matrices with many checkerboards, and each null is one swap ` +
			"from the last; use it only for comparison",
	},
	{
		name: ReweightedSwap, step: "step", open: fromLastNull, rule: onShorterSide(chain.NewSwap), joinsBlocks: true, weighted: true,
		bias: `the nulls of method "reweighted_swap" are biased towards matrices with many checkerboards; only null_test() ` +
			"applies the weights that correct that",
	},
}

func rounds(t *work.Task, b *block, streamVersion int) chain.Rule {
	if b.fixed != nil {
		space := chain.NewSpace(t, b.Margins, b.fixed, b.symmetric)
		b.switches = space.FavoursSwitches()
		return space.Rule(t)
	}
	return chain.NewRounds(t, b.Margins, b.Margins.Layout(), streamVersion)
}

func trialSwaps(_ *work.Task, b *block, _ int) chain.Rule {
	return chain.NewTrialSwap(b.Margins, b.Margins.Layout())
}

func onShorterSide(onRows func(matrix.Margins, matrix.Layout) chain.Rule) func(*work.Task, *block, int) chain.Rule {
	return func(_ *work.Task, b *block, _ int) chain.Rule {
		layout := b.Margins.Layout()
		if b.side == matrix.Cols {
			return chain.OnColumns(onRows(b.Margins.Transposed(), layout), b.Margins, layout)
		}
		return onRows(b.Margins, layout)
	}
}

func pairs(n int) float64 { return float64(n) * float64(n-1) / 2 }

func shareOfLinePairs(b *block, shape [2]int) float64 {
	return pairs(len(b.Margins.Totals(b.side))) / pairs(shape[b.side])
}

func shareOfCellPairs(b *block, shape [2]int) float64 {
	return pairs(chain.Marks(b.Margins)) / pairs(shape[matrix.Rows]) / pairs(shape[matrix.Cols])
}
