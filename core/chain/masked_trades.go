package chain

import (
	"math/bits"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Trades returns the rule for Rounds that leave the fixed cells alone. The layout must be packed bits.
//
// A trade never moves an item that both lines have. So where one line has an item and its partner's
// cell is fixed, the partner is lent that item for the round, and the ordinary kernels do the rest.
func (s *Space) Trades(t *work.Task) Rule {
	return newRounds(t, s.Margins, matrix.PackedBits, LatestStream, &[2][]fixedWord{fixedWords(t, s.fixed[0]), fixedWords(t, s.fixed[1])})
}

// fixedWord is the fixed cells in one word of a line.
type fixedWord struct {
	line, word uint32
	cells      uint64
}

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

// lender lends items to the lines of one side. A nil lender does nothing.
type lender struct {
	fixed    []fixedWord
	words    []uint64
	width    int
	own      []int // the lines' true totals
	totals   []int // and theirs with what has been lent
	partners []uint32
}

func newLender(t *work.Task, fixed []fixedWord, lines matrix.Matrix, totals []int) *lender {
	count, length := lines.Dims()
	l := &lender{
		fixed: fixed, words: lines.(*matrix.Bits).Words(0, count), width: kernel.Words(length),
		own: totals, totals: work.Make[int](t, count), partners: work.Make[uint32](t, count),
	}
	copy(l.totals, totals)
	return l
}

// lend prepares a round. A line that sits it out borrows from an earlier partner, which does no harm.
func (l *lender) lend(t *work.Task, pairs []kernel.Pair) {
	if l == nil {
		return
	}
	partners, words, totals, width := l.partners, l.words, l.totals, l.width
	for _, pair := range pairs {
		partners[pair[0]], partners[pair[1]] = pair[1], pair[0]
	}
	for _, f := range l.fixed {
		lent := words[int(partners[f.line])*width+int(f.word)] & f.cells
		words[int(f.line)*width+int(f.word)] |= lent
		totals[f.line] += bits.OnesCount64(lent)
	}
	t.Spend(len(pairs) + 3*len(l.fixed))
}

func (l *lender) takeBack() {
	if l == nil {
		return
	}
	words, width := l.words, l.width
	for _, f := range l.fixed {
		words[int(f.line)*width+int(f.word)] &^= f.cells
	}
	copy(l.totals, l.own)
}
