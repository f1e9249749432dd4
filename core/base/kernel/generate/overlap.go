package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// vectorLines reads lines eight words at a time, and the last 1 to 8 under a mask.
type vectorLines struct {
	tailStart Mem
	tailMask  Register
}

// newVectorLines prepares for lines of the given width. It overwrites that register.
func newVectorLines(width Register) vectorLines {
	start, mask := copyOf(width), K()
	DECQ(start)
	ANDQ(I8(-8), start)
	SUBQ(start, width)
	KMOVB(lowBits(width).As32(), mask)
	return vectorLines{spill(start), mask}
}

// tail loads the last words of a line, and zeros in the other lanes.
func (v vectorLines) tail(line, start Register) VecVirtual {
	words := ZMM()
	VMOVDQU64_Z(wordAt(line, start), v.tailMask, words)
	return words
}

// sum calls combine on each vector of line a and the matching vector of line b, and returns the sum
// of all the words that it leaves in its first argument.
func (v vectorLines) sum(a, b Register, combine func(x, y Register)) GPVirtual {
	w := copyOf(v.tailStart)
	total, y := v.tail(a, w), v.tail(b, w)
	combine(total, y)
	done := newLabel("summed")
	SUBQ(U8(8), w)
	JLT(done)
	loop, x := placeLabel(newLabel("vector")), ZMM()
	VMOVDQU64(wordAt(a, w), x)
	VMOVDQU64(wordAt(b, w), y)
	combine(x, y)
	VPADDQ(x, total, total)
	SUBQ(U8(8), w)
	JGE(loop)
	placeLabel(done)
	return sumLanes(total)
}

func overlapsAVX512() {
	function("overlapsAVX512", "func(shared *uint32, count int, line *uint64, width int, others *uint64)")
	shared, line, width, other := argument("shared"), argument("line"), argument("width"), argument("others")
	lines := newVectorLines(copyOf(width))
	forRange(argument("count"), func(i Register) {
		count := lines.sum(line, other, func(x, y Register) {
			VPANDQ(y, x, x)
			VPOPCNTQ(x, x)
		})
		MOVL(count.As32(), Mem{Base: shared, Index: i, Scale: 4})
		LEAQ(wordAt(other, width), other)
	})
	finish()
}

func overlapsBMI2() {
	function("overlapsBMI2", "func(shared *uint32, count int, line *uint64, width int, others *uint64)")
	shared, line, width, other := argument("shared"), argument("line"), argument("width"), argument("others")
	count := argument("count")
	const widestUnrolled = 8
	byWidthUpTo(widestUnrolled, width, func(words int) {
		forRange(count, func(i Register) {
			sum := zero()
			forWordsOfBoth(line, other, width, words, func(a, b Mem) {
				both := copyOf(a)
				ANDQ(b, both)
				POPCNTQ(both, both)
				ADDQ(both, sum)
			})
			MOVL(sum.As32(), Mem{Base: shared, Index: i, Scale: 4})
			LEAQ(wordAt(other, width), other)
		})
		RET()
	})
}
