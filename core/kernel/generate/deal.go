package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/random"
)

// The layout of kernel.subsetTable.
const (
	tableBits     = 16
	subsetsOffset = (tableBits + 1) * 32 * 8
	countsOffset  = subsetsOffset + 2<<tableBits
	firstsOffset  = countsOffset + 2*64
)

var increment, multiplier1, multiplier2, siblingStride Mem

func declareStreamConstants() {
	data := constants("stream", random.Increment, random.Multiplier1, random.Multiplier2, random.SiblingStride)
	increment, multiplier1, multiplier2, siblingStride = data, data.Offset(8), data.Offset(16), data.Offset(24)
}

// draw is Stream.Uint64.
func draw(stream Register) GPVirtual {
	ADDQ(increment, stream)
	z := copyOf(stream)
	for _, step := range []struct {
		shift      U8
		multiplier *Mem
	}{{30, &multiplier1}, {27, &multiplier2}, {31, nil}} {
		shifted := copyOf(z)
		SHRQ(step.shift, shifted)
		XORQ(shifted, z)
		if step.multiplier != nil {
			IMULQ(*step.multiplier, z)
		}
	}
	return z
}

// lookUp is kernel.lookUp. It overwrites n.
func lookUp(stream, table, n, k Register) GPVirtual {
	SHLQ(U8(5), n)
	ADDQ(k, n)
	redraw := place(newLabel("redraw"))
	highHalf := draw(stream)
	SHRQ(U8(32), highHalf)
	return pickSubset(highHalf, table, wordAt(table, n), redraw)
}

// pickSubset overwrites 32 random bits with a subset from that entry of the table, unless it rejects them.
func pickSubset(bits GPVirtual, table Register, entry Mem, rejected LabelRef) GPVirtual {
	product, field := bits, GP64()
	MOVWLZX(entry, field.As32())
	IMULQ(field, product)
	CMPL(product.As32(), entry.Offset(4))
	JCS(rejected)
	SHRQ(U8(32), product)
	MOVWLZX(entry.Offset(2), field.As32())
	ADDQ(field, product)
	MOVWLZX(Mem{Base: table, Index: product, Scale: 2, Disp: subsetsOffset}, product.As32())
	return product
}

// splitWord narrows the n open bits down to at most tableBits, adding to chosen.
func splitWord(stream, open, chosen, n, k Register) {
	split := place(newLabel("split"))
	splitOnce(stream, open, chosen, n, k)
	CMPQ(n, U8(tableBits))
	JGT(split)
}

func splitOnce(stream, open, chosen, n, k Register) {
	low := draw(stream)
	ANDQ(open, low)
	POPCNTQ(low, n)
	XORQ(low, open)
	more, left := copyOf(chosen), copyOf(k)
	ORQ(low, more)
	SUBQ(n, left)
	CMOVQCC(more, chosen)
	CMOVQCC(left, k)
	CMOVQCS(low, open)
	POPCNTQ(open, n)
}

// dealInto adds to chosen a deal of k among the n bits of open, and overwrites
// open, n and k. With the lowest n bits open it is kernel.DealWord; otherwise
// the deal is made on those and deposited, so the draws are the same.
func dealInto(stream, table, open, chosen, n, k Register) {
	small := newLabel("small")
	CMPQ(n, U8(tableBits))
	JLE(small)
	compact, taken := GP64(), zero()
	PEXTQ(open, open, compact)
	splitWord(stream, compact, taken, n, k)
	PDEPQ(open, taken, taken)
	ORQ(taken, chosen)
	PDEPQ(open, compact, open)
	place(small)
	subset := lookUp(stream, table, n, k)
	PDEPQ(open, subset, subset)
	ORQ(subset, chosen)
}

func lowBits(n Register) GPVirtual {
	mask := GP64()
	MOVQ(I32(-1), mask)
	BZHIQ(n, mask, mask)
	return mask
}

// deposit returns the next bits of a string, spread over mask, and moves at on.
func deposit(words, at, mask Register) GPVirtual {
	index, low := copyOf(at), GP64()
	SHRQ(U8(6), index)
	SHRXQ(at, wordAt(words, index), low)
	MOVQ(wordAt(words, index).Offset(8), index)
	ADDQ(index, index)
	shift := copyOf(at)
	NOTQ(shift)
	SHLXQ(shift, index, index)
	ORQ(index, low)
	PDEPQ(mask, low, low)
	ADDQ(ones(mask), at)
	return low
}

func redrawUneven(n, count Register, redraw LabelRef) {
	Comment("An even split has n <= 4*count <= 3n.")
	excess, span := copyOf(count), copyOf(n)
	SHLQ(U8(2), excess)
	SUBQ(n, excess)
	ADDQ(n, span)
	CMPQ(excess, span)
	JHI(redraw)
}

// narrow sets n and k to what a split with count low items leaves open. It returns
// all ones if those items are taken.
func narrow(n, k, count Register) (take GPVirtual) {
	SUBQ(count, n)
	take = copyOf(k)
	SUBQ(count, take)
	CMOVQCC(take, k)
	CMOVQCS(count, n)
	SBBQ(take, take)
	NOTQ(take)
	return take
}

// dealString is kernel.Deal for n > 64, with its recursion unrolled. Each split
// is followed in scratch by its length and its take mask.
func dealString(stream, n, k Register, table, scratch Mem) {
	top := copyOf(scratch)
	split := place(newLabel("split"))
	last, count := copyOf(n), zero()
	DECQ(last)
	SHRQ(U8(6), last)
	forWords(last, func(w Register) {
		low := draw(stream)
		MOVQ(low, wordAt(top, w))
		ADDQ(ones(low), count)
	})
	low, spare := draw(stream), copyOf(n)
	NEGQ(spare)
	SHLXQ(spare, low, low)
	SHRXQ(spare, low, low)
	MOVQ(low, wordAt(top, last))
	ADDQ(ones(low), count)

	redrawUneven(n, count, split)

	LEAQ(wordAt(top, last).Offset(24), top)
	INCQ(last)
	MOVQ(last, Mem{Base: top, Disp: -16})
	take := narrow(n, k, count)
	MOVQ(take, Mem{Base: top, Disp: -8})
	CMPQ(n, U8(64))
	JGT(split)

	chosen := zero()
	dealInto(stream, copyOf(table), lowBits(n), chosen, n, k)
	MOVQ(chosen, Mem{Base: top})

	merge := place(newLabel("merge"))
	length, level, at := copyOf(Mem{Base: top, Disp: -16}), GP64(), zero()
	MOVQ(Mem{Base: top, Disp: -8}, take)
	NEGQ(length)
	LEAQ(wordAt(top, length).Offset(-16), level)
	word := place(newLabel("word"))
	slot := wordAt(top, length).Offset(-16)
	kept := copyOf(slot)
	open := copyOf(kept)
	XORQ(take, open)
	ANDQ(take, kept)
	ORQ(deposit(top, at, open), kept)
	MOVQ(kept, slot)
	INCQ(length)
	JNE(word)
	MOVQ(level, top)
	CMPQ(top, scratch)
	JNE(merge)
}
