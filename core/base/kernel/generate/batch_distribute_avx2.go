package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The last stage for lists with AVX2. batch_merge_avx2.go describes the pool.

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
