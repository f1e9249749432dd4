package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The first stage for lists with AVX2, eight items at a time. As in vectorLists, the pool keeps both
// copies of a shared item, in blocks of a vector and a mask of its second copies. Padding has the sign bit set.
const (
	vectorItems256             = 8
	poolMask256, poolStride256 = 32, 36
)

// itemTable declares a vector of eight 32-bit items.
func itemTable(item func(lane uint64) uint64) Mem {
	return wordTable(func(w uint64) uint64 { return item(2*w)&(1<<32-1) | item(2*w+1)<<32 })
}

// sortBitonic256 is sortBitonic for a vector of eight items.
func sortBitonic256(v Register) Register {
	for stage, upperLanes := range []U8{0xf0, 0xcc, 0xaa} {
		partners := YMM()
		if stage == 0 {
			VPERM2I128(U8(1), v, v, partners)
		} else {
			VPSHUFD([]U8{swapHalves, swapNeighbours}[stage-1], v, partners)
		}
		v = apply256(VPBLENDD, upperLanes, apply256(VPMAXUD, partners, v), apply256(VPMINUD, partners, v))
	}
	return v
}

// mergeBatchAVX2 is mergeBatch for AVX2. It records where the two lines of a pair end, and their totals. A pair's
// fieldPool has the bytes at which its part of the pool starts and ends, in its low and its high half.
func mergeBatchAVX2() {
	function("mergeBatchAVX2", mergeSignature)
	last, limit, pool := argument("prefetchPairs"), argument("poolLimit"), argument("pool")
	LEAQ(wordAt(argument("pairs"), last), last)
	LEAQ(itemAt(pool, limit), limit)
	lastSlot, limitSlot, poolSlot, most := spill(last), spill(limit), spill(pool), spill(argument("count"))
	padding, lanes := load256(repeated(1<<64-1)), load256(itemTable(func(lane uint64) uint64 { return lane }))
	reversal := load256(itemTable(func(lane uint64) uint64 { return (7 - lane) & 7 }))
	rotation := load256(itemTable(func(lane uint64) uint64 { return (lane - 1) & 7 }))
	items, pairSlot, full := argument("items"), spill(zero()), newLabel("full")
	// load reads up to eight items of a line, with padding after them.
	load := func(at, end Register) VecVirtual {
		left, wanted := copyOf(end), YMM()
		SUBQ(at, left)
		VMOVD(left.As32(), wanted.AsX())
		VPBROADCASTD(wanted.AsX(), wanted)
		VPCMPGTD(lanes, wanted, wanted)
		return apply256(VPOR, apply256(VPMASKMOVD, itemAt(items, at), wanted), apply256(VPXOR, padding, wanted))
	}

	nextPair, pair := placeLabel(newLabel("pair")), copyOf(pairSlot)
	starts, address := argument("starts"), argument("pairs")
	LEAQ(wordAt(address, pair), address)
	prefetch(address, items, starts, lastSlot)
	a, endA, b, endB := spansOf(address, starts)
	batch, offset := argument("batch"), copyOf(pool)
	SUBQ(poolSlot, offset)
	MOVL(offset.As32(), fieldPool.of(batch, pair))
	for n, line := range [][2]Register{{a, endA}, {b, endB}} {
		total := copyOf(line[1])
		SUBQ(line[0], total)
		MOVL(total.As32(), fieldTotals.of(batch, pair).Offset(4*n))
		MOVQ(line[1], []field{fieldEndA, fieldEndB}[n].of(batch, pair))
	}
	left, shared := bothTotals(a, endA, b, endB), zero()
	held, next, previous := load(a, endA), load(b, endB), YMM()
	ADDQ(U8(vectorItems256), a)
	ADDQ(U8(vectorItems256), b)
	VMOVDQA(padding, previous)

	Comment("The same bitonic merge as for AVX-512.")
	merge, merged := placeLabel(newLabel("merge")), newLabel("merged")
	VPERMD(next, reversal, next)
	low := sortBitonic256(apply256(VPMINUD, next, held))
	rotated, seconds := apply256(VPERMD, low, rotation), GP64()
	repeats := apply256(VPCMPEQD, low, apply256(VPBLENDD, U8(1), previous, rotated))
	VMOVMSKPS(apply256(VPANDN, repeats, low), seconds.As32())
	VMOVDQU(low, Mem{Base: pool})
	MOVL(seconds.As32(), Mem{Base: pool, Disp: poolMask256})
	ADDQ(popCount(seconds), shared)
	ADDQ(U8(poolStride256), pool)
	SUBQ(U8(vectorItems256), left)
	JLE(merged)

	VMOVDQA(rotated, previous)
	VMOVDQA(sortBitonic256(apply256(VPMAXUD, next, held)), held)
	CMPQ(a, endA)
	CMOVQGT(endA, a)
	CMPQ(b, endB)
	CMOVQGT(endB, b)
	x, y := nextItems(items, a, endA, b, endB)
	at, stop, step := copyOf(b), copyOf(endB), GP64()
	CMPL(x, y)
	CMOVQCS(a, at)
	CMOVQCS(endA, stop)
	SBBQ(step, step)
	ANDL(U8(vectorItems256), step.As32())
	ADDQ(step, a)
	XORL(U8(vectorItems256), step.As32())
	ADDQ(step, b)
	VMOVDQA(load(at, stop), next)
	JMP(merge)

	placeLabel(merged)
	MOVL(U32(0), Mem{Base: pool, Disp: poolMask256}) // distributing reads the mask of the next block too
	pair, batch, offset = copyOf(pairSlot), argument("batch"), copyOf(pool)
	SUBQ(poolSlot, offset)
	MOVL(offset.As32(), fieldPool.of(batch, pair).Offset(4))
	k, n := GP64(), GP64()
	MOVL(fieldTotals.of(batch, pair), k.As32())
	MOVL(fieldTotals.of(batch, pair).Offset(4), n.As32())
	SUBQ(shared, k)
	SUBQ(shared, n)
	ADDQ(k, n)
	MOVQ(n, fieldN.of(batch, pair))
	MOVQ(k, fieldK.of(batch, pair))
	INCQ(pair)
	MOVQ(pair, pairSlot)
	CMPQ(pool, limitSlot)
	JCC(full)
	CMPQ(pair, most)
	JLT(nextPair)
	placeLabel(full)
	finish(pair)
}
