package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/random"
)

// A field is an array of kernel.batch.
type field int

const (
	fieldN field = iota
	fieldK
	fieldStream
	fieldWord
	fieldDeal
	fieldStartA
	fieldStartB
	fieldPool
	batchPairs = 64
	batchBytes = 8 * 8 * batchPairs
)

func (f field) offset() int { return int(f) * 8 * batchPairs }

func (f field) of(batch, pair Register) Mem { return wordAt(batch, pair).Offset(f.offset()) }

// Splits follow the batch. After the vectors of each comes one that describes it.
const splitPair, splitTake, splitStart = -8, -16, -24

// forSet repeats body for each member of a set that is not empty, and empties it.
func forSet(set Register, body func(pair Register)) {
	loop, pair := place(newLabel("member")), GP64()
	TZCNTQ(set, pair)
	body(pair)
	BLSRQ(set, set)
	JNE(loop)
}

// forVectorsOfPairs repeats body for the first pair of each vector in the batch.
func forVectorsOfPairs(lanes U8, body func(pair Register)) {
	pair, count := zero(), argument("count")
	loop := place(newLabel("vector"))
	body(pair)
	ADDQ(lanes, pair)
	CMPQ(pair, count)
	JLT(loop)
}

// collect adds the pairs of a vector that a mask picks to a set.
func collect(set, pair, lanes Register) {
	picked := GP64()
	KMOVB(lanes, picked.As32())
	SHLXQ(pair, picked, picked)
	ORQ(picked, set)
}

func startDeals() {
	const stride = random.SiblingStride
	function("startDeals", "func(batch *uint64, count int, stream uint64) (short, long uint64)")
	batch, short, long := argument("batch"), zero(), zero()
	streams := apply(VPADDQ, wordTable(func(lane uint64) uint64 { return lane * stride }), apply(VPBROADCASTQ, argument("stream")))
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

// splitDeals is the way down of kernel.Deal: it splits every long deal once, and
// again those that are still long. It returns where the last split ends.
func splitDeals() {
	function("splitDeals", "func(batch *uint64, long uint64) (end int)")
	batch, long, top := argument("batch"), argument("long"), immediate(batchBytes)
	mix, full, none := newMixer(), load(repeated(1<<64-1)), zeroVector()
	steps := load(firstSteps())
	firsts := load(wordTable(func(lane uint64) uint64 { return 64 * lane }))
	level, waiting := place(newLabel("level")), copyOf(long)
	forSet(waiting, func(pair Register) {
		n, start := copyOf(fieldN.of(batch, pair)), copyOf(top)
		redraw := place(newLabel("redraw"))
		MOVQ(start, top)
		states := apply(VPADDQ, apply(VPBROADCASTQ, fieldStream.of(batch, pair)), steps)
		total, left, tail := load(none), copyOf(n), newLabel("tail")
		keep := func(low Register) {
			VMOVDQU64(low, Mem{Base: batch, Index: top, Scale: 1})
			VPADDQ(apply(VPOPCNTQ, low), total, total)
			ADDQ(U8(64), top)
		}
		CMPQ(left, U32(512))
		JLE(tail)
		whole := place(newLabel("whole"))
		keep(mix(states))
		VPADDQ(repeated(8*random.Increment%(1<<64)), states, states)
		SUBQ(U32(512), left)
		CMPQ(left, U32(512))
		JGT(whole)
		place(tail)
		wanted := apply(VPSUBUSW, firsts, apply(VPBROADCASTQ, left))
		keep(apply(VPANDNQ, mix(states), apply(VPSLLVQ, wanted, full)))
		recordSplit(batch, pair, top, start, n, sumLanes(total), 64, redraw)
		keepIfAbove(long, pair, n, 64)
	})
	TESTQ(long, long)
	JNE(level)
	finish(top)
}

// recordSplit moves the pair's stream past a split of n items, of which count were low. Unless
// that must be drawn again, it describes the split at top, and sets n to what is left open.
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
	MOVQ(narrow(n, k, count), end.Offset(splitTake))
	MOVQ(n, fieldN.of(batch, pair))
	MOVQ(k, fieldK.of(batch, pair))
}

// dealWords is kernel.DealWord in each lane, short of rejecting a draw. It returns
// the pairs for which that might be needed. Lanes with nonsense in them do no harm.
func dealWords() {
	function("dealWords", "func(batch *uint64, count int, table *uint16) (again uint64)")
	batch, table, again, parts := argument("batch"), argument("table"), zero(), AllocLocal(3*64)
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
		split := place(newLabel("split"))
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

		place(small)
		fewer := apply(VPMINUQ, apply(VPSUBQ, k, n), k)
		subsets, first, some := apply(VPSUBQ, fewer, load(repeated(tableBits/2))), ZMM(), K()
		VPMULUDQ(subsets, subsets, subsets)
		VPADDQ(apply(VPSUBQ, n, most), subsets, subsets)
		VPERMI2W_Z(Mem{Base: table, Disp: countsOffset + 64}, load(Mem{Base: table, Disp: countsOffset}), lowest, subsets)
		VPTESTMQ(fewer, fewer, some)
		VPBLENDMQ(subsets, load(repeated(1)), some, subsets)
		VPERMW_Z(Mem{Base: table, Disp: firstsOffset}, k, lowest, first)
		product := apply(VPMULUDQ, subsets, apply(VPSRLQ, U8(32), mix(apply(VPADDQ, step, states))))
		collect(again, pair, compare(less, apply(VPANDQ, repeated(1<<32-1), product), subsets))
		for i, part := range []Register{apply(VPADDQ, first, apply(VPSRLQ, U8(32), product)), open, chosen} {
			VMOVDQU64(part, parts.Offset(64*i))
		}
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

// joinDeals is the way up of kernel.Deal. From the last split to the first, each
// takes in the deal of what it left open, and becomes its pair's deal.
func joinDeals() {
	function("joinDeals", "func(batch *uint64, end int)")
	batch, top, spread := argument("batch"), argument("end"), newDepositor()
	split, end := place(newLabel("split")), GP64()
	LEAQ(Mem{Base: batch, Index: top, Scale: 1, Disp: -64}, end)
	about := Mem{Base: end, Disp: 64}
	pair, take := copyOf(about.Offset(splitPair)), apply(VPBROADCASTQ, about.Offset(splitTake))
	MOVQ(about.Offset(splitStart), top)
	words, next, at := dealOf(batch, pair), copyOf(top), zero()
	MOVQ(top, fieldDeal.of(batch, pair))
	ADDQ(batch, next)
	vector, low := place(newLabel("vector")), load(Mem{Base: next})
	VMOVDQU64(spread(words, at, apply(VPXORQ, take, low), apply(VPANDQ, take, low), true), Mem{Base: next})
	ADDQ(U8(64), next)
	CMPQ(next, end)
	JCS(vector)
	CMPQ(top, U32(batchBytes))
	JGT(split)
	finish()
}

func dealOf(batch, pair Register) GPVirtual {
	words := copyOf(fieldDeal.of(batch, pair))
	ADDQ(batch, words)
	return words
}
