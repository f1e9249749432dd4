package uneven

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// Block is the fitted odds of a block. It is turned so that it has no more columns than rows.
type Block struct {
	Margins matrix.Margins
	// Odds are listed column after column, and are 0 only in fixed cells.
	Odds []float32
	// Converged is false if the fit reached its budget first.
	Converged bool

	turned bool
	masked *chain.MaskedBlock // as it was before the turn, or nil
	worms  *Worms
}

// A cell whose fitted odds are beyond these is certain for all purposes. The limits keep their products in a float32.
const leastOdds, mostOdds = 1e-25, 1e25

// NewBlock fits the odds. masked is nil unless the block has fixed cells, in which they must be 0.
func NewBlock(t *work.Task, m matrix.Margins, masked *chain.MaskedBlock, oddsAt func(i, j int) float64) *Block {
	b := &Block{Margins: m, masked: masked, turned: len(m.Rows) < len(m.Cols)}
	if b.turned {
		b.Margins = m.Transposed()
	}
	given := work.Make[float64](t, len(m.Rows)*len(m.Cols))[:0]
	for j := range b.Margins.Cols {
		for i := range b.Margins.Rows {
			if b.turned {
				given = append(given, oddsAt(j, i))
			} else {
				given = append(given, oddsAt(i, j))
			}
		}
		t.Spend(20 * len(b.Margins.Rows))
	}
	b.Odds = work.Make[float32](t, len(given))
	b.Converged = fitOdds(t, b.Margins.Transposed(), given, b.Odds)
	return b
}

// Column returns the odds of column j.
func (b *Block) Column(j int) []float32 { return b.Odds[j*len(b.Margins.Rows):][:len(b.Margins.Rows)] }

// Factory returns that of the block's chain in that stream, for the block as it was given. The chains are
// chain.Reversible.
func (b *Block) Factory(t *work.Task, streamVersion int) chain.Factory {
	newChain, isTransposed := chain.Factory(b.newTrades), !b.turned
	if streamVersion >= chain.HardCasesStream {
		newChain, isTransposed = b.Worms(t).newChain, b.turned
	}
	if !isTransposed {
		return newChain
	}
	return chain.OnColumns(newChain, b.givenMargins(), b.Margins.Layout())
}

func (b *Block) givenMargins() matrix.Margins {
	if b.turned {
		return b.Margins.Transposed()
	}
	return b.Margins
}
