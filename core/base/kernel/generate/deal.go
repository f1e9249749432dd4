package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// The layout of kernel.subsetTable, with offsets in bytes.
const (
	tableBits               = 16
	rangesShift             = 5    // the range for n and k has index n<<rangesShift + k
	rangeBytes              = 8    // of a kernel.subsetRange, which starts with its count
	rangeFirst, rangeReject = 2, 4 // the offsets of its other fields
	subsetsOffset           = (tableBits + 1) << rangesShift * rangeBytes
	countsOffset            = subsetsOffset + 2<<tableBits
	firstsOffset            = countsOffset + 2*64
)

// The addresses of package random's constants, which are too wide to be immediate operands.
var increment, multiplier1, multiplier2, siblingStride Mem

func declareStreamConstants() {
	data := constants("stream", random.Increment, random.Multiplier1, random.Multiplier2, random.SiblingStride)
	increment, multiplier1, multiplier2, siblingStride = data, data.Offset(8), data.Offset(16), data.Offset(24)
}

// draw is random.Stream.Uint64: it advances the stream and returns a random word.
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
	SHLQ(U8(rangesShift), n)
	ADDQ(k, n)
	redraw := placeLabel(newLabel("redraw"))
	highHalf := draw(stream)
	SHRQ(U8(32), highHalf)
	return pickSubset(highHalf, table, wordAt(table, n), redraw)
}

// pickSubset uses 32 random bits to pick a subset from the range at entry, and returns it in the
// same register. It jumps to rejected if the bits must be drawn again.
func pickSubset(bits GPVirtual, table Register, entry Mem, rejected LabelRef) GPVirtual {
	product, field := bits, GP64()
	MOVWLZX(entry, field.As32())
	IMULQ(field, product)
	CMPL(product.As32(), entry.Offset(rangeReject))
	JCS(rejected)
	SHRQ(U8(32), product)
	MOVWLZX(entry.Offset(rangeFirst), field.As32())
	ADDQ(field, product)
	MOVWLZX(Mem{Base: table, Index: product, Scale: 2, Disp: subsetsOffset}, product.As32())
	return product
}

// splitWord repeats splitOnce until at most tableBits items are open.
func splitWord(stream, open, chosen, n, k Register) {
	split := placeLabel(newLabel("split"))
	splitOnce(stream, open, chosen, n, k)
	CMPQ(n, U8(tableBits))
	JGT(split)
}

// splitOnce is one pass through the loop of kernel.DealWord. It updates open, chosen and k, and
// sets n to the number of items that are still open.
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

// dealInto chooses k among the n ones of open, and sets them in chosen. It overwrites open, n and
// k.
//
// If the open bits are the lowest n, this is kernel.DealWord. Otherwise it makes the deal on the
// lowest n bits all the same and deposits the result, so that the draws agree with the portable
// code.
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
	placeLabel(small)
	subset := lookUp(stream, table, n, k)
	PDEPQ(open, subset, subset)
	ORQ(subset, chosen)
}

// lowBits returns a word whose lowest n bits are set.
func lowBits(n Register) GPVirtual {
	mask := GP64()
	MOVQ(I32(-1), mask)
	BZHIQ(n, mask, mask)
	return mask
}

// deposit returns the bits of a string from bit number at, deposited at the ones of mask. It
// advances at past the bits that it used.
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
	ADDQ(popCount(mask), at)
	return low
}

// redrawUneven jumps to redraw if a split of n items has fewer than a quarter in either group. The
// low group has count items. One unsigned comparison, of 4*count-n with 2n, tests both bounds.
func redrawUneven(n, count Register, redraw LabelRef) {
	Comment("An even split has n <= 4*count <= 3n.")
	excess, span := copyOf(count), copyOf(n)
	SHLQ(U8(2), excess)
	SUBQ(n, excess)
	ADDQ(n, span)
	CMPQ(excess, span)
	JHI(redraw)
}

// applySplit updates n and k to the deal that remains after a split whose low group has count
// items. It returns all ones if that group is chosen, and otherwise 0.
func applySplit(n, k, count Register) (take GPVirtual) {
	SUBQ(count, n)
	take = copyOf(k)
	SUBQ(count, take)
	CMOVQCC(take, k)
	CMOVQCS(count, n)
	SBBQ(take, take)
	NOTQ(take)
	return take
}

// dealLong is kernel.Deal for n > 64, with the recursion turned into two loops. The first pushes
// splits on a stack in the scratch, each followed by its length in words and its take mask. The
// second pops them, and deposits into each the deal of the items that it left open.
func dealLong(stream, n, k Register, table, scratch Mem) {
	const lengthSlot, takeSlot = -16, -8 // in bytes from the top of the stack
	top := copyOf(scratch)
	split := placeLabel(newLabel("split"))
	last, count := copyOf(n), zero()
	DECQ(last)
	SHRQ(U8(6), last)
	forRange(last, func(w Register) {
		low := draw(stream)
		MOVQ(low, wordAt(top, w))
		ADDQ(popCount(low), count)
	})
	low, spare := draw(stream), copyOf(n)
	NEGQ(spare)
	SHLXQ(spare, low, low)
	SHRXQ(spare, low, low)
	MOVQ(low, wordAt(top, last))
	ADDQ(popCount(low), count)

	redrawUneven(n, count, split)

	LEAQ(wordAt(top, last).Offset(8-lengthSlot), top) // past the last word and the two slots
	INCQ(last)
	MOVQ(last, Mem{Base: top, Disp: lengthSlot})
	take := applySplit(n, k, count)
	MOVQ(take, Mem{Base: top, Disp: takeSlot})
	CMPQ(n, U8(64))
	JGT(split)

	chosen := zero()
	dealInto(stream, copyOf(table), lowBits(n), chosen, n, k)
	MOVQ(chosen, Mem{Base: top})

	merge := placeLabel(newLabel("merge"))
	length, level, at := copyOf(Mem{Base: top, Disp: lengthSlot}), GP64(), zero()
	MOVQ(Mem{Base: top, Disp: takeSlot}, take)
	NEGQ(length) // it now indexes the split's words from their end, and counts up to 0
	LEAQ(wordAt(top, length).Offset(lengthSlot), level)
	word := placeLabel(newLabel("word"))
	slot := wordAt(top, length).Offset(lengthSlot)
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
