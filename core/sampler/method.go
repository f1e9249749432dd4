package sampler

import (
	"math"
	"slices"

	"baberuth/core/calibrate"
	"baberuth/core/chain"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Method is a way to draw nulls. Saved samplers store the value.
type Method int

// The methods.
const (
	Global Method = iota
	Curveball
	Original
	TrialSwap
	Swap
	Exact
)

var methodNames = []string{"global", "curveball", "original", "trial_swap", "swap", "exact"}

// swapSteps is the customary length of the independent swap (Gotelli & Entsminger 2001).
const swapSteps = 30_000

func (m Method) String() string { return methodNames[m] }

// ParseMethod returns the method with that name.
func ParseMethod(name string) (Method, error) {
	i, err := fault.Choose("method", name, methodNames)
	return Method(i), err
}

// periodic reports whether a step may be certain to change the matrix, so that
// a fixed number of them could reach only half of the matrices.
func (m Method) periodic() bool { return m == Original || m == TrialSwap }

// rule returns the chain for a block. All but rounds work on one side.
func (m Method) rule(t *work.Task, block matrix.Margins, side matrix.Side, streamVersion int) chain.Rule {
	layout := block.Layout()
	switch {
	case m == Global:
		return chain.NewRounds(t, block, layout, streamVersion)
	case m == TrialSwap:
		return chain.NewTrialSwap(block, layout)
	case side == matrix.Cols:
		return chain.OnColumns(m.rule(t, block.Transposed(), matrix.Rows, streamVersion), block, layout)
	case m == Curveball:
		return chain.NewCurveball(block, layout)
	case m == Original:
		return chain.NewOriginal(block, layout)
	}
	return chain.NewSwap(block, layout)
}

// share returns the chance that a step on a stratum of that shape is a step of
// the block's chain. No step that falls outside the blocks can change anything,
// so those are counted and skipped, and the chain stays the one in the literature.
func (m Method) share(block matrix.Margins, side matrix.Side, shape [2]int) float64 {
	pairs := func(n int) float64 { return float64(n) * float64(n-1) / 2 }
	switch m {
	case Curveball, Original:
		return pairs(len(block.Totals(side))) / pairs(shape[side])
	case TrialSwap:
		return pairs(chain.Marks(block)) / pairs(shape[matrix.Rows]) / pairs(shape[matrix.Cols])
	default:
		return 1
	}
}

// length returns the steps on its stratum that mix a block. Its slowest cell is a cell of the data.
func (m Method) length(t *work.Task, b *block) calibrate.Length {
	sorted, transposed := b.Margins.Sorted(t), m != Global && b.side == matrix.Cols
	if transposed {
		sorted = sorted.Transposed()
	}
	length := calibrate.Remember(m.String(), sorted, func() calibrate.Length {
		switch m {
		case Global:
			return calibrate.Rounds(t, sorted)
		case TrialSwap:
			return calibrate.TrialSwaps(t, sorted)
		case Original:
			return calibrate.Original(t, sorted)
		default:
			return calibrate.Curveball(t, sorted)
		}
	})
	steps := b.stepsOnStratum(length.Steps)
	length.Steps, length.Settled = int(min(steps, MaxSteps)), length.Settled && steps <= MaxSteps
	if length.Wanted > 0 {
		length.Wanted = int(min(b.stepsOnStratum(length.Wanted), MaxSteps))
		if transposed {
			slices.Reverse(length.Slowest[:])
		}
		for side := range matrix.Side(2) {
			length.Slowest[side] = b.Line(side, int(matrix.Descending(t, b.Margins.Totals(side))[length.Slowest[side]]))
		}
	}
	return length
}

// stepsOnStratum returns how many steps give the block that many of its own. Its part
// of them is random, so this allows for nulls that get few.
func (b *block) stepsOnStratum(own int) float64 {
	needed := float64(own)
	return math.Ceil((needed + float64((1-b.share)*(2*math.Sqrt(needed)+8))) / b.share)
}
