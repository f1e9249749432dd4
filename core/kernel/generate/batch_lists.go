package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Most pairs in a very sparse matrix fit half a vector, and get code without
// loops. Each takes one stride of the pool, with its two totals in the spare half.
// The high half of its field in the batch is its size; for other pairs that is 0.
const (
	tinyPair   = 8
	tinyTotals = 32
)

func firstLanes(masks, count Register) OpmaskVirtual {
	lanes := K()
	KMOVB(Mem{Base: masks, Index: count, Scale: 1}, lanes)
	return lanes
}

func firstLanesTable() GPVirtual {
	masks := GP64()
	LEAQ(byteTable(func(count int) int { return 1<<min(count, 8) - 1 }), masks)
	return masks
}

// mergeBatch merges pairs into the pool, one after another, until the batch is
// full. It returns how many it took. Lines are fetched ahead for the first `known` pairs.
func mergeBatch() {
	function("mergeBatch", "func(batch *uint64, items *uint32, starts *int, pairs *uint32, count, known int, pool *uint32, room int) (taken int)")
	code, last, limit, pool := vectorLists{}, argument("known"), argument("room"), argument("pool")
	LEAQ(wordAt(argument("pairs"), last), last)
	LEAQ(itemAt(pool, limit), limit)
	lastSlot, limitSlot, poolSlot, top, most := local(last), local(limit), local(pool), local(pool), local(argument("count"))
	code.prepare()
	reversed, previous := load(wordTable(func(w uint64) uint64 { return (7-2*w)&7 | (6-2*w)&7<<32 })).AsY(), YMM()

	pair, tiny, next, full := zero(), newLabel("tiny"), newLabel("next"), newLabel("full")
	loop := place(newLabel("pair"))
	items, starts, address := argument("items"), argument("starts"), argument("pairs")
	LEAQ(wordAt(address, pair), address)
	prefetch(address, items, starts, lastSlot)
	a, endA, b, endB := spansOf(address, starts)
	batch := argument("batch")
	MOVQ(a, fieldStartA.of(batch, pair))
	MOVQ(b, fieldStartB.of(batch, pair))
	size := bothTotals(a, endA, b, endB)
	CMPQ(size, U8(tinyPair))
	JLE(tiny)

	saved, end := local(pair), GP64()
	merged, shared := code.merge(items, a, endA, b, endB, top)
	MOVQ(merged, end)
	MOVQ(saved, pair)
	reloaded := argument("batch")
	n, k := exclusive(a, b, fieldStartA.of(reloaded, pair), fieldStartB.of(reloaded, pair), shared)
	record := func(batch, n, k Register) {
		MOVQ(n, fieldN.of(batch, pair))
		MOVQ(k, fieldK.of(batch, pair))
		MOVQ(end, top)
		MOVQ(end, n)
		SUBQ(poolSlot, n)
		MOVL(n.(GPVirtual).As32(), fieldPool.of(batch, pair))
	}
	record(reloaded, n, k)
	MOVL(U32(0), fieldPool.of(reloaded, pair).Offset(4))
	JMP(next)

	place(tiny)
	SUBQ(a, endA)
	SUBQ(b, endB)
	masks, mine, theirs, seconds := firstLanesTable(), YMM(), YMM(), GP64()
	VPBLENDMD(itemAt(items, a), Y16, firstLanes(masks, endA), mine)
	VPBLENDMD(itemAt(items, b), Y16, firstLanes(masks, endB), theirs)
	VPERMD(theirs, reversed, theirs)
	VPMINUD(theirs, mine, mine)
	sortBitonic(mine, YMM(), YMM(), 1)
	VALIGND(U8(7), Y16, mine, previous)
	twice := firstLanes(masks, size)
	VPCMPEQD(previous, mine, twice, twice)
	KMOVB(twice, seconds.As32())
	MOVQ(top, end)
	VMOVDQU32(mine, Mem{Base: end})
	MOVL(seconds.As32(), Mem{Base: end, Disp: 64})
	MOVL(endA.As32(), Mem{Base: end, Disp: tinyTotals})
	MOVL(endB.As32(), Mem{Base: end, Disp: tinyTotals + 4})
	MOVL(size.As32(), fieldPool.of(batch, pair).Offset(4))
	ADDQ(U8(poolStride), end)
	POPCNTQ(seconds, seconds)
	SUBQ(seconds, endA)
	SUBQ(seconds, size)
	SUBQ(seconds, size)
	record(batch, size, endA)

	place(next)
	INCQ(pair)
	CMPQ(end, limitSlot)
	JCC(full)
	CMPQ(pair, most)
	JLT(loop)
	place(full)
	finish(pair)
}

func distributeBatch() {
	function("distributeBatch", "func(batch *uint64, items, pool *uint32, set uint64)")
	code, set, end := vectorLists{}, argument("set"), AllocLocal(8)
	code.prepare()
	forSet(set, func(pair Register) {
		batch, pool, items, tiny, next := argument("batch"), argument("pool"), argument("items"), newLabel("tiny"), newLabel("next")
		a, b := copyOf(fieldStartA.of(batch, pair)), copyOf(fieldStartB.of(batch, pair))
		start, stop, size := GP64(), GP64(), GP64()
		MOVL(fieldPool.of(batch, pair), stop.As32())
		MOVL(fieldPool.of(batch, pair).Offset(4), size.As32())
		ADDQ(pool, stop)
		TESTQ(size, size)
		JNE(tiny)
		Comment("A pair's items start where the last one's end.")
		MOVL(fieldPool.of(batch, pair).Offset(-8), start.As32())
		TESTQ(pair, pair)
		CMOVQEQ(pair, start)
		ADDQ(pool, start)
		MOVQ(stop, end)
		code.distribute(items, a, b, start, dealOf(batch, pair), end)
		JMP(next)

		place(tiny)
		own, masks, merged, taken, toA := Mem{Base: stop, Disp: -poolStride}, firstLanesTable(), YMM(), GP64(), copyOf(fieldWord.of(batch, pair))
		VMOVDQU32(own, merged)
		MOVL(own.Offset(64), taken.As32())
		firsts := copyOf(taken)
		SHRQ(U8(1), firsts)
		ORQ(firsts, taken)
		NOTQ(taken)
		PDEPQ(taken, toA, toA)
		ORQ(firsts, toA)
		lanes := K()
		KMOVB(toA.As32(), lanes)
		for i, line := range []Register{a, b} {
			dealt := YMM()
			MOVL(own.Offset(tinyTotals+4*i), size.As32())
			VPCOMPRESSD_Z(merged, lanes, dealt)
			VMOVDQU32(dealt, firstLanes(masks, size), itemAt(items, line))
			KNOTB(lanes, lanes)
		}
		place(next)
	})
	finish()
}
