package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// These are the stages of batch_deal.go for AVX2. Most of their speed comes from avoiding branches
// that depend on random draws, which cannot be predicted. Each stage runs through a set of pairs,
// and builds the set for the next stage.

// AVX2 keeps other things about the two lines than their starts.
const (
	fieldLineA, fieldLineB = fieldStartA, fieldStartB // for bits, their addresses
	fieldEndA, fieldEndB   = fieldStartA, fieldStartB // for lists, where they end among the items
)

// splitBytes256 is the size of a vector, and of the description that follows each split.
const splitBytes256 = 32

// collect256 is collect for a vector whose selected lanes are all ones.
func collect256(set, pair, lanes Register) {
	picked := GP64()
	VMOVMSKPD(lanes, picked.As32())
	SHLXQ(pair, picked, picked)
	ORQ(picked, set)
}

// keepIfAbove takes the pair out of the set unless n is above the limit.
func keepIfAbove(set, pair, n Register, limit U8) {
	without := copyOf(set)
	BTRQ(pair, without)
	CMPQ(n, limit)
	CMOVQLE(without, set)
}

// startDealsAVX2 is startDeals for AVX2. A pair is settled if it has nothing to trade.
func startDealsAVX2() {
	const stride = random.SiblingStride
	function("startDealsAVX2", "func(batch *uint64, count int, stream uint64) (short, long uint64)")
	batch, settled, long := argument("batch"), zero(), zero()
	streams := apply256(VPADDQ, wordTable(func(lane uint64) uint64 { return lane * stride }),
		broadcast256(argument("stream")))
	deals := load256(wordTable(func(lane uint64) uint64 { return uint64(fieldWord.offset()) + 8*lane }))
	forVectorsOfPairs(4, func(pair Register) {
		VMOVDQU(streams, fieldStream.of(batch, pair))
		VMOVDQU(deals, fieldDeal.of(batch, pair))
		VPADDQ(repeated(4*stride%(1<<64)), streams, streams)
		VPADDQ(repeated(splitBytes256), deals, deals)
		n, k := load256(fieldN.of(batch, pair)), load256(fieldK.of(batch, pair))
		collect256(settled, pair, apply256(VPOR, apply256(VPCMPEQQ, n, k), apply256(VPCMPEQQ, repeated(0), k)))
		collect256(long, pair, apply256(VPCMPGTQ, repeated(64), n))
	})
	// The short deals are those that are neither settled nor long.
	ANDNQ(long, settled, long)
	ORQ(long, settled)
	NOTQ(settled)
	finish(settled, long)
}

// splitDealsAVX2 is splitDeals for AVX2. It counts only the first n bits of a split, but leaves the
// rest of the last vector random. Padding with zeros could look like a word with 64 open items, on
// which joinDealsAVX2 gives up.
func splitDealsAVX2() {
	function("splitDealsAVX2", "func(batch *uint64, long uint64) (end int)")
	const vectorBits = 256
	batch, long, top := argument("batch"), argument("long"), immediate(batchBytes)
	mix, countBytes := newMixer256(), newByteCounter()
	level, waiting := placeLabel(newLabel("level")), copyOf(long)
	forSet(waiting, func(pair Register) {
		n, start := copyOf(fieldN.of(batch, pair)), copyOf(top)
		redraw := placeLabel(newLabel("redraw"))
		MOVQ(start, top)
		states := apply256(VPADDQ, drawOffsets(), apply256(VPBROADCASTQ, fieldStream.of(batch, pair)))
		total, left, tail := load256(repeated(0)), copyOf(n), newLabel("tail")
		drawn := func() VecVirtual {
			low := mix(states)
			VMOVDQU(low, Mem{Base: batch, Index: top, Scale: 1})
			ADDQ(U8(splitBytes256), top)
			return low
		}
		count := func(low Register) { VPADDQ(apply256(VPSADBW, repeated(0), countBytes(low)), total, total) }
		CMPQ(left, U32(vectorBits))
		JLE(tail)
		whole := placeLabel(newLabel("whole"))
		count(drawn())
		VPADDQ(repeated(4*random.Increment%(1<<64)), states, states)
		SUBQ(U32(vectorBits), left)
		CMPQ(left, U32(vectorBits))
		JGT(whole)
		placeLabel(tail)
		wanted := apply256(VPSUBUSW, wordTable(func(lane uint64) uint64 { return 64 * lane }), broadcast256(left))
		count(apply256(VPANDN, drawn(), apply256(VPSLLVQ, wanted, load256(repeated(1<<64-1)))))
		recordSplit(batch, pair, top, start, n, sumLanes256(total), splitBytes256, redraw)
		keepIfAbove(long, pair, n, 64)
	})
	TESTQ(long, long)
	JNE(level)
	finish(top)
}

