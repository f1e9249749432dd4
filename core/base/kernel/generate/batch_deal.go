package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// A field is one of the arrays in kernel.batch, which have a word for each pair.
type field int

const (
	fieldN field = iota
	fieldK
	fieldStream
	fieldWord
	fieldDeal
	fieldStartA // for lists, where the first line starts among the items
	fieldStartB // and where the second does
	fieldPool   // for lists, the pair's part of the pool: see mergeBatch
	fieldTotals // for lists in AVX2, those of the two lines, in 32 bits each
	fieldOpen   // in AVX2, the open items of a deal within one word
)

const (
	batchPairs = 64
	batchBytes = 10 * 8 * batchPairs // ten fields of 8-byte words
)

func (f field) offset() int { return int(f) * 8 * batchPairs }

// of addresses a pair's element of the field.
func (f field) of(batch, pair Register) Mem { return wordAt(batch, pair).Offset(f.offset()) }

// The splits of long deals are stacked in the scratch after the batch. Each takes whole vectors,
// and is followed by one more vector that describes it: the pair that it belongs to, its take mask,
// and where it starts, in bytes from the batch. These are their offsets from the end of that
// vector.
const splitPair, splitTake, splitStart = -8, -16, -24

// forSet repeats body for the position of each one in set, from the lowest. The set must not be
// empty, and is left empty.
func forSet(set Register, body func(pair Register)) {
	loop, pair := placeLabel(newLabel("member")), GP64()
	TZCNTQ(set, pair)
	body(pair)
	BLSRQ(set, set)
	JNE(loop)
}

// forVectorsOfPairs goes through the pairs a vector at a time, up to the function's argument count.
// The body gets the number of the vector's first pair. The last vector may reach past count.
func forVectorsOfPairs(lanes U8, body func(pair Register)) {
	pair, count := zero(), argument("count")
	loop := placeLabel(newLabel("vector"))
	body(pair)
	ADDQ(lanes, pair)
	CMPQ(pair, count)
	JLT(loop)
}

// collect adds to a set the pairs that the mask lanes selects, in the vector that starts at pair.
func collect(set, pair, lanes Register) {
	picked := GP64()
	KMOVB(lanes, picked.As32())
	SHLXQ(pair, picked, picked)
	ORQ(picked, set)
}

// startDeals gives each pair its stream, and points its deal at its own fieldWord. It returns the
// sets of pairs with short and with long deals. A pair with k = 0 or k = n has nothing to trade,
// and is in neither. The caller must clear the bits from count on.
func startDeals() {
	const stride = random.SiblingStride
	function("startDeals", "func(batch *uint64, count int, stream uint64) (short, long uint64)")
	batch, short, long := argument("batch"), zero(), zero()
	streams := apply(VPADDQ, wordTable(func(lane uint64) uint64 { return lane * stride }),
		apply(VPBROADCASTQ, argument("stream")))
	deals := load(wordTable(func(lane uint64) uint64 { return uint64(fieldWord.offset()) + 8*lane }))
	forVectorsOfPairs(8, func(pair Register) {
		VMOVDQU64(streams, fieldStream.of(batch, pair))
		VMOVDQU64(deals, fieldDeal.of(batch, pair))
		VPADDQ(repeated(8*stride%(1<<64)), streams, streams)
		VPADDQ(repeated(64), deals, deals)
		n, k := load(fieldN.of(batch, pair)), load(fieldK.of(batch, pair))
		open, beyond := compare(notEqual, n, k), compare(greater, n, repeated(64))
		VPTESTMQ(k, k, open, open)
		KANDB(open, beyond, beyond)
		KXORB(beyond, open, open)
		collect(short, pair, open)
		collect(long, pair, beyond)
	})
	finish(short, long)
}

