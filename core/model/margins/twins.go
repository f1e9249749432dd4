package margins

import (
	"encoding/binary"

	"baberuth/core/base/work"
	"baberuth/core/model/margins/chain"
)

// Twins are blocks with the same totals in the same order, and no fixed cells or probabilities. Many small strata are
// mostly twins. They share their calibration and the buffers of their chain, which changes no draw.

// manyBlocks is about how many blocks can each have a chain of their own in the cache.
const manyBlocks = 64

// findTwins sets the twins of the blocks, and returns one block of each kind.
func (p *blockSet) findTwins(t *work.Task) (kinds []*block) {
	if len(p.blocks) <= manyBlocks || p.method.name != Global || p.data.Probabilities != nil {
		return p.blocks
	}
	first, key := map[string]*block{}, []byte{}
	for _, b := range p.blocks {
		key = binary.AppendUvarint(key[:0], uint64(len(b.Margins.Rows)))
		for _, totals := range [2][]int{b.Margins.Rows, b.Margins.Cols} {
			for _, total := range totals {
				key = binary.AppendUvarint(key, uint64(total))
			}
		}
		switch twin := first[string(key)]; {
		case b.fixed != nil:
			kinds = append(kinds, b)
		case twin == nil:
			kinds, first[string(key)] = append(kinds, b), b
		default:
			b.twin, twin.twin = twin, twin
		}
		t.Spend(50 + 5*len(key))
	}
	return kinds
}

// sharedChains holds a chain for each set of twins, for use by one goroutine.
type sharedChains map[*block]chain.Chain

// of returns a chain for the block, which is new unless it has a twin.
func (shared sharedChains) of(t *work.Task, b *block) chain.Chain {
	if b.twin == nil {
		return b.newChain(t)
	}
	if shared[b.twin] == nil {
		shared[b.twin] = b.twin.newChain(t)
	}
	return shared[b.twin]
}
