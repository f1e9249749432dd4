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

// newVectorLines overwrites width.
func newVectorLines(width Register) vectorLines {
	start, mask := copyOf(width), K()
	DECQ(start)
	ANDQ(I8(-8), start)
	SUBQ(start, width)
	KMOVB(lowBits(width).As32(), mask)
	return vectorLines{local(start), mask}
}

// sum adds up the lanes that combine leaves in its first argument.
func (v vectorLines) sum(a, b Register, combine func(x, y Register)) GPVirtual {
	total, y, w := ZMM(), ZMM(), copyOf(v.tailStart)
	VMOVDQU64_Z(wordAt(a, w), v.tailMask, total)
	VMOVDQU64_Z(wordAt(b, w), v.tailMask, y)
	combine(total, y)
	done := newLabel("summed")
	SUBQ(U8(8), w)
	JLT(done)
	loop, x := place(newLabel("vector")), ZMM()
	VMOVDQU64(wordAt(a, w), x)
	VMOVDQU64(wordAt(b, w), y)
	combine(x, y)
	VPADDQ(x, total, total)
	SUBQ(U8(8), w)
	JGE(loop)
	place(done)
	VEXTRACTI64X4(U8(1), total, y.AsY())
	VPADDQ(y.AsY(), total.AsY(), total.AsY())
	VEXTRACTI64X2(U8(1), total.AsY(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	VPSHUFD(U8(0x4e), total.AsX(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	result := GP64()
	VMOVQ(total.AsX(), result)
	return result
}

func overlapsAVX512() {
	function("overlapsAVX512", "func(shared *uint32, count int, line *uint64, width int, others *uint64)")
	shared, line, width, other := argument("shared"), argument("line"), argument("width"), argument("others")
	lines := newVectorLines(copyOf(width))
	forWords(argument("count"), func(i Register) {
		count := lines.sum(line, other, func(x, y Register) {
			VPANDQ(y, x, x)
			VPOPCNTQ(x, x)
		})
		MOVL(count.As32(), Mem{Base: shared, Index: i, Scale: 4})
		LEAQ(wordAt(other, width), other)
	})
	VZEROUPPER()
	RET()
}
