package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// positionsBMI2 returns the number of positions, or -1 if the buffer is too short. kernel.Positions
// slices the buffer by the result, and so panics on -1.
func positionsBMI2() {
	function("positionsBMI2", "func(buffer *uint32, capacity int, line *uint64, width int) int")
	buffer, capacity, line, count, first := argument("buffer"), argument("capacity"), argument("line"), zero(), zero()
	full := newLabel("full")
	forRange(argument("width"), func(w Register) {
		word, empty := copyOf(wordAt(line, w)), newLabel("empty")
		TESTQ(word, word)
		JEQ(empty)
		SUBQ(popCount(word), capacity)
		JLT(full)
		forSet(word, func(position Register) {
			ADDQ(first, position)
			MOVL(position.(GPVirtual).As32(), itemAt(buffer, count))
			INCQ(count)
		})
		placeLabel(empty)
		ADDQ(U8(64), first)
	})
	Store(count, ReturnIndex(0))
	RET()
	placeLabel(full)
	Store(immediate(1<<64-1), ReturnIndex(0))
	RET()
}

// spreadBMI2 is kernel.Spread. It clamps each index into the source to last, so that it never reads
// past the end.
func spreadBMI2() {
	function("spreadBMI2", "func(target, mask *uint64, width int, source *uint64, last int)")
	target, mask, source, last, at := argument("target"), argument("mask"), argument("source"), argument("last"), zero()
	sourceWord := func(ahead int) GPVirtual {
		index := GP64()
		LEAQ(Mem{Base: at, Disp: ahead}, index)
		SHRQ(U8(6), index)
		CMPQ(index, last)
		CMOVQGT(last, index)
		return copyOf(wordAt(source, index))
	}
	forRange(argument("width"), func(w Register) {
		next, high, back := sourceWord(0), sourceWord(64), copyOf(at)
		NOTQ(back)
		ADDQ(high, high)
		SHLXQ(back, high, high)
		SHRXQ(at, next, next)
		ORQ(high, next)
		places, kept := copyOf(wordAt(mask, w)), GP64()
		PDEPQ(places, next, next)
		ANDNQ(wordAt(target, w), places, kept)
		ORQ(next, kept)
		MOVQ(kept, wordAt(target, w))
		ADDQ(popCount(places), at)
	})
	RET()
}

func unionOnesAVX2() {
	function("unionOnesAVX2", "func(lines *uint64, width int, chosen *uint32, count, firstWords int) int")
	block, stride, chosen, count := argument("lines"), argument("width"), argument("chosen"), argument("count")
	left, countBytes, none, sum := argument("firstWords"), newByteCounter(), load256(repeated(0)), load256(repeated(0))
	SHLQ(U8(3), stride)
	loop := placeLabel(newLabel("block"))
	low, high := load256(none), load256(none)
	forRange(count, func(n Register) {
		line := GP64()
		MOVL(itemAt(chosen, n), line.As32())
		IMULQ(stride, line)
		VPOR(Mem{Base: block, Index: line, Scale: 1}, low, low)
		VPOR(Mem{Base: block, Index: line, Scale: 1, Disp: 32}, high, high)
	})
	VPADDQ(apply256(VPSADBW, none, apply256(VPADDB, countBytes(low), countBytes(high))), sum, sum)
	ADDQ(U8(64), block)
	SUBQ(U8(8), left)
	JGT(loop)
	finish(sumLanes256(sum))
}

// squaredCountsAVX2 is kernel.SquaredCounts for four words of the lines at a time. Each digit of
// its bit-sliced counters is a vector on the stack.
func squaredCountsAVX2() {
	function("squaredCountsAVX2", "func(lines *uint64, width int, chosen *uint32, count, firstWords, digits int) int")
	block, stride, left, end := argument("lines"), argument("width"), argument("firstWords"), argument("digits")
	const mostDigits = 16 // as in kernel.squaredCounts
	digits, sum := AllocLocal(mostDigits*32), load256(repeated(0))
	SHLQ(U8(3), stride)
	SHLQ(U8(5), end)
	loop := placeLabel(newLabel("block"))
	addChosenLines(digits, end, block, stride)
	addSquares(sum, digits, end)
	ADDQ(U8(32), block)
	SUBQ(U8(4), left)
	JGT(loop)
	finish(sumLanes256(sum))
}