// splitDeals does what kernel.Deal does before it recurses. It splits every long deal once, then
// again those that still have more than 64 open items, and so on. It returns where the stack of
// splits ends, in bytes from the batch.
func splitDeals() {
	function("splitDeals", "func(batch *uint64, long uint64) (end int)")
	const vectorBits = 512
	batch, long, top := argument("batch"), argument("long"), immediate(batchBytes)
	mix, full, none := newMixer(), load(repeated(1<<64-1)), zeroVector()
	steps := load(drawOffsets())
	firsts := load(wordTable(func(lane uint64) uint64 { return 64 * lane }))
	level, waiting := placeLabel(newLabel("level")), copyOf(long)
	forSet(waiting, func(pair Register) {
		n, start := copyOf(fieldN.of(batch, pair)), copyOf(top)
		redraw := placeLabel(newLabel("redraw"))
		MOVQ(start, top)
		states := apply(VPADDQ, apply(VPBROADCASTQ, fieldStream.of(batch, pair)), steps)
		total, left, tail := load(none), copyOf(n), newLabel("tail")
		keep := func(low Register) {
			VMOVDQU64(low, Mem{Base: batch, Index: top, Scale: 1})
			VPADDQ(apply(VPOPCNTQ, low), total, total)
			ADDQ(U8(64), top)
		}
		CMPQ(left, U32(vectorBits))
		JLE(tail)
		whole := placeLabel(newLabel("whole"))
		keep(mix(states))
		VPADDQ(repeated(8*random.Increment%(1<<64)), states, states)
		SUBQ(U32(vectorBits), left)
		CMPQ(left, U32(vectorBits))
		JGT(whole)
		placeLabel(tail)
		// Work out how many bits each word of the last vector needs, and clear the others.
		wanted := apply(VPSUBUSW, firsts, apply(VPBROADCASTQ, left))
		keep(apply(VPANDNQ, mix(states), apply(VPSLLVQ, wanted, full)))
		recordSplit(batch, pair, top, start, n, sumLanes(total), 64, redraw)
		keepIfAbove(long, pair, n, 64)
	})
	TESTQ(long, long)
	JNE(level)
	finish(top)
}

// recordSplit finishes a split of n items whose low group has count. It advances the pair's stream
// past the words that were drawn, and jumps to redraw if the split is too uneven. Otherwise it
// pushes the split's description at top, and updates the pair's n and k, and the register n.
func recordSplit(batch, pair, top, start, n, count Register, vectorBytes U8, redraw LabelRef) {
	draws := GP64()
	LEAQ(Mem{Base: n, Disp: 63}, draws)
	SHRQ(U8(6), draws)
	IMULQ(increment, draws)
	ADDQ(draws, fieldStream.of(batch, pair))
	redrawUneven(n, count, redraw)

	ADDQ(vectorBytes, top)
	end, k := Mem{Base: batch, Index: top, Scale: 1}, copyOf(fieldK.of(batch, pair))
	MOVQ(start, end.Offset(splitStart))
	MOVQ(pair, end.Offset(splitPair))
	MOVQ(applySplit(n, k, count), end.Offset(splitTake))
	MOVQ(n, fieldN.of(batch, pair))
	MOVQ(k, fieldK.of(batch, pair))
}

