package chain

import (
	"math/bits"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Trades returns a factory for [Rounds] that leave the fixed cells alone. The layout must be packed
// bits.
//
// A trade never moves an item that both lines have. So if a line has an item where its partner's
// cell is fixed, that cell is set for the duration of the round. The item then looks shared, and
// the ordinary trade kernels leave it where it is.
func (mb *MaskedBlock) Trades(t *work.Task) Factory {
	return NewRounds(t, mb.Margins, matrix.PackedBits, RoundsOptions{
		StreamVersion: UsualStream, fixed: &[2][]fixedWord{fixedWords(t, mb.fixed[0]), fixedWords(t, mb.fixed[1])},
	})
}

// fixedWord marks the fixed cells within one 64-bit word of a line.
type fixedWord struct {
	line, word uint32
	cells      uint64
}

// fixedWords returns the words of the mask that are not zero.
func fixedWords(t *work.Task, mask *matrix.Data) []fixedWord {
	words := []fixedWord{}
	mask.EachPresence(t, func(i, j, _ int) {
		if last := len(words) - 1; last < 0 || words[last].line != uint32(i) || words[last].word != uint32(j/64) {
			words = work.Append(t, words, fixedWord{line: uint32(i), word: uint32(j / 64)})
		}
		words[len(words)-1].cells |= 1 << (j % 64)
	})
	return words
}

// tradeMask sets and clears the temporary presences that Trades describes, in the lines of one
// side. A nil tradeMask does nothing.
type tradeMask struct {
	fixed      []fixedWord
	words      []uint64 // the matrix's own storage
	width      int      // words in each line
	trueTotals []int    // without the temporary presences
	totals     []int    // with them
	partners   []uint32
}

func newTradeMask(t *work.Task, fixed []fixedWord, lines matrix.Matrix, totals []int) *tradeMask {
	count, length := lines.Dims()
	m := &tradeMask{
		fixed: fixed, words: lines.(*matrix.Bits).Words(0, count), width: kernel.Words(length),
		trueTotals: totals, totals: work.Make[int](t, count), partners: work.Make[uint32](t, count),
	}
	copy(m.totals, totals)
	return m
}

// apply adds the temporary presences for a round with these pairs. A line that sits out the round
// is matched against its partner from an earlier one, which is harmless because it does not trade.
func (m *tradeMask) apply(t *work.Task, pairs []kernel.Pair) {
	if m == nil {
		return
	}
	partners, words, totals, width := m.partners, m.words, m.totals, m.width
	for _, pair := range pairs {
		partners[pair[0]], partners[pair[1]] = pair[1], pair[0]
	}
	for _, f := range m.fixed {
		added := words[int(partners[f.line])*width+int(f.word)] & f.cells
		words[int(f.line)*width+int(f.word)] |= added
		totals[f.line] += bits.OnesCount64(added)
	}
	t.Spend(len(pairs) + 3*len(m.fixed))
}

// remove clears the fixed cells again after the round.
func (m *tradeMask) remove() {
	if m == nil {
		return
	}
	words, width := m.words, m.width
	for _, f := range m.fixed {
		words[int(f.line)*width+int(f.word)] &^= f.cells
	}
	copy(m.totals, m.trueTotals)
}