// forDigits repeats body for each digit whose offset, in bytes, is from first up to end.
func forDigits(digits Mem, first uint64, end Register, body func(digit Mem, offset Register)) {
	offset, test := immediate(first), newLabel("test")
	JMP(test)
	loop := placeLabel(newLabel("digit"))
	body(digits.Idx(offset, 1), offset)
	ADDQ(U8(32), offset)
	placeLabel(test)
	CMPQ(offset, end)
	JLT(loop)
}

// addChosenLines sets the counters to 0, and then adds the chosen lines as kernel.AddWords does.
func addChosenLines(digits Mem, end, block, stride Register) {
	const highDigits = 3 * 32 // their offset in bytes; the three lowest digits stay in registers
	chosen, left := argument("chosen"), argument("count")
	lineAt := func(n int) VecVirtual {
		line := GP64()
		MOVL(Mem{Base: chosen, Disp: 4 * n}, line.As32())
		IMULQ(stride, line)
		return load256(Mem{Base: block, Index: line, Scale: 1})
	}
	// addOne is a half adder and addTwo a full adder. Both update digit and return the carry.
	addOne := func(digit, carry Register) (next VecVirtual) {
		next = apply256(VPAND, digit, carry)
		VPXOR(carry, digit, digit)
		return next
	}
	addTwo := func(digit, a, b Register) (next VecVirtual) {
		return apply256(VPOR, apply256(VPAND, a, b), addOne(digit, apply256(VPXOR, a, b)))
	}
	carryOn := func(carry Register) {
		forDigits(digits, highDigits, end, func(slot Mem, _ Register) {
			digit := load256(slot)
			VMOVDQU(addOne(digit, carry), carry)
			VMOVDQU(digit, slot)
		})
	}
	units, twos, fours, lastEight := load256(repeated(0)), load256(repeated(0)), load256(repeated(0)), load256(repeated(0))
	forDigits(digits, highDigits, end, func(slot Mem, _ Register) { VMOVDQU(units, slot) })
	addFour := func(n int) VecVirtual {
		return addTwo(twos, addTwo(units, lineAt(n), lineAt(n+1)), addTwo(units, lineAt(n+2), lineAt(n+3)))
	}
	repeatWhileAtLeast := func(count int, body func()) {
		loop, done := placeLabel(newLabel("lines")), newLabel("done")
		CMPQ(left, U8(count))
		JLT(done)
		body()
		ADDQ(U8(4*count), chosen)
		SUBQ(U8(count), left)
		JMP(loop)
		placeLabel(done)
	}
	repeatWhileAtLeast(8, func() { carryOn(addTwo(fours, addFour(0), addFour(4))) })
	Comment("Fewer than eight more lines can carry into the high digits only once.")
	repeatWhileAtLeast(1, func() { VPOR(addOne(fours, addOne(twos, addOne(units, lineAt(0)))), lastEight, lastEight) })
	carryOn(lastEight)
	for n, digit := range []Register{units, twos, fours} {
		VMOVDQU(digit, digits.Offset(32*n))
	}
}

// addSquares adds the squares of the counts to sum. Digit p contributes its ones times 2^(2p), and
// the ones that it shares with a lower digit q times 2^(p+q+1).
func addSquares(sum Register, digits Mem, end Register) {
	countBytes, none, power := newByteCounter(), load256(repeated(0)), load256(repeated(0))
	addOnes := func(words, shift Register) {
		VPADDQ(apply256(VPSLLVQ, shift, apply256(VPSADBW, none, countBytes(words))), sum, sum)
	}
	forDigits(digits, 0, end, func(slot Mem, offset Register) {
		digit := load256(slot)
		addOnes(digit, apply256(VPADDQ, power, power))
		VPADDQ(repeated(1), power, power)
		shift := load256(power)
		forDigits(digits, 0, offset, func(lower Mem, _ Register) {
			addOnes(apply256(VPAND, lower, digit), shift)
			VPADDQ(repeated(1), shift, shift)
		})
	})
}