// dealWords is kernel.DealWord for eight pairs at a time, except that it never rejects a draw. It
// returns the set of pairs whose draw might have had to be rejected. It leaves the streams in the
// batch as they were, so that the caller can deal those pairs again.
//
// It also runs on the lanes past count, whose n and k are arbitrary. Both are clamped, so that does
// no harm.
func dealWords() {
	function("dealWords", "func(batch *uint64, count int, table *uint16) (again uint64)")
	batch, table, again, parts := argument("batch"), argument("table"), zero(), AllocLocal(3*64)
	// The mask lowest selects the low 16 bits of each word.
	mix, step, most, lowest := newMixer(), load(repeated(random.Increment)), load(repeated(tableBits)), maskOf(0x11111111)
	forVectorsOfPairs(8, func(pair Register) {
		open := apply(VPSRLVQ, apply(VPSUBQ, fieldN.of(batch, pair), load(repeated(64))), load(repeated(1<<64-1)))
		n, chosen, states := apply(VPOPCNTQ, open), zeroVector(), load(fieldStream.of(batch, pair))
		k, small := apply(VPMINUQ, fieldK.of(batch, pair), n), newLabel("small")
		splitting := compare(greater, n, most)
		KORTESTB(splitting, splitting)
		JEQ(small)
		Comment("The draws run ahead in every lane, so that they need not wait for the splits.")
		ahead := load(states)
		split := placeLabel(newLabel("split"))
		VPADDQ(step, ahead, ahead)
		VMOVDQA64(ahead, splitting, states)
		low := apply(VPANDQ, mix(ahead), open)
		count, high, take := apply(VPOPCNTQ, low), apply(VPXORQ, low, open), K()
		VPCMPUQ(lessOrEqual, k, count, splitting, take)
		VPORQ(low, chosen, take, chosen)
		VPSUBQ(count, k, take, k)
		VMOVDQA64(low, splitting, open)
		VMOVDQA64(high, take, open)
		VPOPCNTQ(open, n)
		VPCMPUQ(greater, most, n, splitting)
		KORTESTB(splitting, splitting)
		JNE(split)

		placeLabel(small)
		// Look up the number of subsets and the first of them, as kernel.subsetTable describes. The
		// number is 1 if k is 0 or n.
		fewer := apply(VPMINUQ, apply(VPSUBQ, k, n), k)
		subsets, first, some := apply(VPSUBQ, fewer, load(repeated(tableBits/2))), ZMM(), K()
		VPMULUDQ(subsets, subsets, subsets)
		VPADDQ(apply(VPSUBQ, n, most), subsets, subsets)
		VPERMI2W_Z(Mem{Base: table, Disp: countsOffset + 64}, load(Mem{Base: table, Disp: countsOffset}), lowest, subsets)
		VPTESTMQ(fewer, fewer, some)
		VPBLENDMQ(subsets, load(repeated(1)), some, subsets)
		VPERMW_Z(Mem{Base: table, Disp: firstsOffset}, k, lowest, first)
		product := apply(VPMULUDQ, subsets, apply(VPSRLQ, U8(32), mix(apply(VPADDQ, step, states))))
		// The threshold for rejection is below the number of subsets, so this errs on the safe
		// side.
		collect(again, pair, compare(less, apply(VPANDQ, repeated(1<<32-1), product), subsets))
		for i, part := range []Register{apply(VPADDQ, first, apply(VPSRLQ, U8(32), product)), open, chosen} {
			VMOVDQU64(part, parts.Offset(64*i))
		}
		// Fetching the subsets and depositing them takes scalar instructions.
		for lane := 0; lane < 64; lane += 8 {
			word := copyOf(parts.Offset(lane))
			MOVWLZX(Mem{Base: table, Index: word, Scale: 2, Disp: subsetsOffset}, word.As32())
			PDEPQ(parts.Offset(64+lane), word, word)
			ORQ(parts.Offset(128+lane), word)
			MOVQ(word, fieldWord.of(batch, pair).Offset(lane))
		}
	})
	finish(again)
}

// joinDeals does what kernel.Deal does after it recurses. It pops the splits from last to first.
// Into each it deposits its pair's deal so far, which is that of the items that the split left
// open. The split then becomes the pair's deal.
func joinDeals() {
	function("joinDeals", "func(batch *uint64, end int)")
	batch, top, spread := argument("batch"), argument("end"), newDepositor()
	split, end := placeLabel(newLabel("split")), GP64()
	LEAQ(Mem{Base: batch, Index: top, Scale: 1, Disp: -64}, end)
	about := Mem{Base: end, Disp: 64}
	pair, take := copyOf(about.Offset(splitPair)), apply(VPBROADCASTQ, about.Offset(splitTake))
	MOVQ(about.Offset(splitStart), top)
	words, next, at := dealOf(batch, pair), copyOf(top), zero()
	MOVQ(top, fieldDeal.of(batch, pair))
	ADDQ(batch, next)
	vector, low := placeLabel(newLabel("vector")), load(Mem{Base: next})
	VMOVDQU64(spread(words, at, apply(VPXORQ, take, low), apply(VPANDQ, take, low), true), Mem{Base: next})
	ADDQ(U8(64), next)
	CMPQ(next, end)
	JCS(vector)
	CMPQ(top, U32(batchBytes))
	JGT(split)
	finish()
}

// dealOf returns the address of a pair's deal.
func dealOf(batch, pair Register) GPVirtual {
	words := copyOf(fieldDeal.of(batch, pair))
	ADDQ(batch, words)
	return words
}
