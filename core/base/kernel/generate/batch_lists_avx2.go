package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These are the stages of batch_lists.go for AVX2, eight items at a time. As in vectorLists, the pool keeps both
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

// packingTable has, for each set of lanes, the numbers of those lanes in successive bytes.
func packingTable() Mem {
	orders := make([]uint64, 1<<vectorItems256)
	for set := range orders {
		for lane := vectorItems256 - 1; lane >= 0; lane-- {
			if set>>lane&1 == 1 {
				orders[set] = orders[set]<<8 | uint64(lane)
			}
		}
	}
	return constants("packing", orders...)
}

// lineWriter writes a line in whole vectors. A vector must not pass the end of the line, since another thread may
// be trading the next one, and many CPUs are slow to store part of a vector. So the last few items go to a buffer
// first. Positions are counted back from the end of the line or the buffer, and so are negative.
type lineWriter struct {
	end, bufferEnd Mem       // their addresses
	at             GPVirtual // where the next item goes
	buffered       GPVirtual // where the items in the buffer start
}

func newLineWriter() *lineWriter {
	address := alignedLocal(2 * 4 * vectorItems256)
	ADDQ(U8(4*vectorItems256), address)
	return &lineWriter{end: AllocLocal(8), bufferEnd: spill(address), at: GP64(), buffered: GP64()}
}

func (w *lineWriter) start(items Register, end, total Mem) {
	address := copyOf(end)
	LEAQ(itemAt(items, address), address)
	MOVQ(address, w.end)
	MOVL(total, w.at.As32())
	NEGQ(w.at)
	MOVQ(w.at, w.buffered)
}

// write appends a set of the vector's lanes. It overwrites the set.
func (w *lineWriter) write(vector, packing, set Register) {
	order, base := YMM(), copyOf(w.end)
	VPMOVZXBD(wordAt(packing, set), order)
	POPCNTQ(set, set)
	CMPQ(w.at, I8(-vectorItems256))
	CMOVQGT(w.bufferEnd, base)
	VMOVDQU(apply256(VPERMD, vector, order), itemAt(base, w.at))
	LEAQ(Mem{Base: w.at, Index: set, Scale: 1}, w.at)
	CMOVQLE(w.at, w.buffered)
}

// flush copies the up to seven buffered items to the line, in pieces of four, two and one. To avoid branches, a
// piece that is not needed is copied onto itself.
func (w *lineWriter) flush() {
	count, buffer, two := copyOf(w.buffered), copyOf(w.bufferEnd), GP64()
	NEGQ(count)
	MOVQ(count, two)
	ANDQ(U8(3), two)
	NEGQ(two)
	pieces := []struct {
		items int
		at    func(base Register) Mem
		move  func(from, to Op)
	}{
		{4, func(base Register) Mem { return itemAt(base, w.buffered) }, VMOVDQU},
		{2, func(base Register) Mem { return itemAt(base, two) }, VMOVQ},
		{1, func(base Register) Mem { return Mem{Base: base, Disp: -4} }, VMOVD},
	}
	held := []VecVirtual{XMM(), XMM(), XMM()}
	for n, piece := range pieces {
		piece.move(piece.at(buffer), held[n])
	}
	for n, piece := range pieces {
		base := copyOf(buffer)
		TESTQ(U32(piece.items), count)
		CMOVQNE(w.end, base)
		piece.move(held[n], piece.at(base))
	}
}

// distributeTiny takes the items of a pair one by one, which is faster for very few. It jumps to general if they are
// more, or if any is shared.
func distributeTiny(batch, pair, items Register, block Mem, general LabelRef) {
	const fewItems = 6
	a, b, left := GP64(), GP64(), GP64()
	MOVL(fieldTotals.of(batch, pair), a.As32())
	MOVL(fieldTotals.of(batch, pair).Offset(4), b.As32())
	LEAQ(Mem{Base: a, Index: b, Scale: 1}, left)
	CMPQ(left, U8(fewItems))
	JGT(general)
	CMPL(block.Offset(poolMask256), U8(0))
	JNE(general)
	NEGQ(a)
	ADDQ(fieldEndA.of(batch, pair), a)
	NEGQ(b)
	ADDQ(fieldEndB.of(batch, pair), b)
	deal, from := copyOf(fieldWord.of(batch, pair)), GP64()
	LEAQ(block, from)
	loop, item, target := placeLabel(newLabel("item")), GP32(), copyOf(b)
	MOVL(Mem{Base: from}, item)
	ADDQ(U8(4), from)
	SHRQ(U8(1), deal)
	CMOVQCS(a, target)
	MOVL(item, itemAt(items, target))
	LEAQ(Mem{Base: target, Disp: 1}, target)
	CMOVQCS(target, a)
	CMOVQCC(target, b)
	DECQ(left)
	JNE(loop)
}

// distributeBatchAVX2 is distributeBatch for AVX2.
func distributeBatchAVX2() {
	function("distributeBatchAVX2", distributeSignature)
	writers, poolEnd, packing := [2]*lineWriter{newLineWriter(), newLineWriter()}, AllocLocal(8), GP64()
	LEAQ(packingTable(), packing)
	forSet(argument("set"), func(pair Register) {
		batch, items, pool, offset := argument("batch"), argument("items"), argument("pool"), GP64()
		general, next := newLabel("general"), newLabel("next")
		MOVL(fieldPool.of(batch, pair), offset.As32())
		distributeTiny(batch, pair, items, Mem{Base: pool, Index: offset, Scale: 1}, general)
		JMP(next)

		placeLabel(general)
		for n, end := range []field{fieldEndA, fieldEndB} {
			writers[n].start(items, end.of(batch, pair), fieldTotals.of(batch, pair).Offset(4*n))
		}
		MOVL(fieldPool.of(batch, pair).Offset(4), offset.As32())
		ADDQ(pool, offset)
		MOVQ(offset, poolEnd)
		MOVL(fieldPool.of(batch, pair), offset.As32())
		ADDQ(offset, pool)
		deal, dealt := dealOf(batch, pair), zero()

		block := placeLabel(newLabel("block"))
		merged, firsts, open := load256(Mem{Base: pool}), GP64(), GP64()
		Comment("The first copy of a shared item goes to a, and the second to b.")
		MOVL(Mem{Base: pool, Disp: poolStride256 + poolMask256}, firsts.As32())
		SHLL(U8(vectorItems256), firsts.As32())
		ORL(Mem{Base: pool, Disp: poolMask256}, firsts.As32())
		SHRL(U8(1), firsts.As32())
		MOVBLZX(firsts.As8(), firsts.As32())
		VMOVMSKPS(merged, open.As32())
		ORL(Mem{Base: pool, Disp: poolMask256}, open.As32())
		ORL(firsts.As32(), open.As32())
		XORL(U32(0xff), open.As32())
		toA := deposit(deal, dealt, open)
		XORL(toA.As32(), open.As32())
		ORL(firsts.As32(), toA.As32())
		ORL(Mem{Base: pool, Disp: poolMask256}, open.As32())
		writers[0].write(merged, packing, toA)
		writers[1].write(merged, packing, open)
		ADDQ(U8(poolStride256), pool)
		CMPQ(pool, poolEnd)
		JCS(block)
		writers[0].flush()
		writers[1].flush()
		placeLabel(next)
	})
	finish()
}