// dealWordsAVX2 is kernel.DealWord for each pair in the set. All the pairs that need a split make
// their first, then all that need another make their second, and so on. It returns 1, or gives up
// and returns 0 if a look-up must be drawn again, as about one in a million must.
func dealWordsAVX2() {
	function("dealWordsAVX2", "func(batch *uint64, count int, set uint64, table *uint16) (dealt int)")
	batch, splitting, small := argument("batch"), zero(), newLabel("small")
	none, all := load256(repeated(0)), load256(repeated(1<<64-1))
	forVectorsOfPairs(4, func(pair Register) {
		n := load256(fieldN.of(batch, pair))
		VMOVDQU(apply256(VPXOR, all, apply256(VPSLLVQ, n, all)), fieldOpen.of(batch, pair))
		VMOVDQU(none, fieldWord.of(batch, pair))
		collect256(splitting, pair, apply256(VPCMPGTQ, repeated(tableBits), n))
	})
	ANDQ(argument("set"), splitting)
	JEQ(small)
	level, waiting := placeLabel(newLabel("level")), copyOf(splitting)
	forSet(waiting, func(pair Register) {
		fields, n := []field{fieldStream, fieldOpen, fieldWord, fieldK}, GP64()
		var values []Register
		for _, f := range fields {
			values = append(values, copyOf(f.of(batch, pair)))
		}
		splitOnce(values[0], values[1], values[2], n, values[3])
		for i, f := range fields {
			MOVQ(values[i], f.of(batch, pair))
		}
		MOVQ(n, fieldN.of(batch, pair))
		keepIfAbove(splitting, pair, n, tableBits)
	})
	TESTQ(splitting, splitting)
	JNE(level)

	placeLabel(small)
	mix, draws, entries := newMixer256(), fieldStream, fieldN // reused for the last draw and the index of its range
	forVectorsOfPairs(4, func(pair Register) {
		states := apply256(VPADDQ, repeated(random.Increment), load256(fieldStream.of(batch, pair)))
		VMOVDQU(mix(states), draws.of(batch, pair))
		byN := apply256(VPSLLQ, U8(rangesShift), load256(fieldN.of(batch, pair)))
		VMOVDQU(apply256(VPADDQ, fieldK.of(batch, pair), byN), entries.of(batch, pair))
	})
	table, rejected := argument("table"), newLabel("rejected")
	forSet(argument("set"), func(pair Register) {
		highHalf := GP64()
		MOVL(draws.of(batch, pair).Offset(4), highHalf.As32())
		subset := pickSubset(highHalf, table, wordAt(table, copyOf(entries.of(batch, pair))), rejected)
		PDEPQ(fieldOpen.of(batch, pair), subset, subset)
		ORQ(subset, fieldWord.of(batch, pair))
	})
	finish(immediate(1))
	placeLabel(rejected)
	finish(zero())
}

// joinDealsAVX2 is joinDeals for AVX2. It returns 1, or gives up and returns 0 if a word of a split
// has more than loadedBits open items, as about one word in 10^11 has.
func joinDealsAVX2() {
	function("joinDealsAVX2", "func(batch *uint64, end int) (joined int)")
	top, nextBits, uneven := argument("end"), newBitLoader(), newLabel("uneven")
	split, batch, end := placeLabel(newLabel("split")), argument("batch"), GP64()
	LEAQ(Mem{Base: batch, Index: top, Scale: 1, Disp: -splitBytes256}, end)
	about := Mem{Base: end, Disp: splitBytes256}
	pair, take := copyOf(about.Offset(splitPair)), copyOf(about.Offset(splitTake))
	MOVQ(about.Offset(splitStart), top)
	words, next, at := dealOf(batch, pair), copyOf(top), zero()
	MOVQ(top, fieldDeal.of(batch, pair))
	ADDQ(batch, next)
	vector := placeLabel(newLabel("vector"))
	for w := range 4 {
		slot := Mem{Base: next, Disp: 8 * w}
		kept := copyOf(slot)
		open := copyOf(kept)
		XORQ(take, open)
		ANDQ(take, kept)
		dealt, count := nextBits(words, at)
		POPCNTQ(open, count)
		CMPQ(count, U8(loadedBits))
		JHI(uneven)
		ADDQ(count, at)
		PDEPQ(open, dealt, dealt)
		ORQ(dealt, kept)
		MOVQ(kept, slot)
	}
	ADDQ(U8(splitBytes256), next)
	CMPQ(next, end)
	JCS(vector)
	CMPQ(top, U32(batchBytes))
	JGT(split)
	finish(immediate(1))
	placeLabel(uneven)
	finish(zero())
}
