package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// AVX2 cannot deposit bits within a vector, so scalar PDEP does that for each word, and vectors do
// the rest. For each four words of a pair, the counting stage saves two vectors for the rewrite,
// called the differences: the bits that only one line has, and the number of those in each word.
// These are the offset of the second vector and the size of both, in bytes.
const differenceCounts, differenceBytes = 32, 64

// forVectorsAndRest walks along two lines, and advances a and b. It emits vector for each four
// words, then afterVectors once, and then word for each of the last 0 to 3 words. If words is above
// 0, it is the width, and only word is used.
func forVectorsAndRest(
	a, b Register, width Mem, words int, vector func(a, b Mem), afterVectors func(), word func(a, b Mem),
) {
	if words > 0 {
		for w := range words {
			word(Mem{Base: a, Disp: 8 * w}, Mem{Base: b, Disp: 8 * w})
		}
		return
	}
	left, done := copyOf(width), newLabel("done")
	SUBQ(U8(4), left)
	loop := placeLabel(newLabel("vector"))
	vector(Mem{Base: a}, Mem{Base: b})
	ADDQ(U8(32), a)
	ADDQ(U8(32), b)
	SUBQ(U8(4), left)
	JGE(loop)
	afterVectors()
	for w := range 3 {
		CMPQ(left, I8(w-4))
		JEQ(done)
		word(Mem{Base: a, Disp: 8 * w}, Mem{Base: b, Disp: 8 * w})
	}
	placeLabel(done)
}

// countBatchAVX2 is countBatch for AVX2, and also saves the differences and the lines' addresses.
// It counts only n: the first line's total exceeds the second's by k - (n-k), which gives k.
//
// The result dense is nonzero if some word of the differences has more than loadedBits ones, which
// rewriteLongAVX2 cannot handle.
func countBatchAVX2() {
	function("countBatchAVX2", "func(batch, lines *uint64, width int, totals *int, pairs *uint32, count, maxItems int, "+
		"differences *uint64) (taken, dense int)")
	width, count, itemsLeft := spill(argument("width")), spill(argument("count")), spill(argument("maxItems"))
	batch, lines, totals, pairs := argument("batch"), argument("lines"), argument("totals"), argument("pairs")
	next := argument("differences")
	countBytes, none, most := newByteCounter(), load256(repeated(0)), load256(repeated(0))
	byWidth(argument("width"), func(words int) {
		pair, full := zero(), newLabel("full")
		loop := placeLabel(newLabel("pair"))
		a, b := GP64(), GP64()
		MOVL(wordAt(pairs, pair), a.As32())
		MOVL(wordAt(pairs, pair).Offset(4), b.As32())
		k := copyOf(wordAt(totals, a))
		SUBQ(wordAt(totals, b), k)
		for _, line := range []Register{a, b} {
			IMULQ(width, line)
			LEAQ(wordAt(lines, line), line)
		}
		MOVQ(a, fieldLineA.of(batch, pair))
		MOVQ(b, fieldLineB.of(batch, pair))
		var n, sum Register
		if words > 0 {
			n = zero()
		} else {
			sum = apply256(VPXOR, none, none)
		}
		forVectorsAndRest(a, b, width, words, func(a, b Mem) {
			either := apply256(VPXOR, b, load256(a))
			counts := apply256(VPSADBW, none, countBytes(either))
			VMOVDQU(either, Mem{Base: next})
			VMOVDQU(counts, Mem{Base: next, Disp: differenceCounts})
			VPADDQ(counts, sum, sum)
			VPMAXUB(counts, most, most)
			ADDQ(U8(differenceBytes), next)
		}, func() { n = sumLanes256(sum.(VecVirtual)) }, func(a, b Mem) {
			either := copyOf(a)
			XORQ(b, either)
			POPCNTQ(either, either)
			ADDQ(either, n)
		})
		Comment("The first line has k of the n, and the second n - k.")
		ADDQ(n, k)
		SHRQ(U8(1), k)
		admitPair(batch, pair, n, k, itemsLeft, words, full)
		CMPQ(pair, count)
		JLT(loop)
		placeLabel(full)
		dense := GP64()
		VMOVMSKPD(apply256(VPCMPGTQ, repeated(loadedBits), most), dense.As32())
		finish(pair, dense)
	})
}

// A dealReader emits the set-up for one pair, and returns two emitters that deposit the next bits
// of its deal. The first takes its mask from a word of the saved differences. The second takes it
// from a register, for the last words of a line, which have no saved differences.
type dealReader func(batch, pair Register) (overDifference func(word Mem) Register,
	overWord func(either Register) Register)

// rewriteShortAVX2 is the last stage for a set of pairs with short deals.
func rewriteShortAVX2() {
	function("rewriteShortAVX2", rewriteSignature)
	rewriteSet(func(batch, pair Register) (func(Mem) Register, func(Register) Register) {
		deal := copyOf(fieldWord.of(batch, pair))
		return func(word Mem) Register {
			dealt := GP64()
			PDEPQ(word, deal, dealt)
			SHRXQ(copyOf(word.Offset(differenceCounts)), deal, deal)
			return dealt
		}, fromWord(deal)
	})
}

// rewriteLongAVX2 is the last stage for a set of pairs with long deals.
func rewriteLongAVX2() {
	function("rewriteLongAVX2", rewriteSignature)
	nextBits := newBitLoader()
	rewriteSet(func(batch, pair Register) (func(Mem) Register, func(Register) Register) {
		words, at := dealOf(batch, pair), zero()
		return func(word Mem) Register {
			dealt, _ := nextBits(words, at)
			PDEPQ(word, dealt, dealt)
			ADDQ(word.Offset(differenceCounts), at)
			return dealt
		}, func(either Register) Register { return deposit(words, at, either) }
	})
}

const rewriteSignature = "func(batch *uint64, width int, differences *uint64, set uint64)"

// rewriteSet emits the body that those two functions share.
func rewriteSet(start dealReader) {
	batch, set, width := argument("batch"), argument("set"), argument("width")
	widthSlot, differences, stride := spill(width), spill(argument("differences")), copyOf(width)
	SHRQ(U8(2), stride)
	IMUL3Q(U8(differenceBytes), stride, stride)
	strideSlot := spill(stride)
	byWidth(width, func(words int) {
		forSet(set, func(pair Register) {
			a, b, next := copyOf(fieldLineA.of(batch, pair)), copyOf(fieldLineB.of(batch, pair)), GP64()
			overDifference, overWord := start(batch, pair)
			if words == 0 {
				MOVQ(pair, next)
				IMULQ(strideSlot, next)
				ADDQ(differences, next)
			}
			forVectorsAndRest(a, b, widthSlot, words, func(a, b Mem) {
				halves := [2]VecVirtual{YMM(), YMM()}
				for n, half := range halves {
					VMOVQ(overDifference(Mem{Base: next, Disp: 16 * n}), half.AsX())
					VPINSRQ(U8(1), overDifference(Mem{Base: next, Disp: 16*n + 8}), half.AsX(), half.AsX())
				}
				either := load256(Mem{Base: next})
				mine := apply256(VPOR, apply256(VINSERTI128, U8(1), halves[1].AsX(), halves[0]), apply256(VPANDN, a, either))
				VMOVDQU(mine, a)
				VMOVDQU(apply256(VPXOR, either, mine), b)
				ADDQ(U8(differenceBytes), next)
			}, func() {}, func(a, b Mem) { rewriteWord(a, b, overWord) })
		})
		finish()
	})
}
