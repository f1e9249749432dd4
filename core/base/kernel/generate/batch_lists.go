package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A pair is tiny if its lines have so few items between them that they fit in half a vector. Most
// pairs in a very sparse matrix are tiny, so they get special code without loops. A tiny pair takes
// one block of the pool, and keeps the totals of its two lines in the unused half of the vector.
const (
	tinyPair   = 8  // the most items in a tiny pair
	tinyTotals = 32 // the offset of the totals in the block, in bytes
)

// firstLanes returns a mask of the first count lanes, from the table of firstLanesTable.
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

const (
	mergeSignature = "func(batch *uint64, items *uint32, starts *int, pairs *uint32, count, prefetchPairs int, " +
		"pool *uint32, poolLimit int) (taken int)"
	distributeSignature = "func(batch *uint64, items, pool *uint32, set uint64)"
)

// mergeBatch is the first stage for lists. It merges up to count pairs into the pool, one after
// another, and records their n and k. It stops early once poolLimit elements of the pool are used,
// and returns how many pairs it took. Prefetching looks no further than the first prefetchPairs
// pairs.
//
// The low 32 bits of a pair's fieldPool say where its part of the pool ends, in bytes. The high 32
// bits are the number of items in a tiny pair, and 0 for any other.
func mergeBatch() {
	function("mergeBatch", mergeSignature)
	code, last, limit, pool := vectorLists{}, argument("prefetchPairs"), argument("poolLimit"), argument("pool")
	LEAQ(wordAt(argument("pairs"), last), last)
	LEAQ(itemAt(pool, limit), limit)
	lastSlot, limitSlot, poolSlot, top := spill(last), spill(limit), spill(pool), spill(pool)
	most := spill(argument("count"))
	code.prepare()
	reversed, previous := load(wordTable(func(w uint64) uint64 { return (7-2*w)&7 | (6-2*w)&7<<32 })).AsY(), YMM()

	pair, tiny, next, full := zero(), newLabel("tiny"), newLabel("next"), newLabel("full")
	loop := placeLabel(newLabel("pair"))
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

	saved, end := spill(pair), GP64()
	merged, shared := code.merge(items, a, endA, b, endB, top)
	MOVQ(merged, end)
	MOVQ(saved, pair)
	reloaded := argument("batch")
	n, k := dealSize(a, b, fieldStartA.of(reloaded, pair), fieldStartB.of(reloaded, pair), shared)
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

	placeLabel(tiny)
	SUBQ(a, endA)
	SUBQ(b, endB)
	masks, mine, theirs, seconds := firstLanesTable(), YMM(), YMM(), GP64()
	// Pad both lines with the largest item, which Y16 holds, and reverse the second. Their items
	// then lie in different lanes, so the minimum has them all, rising and then falling.
	VPBLENDMD(itemAt(items, a), Y16, firstLanes(masks, endA), mine)
	VPBLENDMD(itemAt(items, b), Y16, firstLanes(masks, endB), theirs)
	VPERMD(theirs, reversed, theirs)
	VPMINUD(theirs, mine, mine)
	sortBitonic(mine, YMM(), YMM(), 1)
	// An item that equals the one before it is the second copy of a shared item.
	VALIGND(U8(7), Y16, mine, previous)
	twice := firstLanes(masks, size)
	VPCMPEQD(previous, mine, twice, twice)
	KMOVB(twice, seconds.As32())
	MOVQ(top, end)
	VMOVDQU32(mine, Mem{Base: end})
	MOVL(seconds.As32(), Mem{Base: end, Disp: poolMask})
	MOVL(endA.As32(), Mem{Base: end, Disp: tinyTotals})
	MOVL(endB.As32(), Mem{Base: end, Disp: tinyTotals + 4})
	MOVL(size.As32(), fieldPool.of(batch, pair).Offset(4))
	ADDQ(U8(poolStride), end)
	POPCNTQ(seconds, seconds)
	SUBQ(seconds, endA)
	SUBQ(seconds, size)
	SUBQ(seconds, size)
	record(batch, size, endA)

	placeLabel(next)
	INCQ(pair)
	CMPQ(end, limitSlot)
	JCC(full)
	CMPQ(pair, most)
	JLT(loop)
	placeLabel(full)
	finish(pair)
}

// distributeBatch is the last stage for lists. For each pair in the set, it writes the merged items
// back to the two lines as the deal says.
func distributeBatch() {
	function("distributeBatch", distributeSignature)
	code, set, end := vectorLists{}, argument("set"), AllocLocal(8)
	code.prepare()
	forSet(set, func(pair Register) {
		batch, pool, items, tiny := argument("batch"), argument("pool"), argument("items"), newLabel("tiny")
		next := newLabel("next")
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

		placeLabel(tiny)
		own, masks, merged, taken := Mem{Base: stop, Disp: -poolStride}, firstLanesTable(), YMM(), GP64()
		toA := copyOf(fieldWord.of(batch, pair))
		VMOVDQU32(own, merged)
		MOVL(own.Offset(poolMask), taken.As32())
		// The first copy of a shared item goes to a and the second to b. The deal decides the rest.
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
		placeLabel(next)
	})
	finish()
}
