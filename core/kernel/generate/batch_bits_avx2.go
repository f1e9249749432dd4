package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// AVX2 cannot deposit bits in a vector, so PDEP does that for each word and vectors do the rest.
// For each four words of a pair, counting leaves two vectors for the rewrite, which are called
// its differences: the bits that only one line has, and how many those are in each word.
const differenceCounts, differenceBytes = 32, 64

// forVectorsAndRest repeats vector for each four words of two lines, and word for the last 0 to 3.
// It moves a and b along. If words is above 0, that is the width, and there are no vectors.
func forVectorsAndRest(a, b Register, width Mem, words int, vector func(a, b Mem), afterVectors func(), word func(a, b Mem)) {
	if words > 0 {
		for w := range words {
			word(Mem{Base: a, Disp: 8 * w}, Mem{Base: b, Disp: 8 * w})
		}
		return
	}
	left, done := copyOf(width), newLabel("done")
	SUBQ(U8(4), left)
	loop := place(newLabel("vector"))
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
	place(done)
}

// countBatchAVX2 is countBatch, but gets k from the totals. Its second result is 0 unless
// a word of the differences has too many bits for newBitLoader.
func countBatchAVX2() {
	function("countBatchAVX2", "func(batch, lines *uint64, width int, totals *int, pairs *uint32, count, items int, differences *uint64) (taken, dense int)")
	width, count, room := local(argument("width")), local(argument("count")), local(argument("items"))
	batch, lines, totals, pairs, next := argument("batch"), argument("lines"), argument("totals"), argument("pairs"), argument("differences")
	countBytes, none, most := newByteCounter(), load256(repeated(0)), load256(repeated(0))
	byWidth(argument("width"), func(words int) {
		pair, full := zero(), newLabel("full")
		loop := place(newLabel("pair"))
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
		admitPair(batch, pair, n, k, room, words, full)
		CMPQ(pair, count)
		JLT(loop)
		place(full)
		dense := GP64()
		VMOVMSKPD(apply256(VPCMPGTQ, repeated(surelyLoaded), most), dense.As32())
		finish(pair, dense)
	})
}

// A dealer emits the set-up for one pair, and returns code that spreads the next bits of its
// deal: over a word of the differences, and over any other word.
type dealer func(batch, pair Register) (overDifference func(word Mem) Register, overWord func(either Register) Register)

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

func rewriteSet(start dealer) {
	batch, set, width := argument("batch"), argument("set"), argument("width")
	widthSlot, differences, stride := local(width), local(argument("differences")), copyOf(width)
	SHRQ(U8(2), stride)
	IMUL3Q(U8(differenceBytes), stride, stride)
	strideSlot := local(stride)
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
