package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const transposeSignature = "func(target *uint64, targetWidth, targetLines int, source *uint64, sourceWidth, " +
	"sourceLines int)"

// forFourLines emits move for each four lines of a side, which is "source" or "target", until that
// side's number of lines is reached. It gives move the address of one word in each of the four.
func forFourLines(side string, move func(four int, words [4]Mem)) {
	line, stride, count := argument(side), argument(side+"Width"), argument(side+"Lines")
	SHLQ(U8(3), stride)
	triple, done := GP64(), newLabel("moved")
	LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, triple)
	for four := range 16 {
		move(four, [4]Mem{
			{Base: line}, {Base: line, Index: stride, Scale: 1},
			{Base: line, Index: stride, Scale: 2}, {Base: line, Index: triple, Scale: 1},
		})
		LEAQ(Mem{Base: line, Index: stride, Scale: 4}, line)
		if four%2 == 1 {
			CMPQ(count, U8(4*four+4))
			JEQ(done)
		}
	}
	placeLabel(done)
}

// gather loads four words into a vector.
func gather(words [4]Mem) VecVirtual {
	low := apply256(VPBLENDD, U8(0x0c), apply256(VPBROADCASTQ, words[1]), apply256(VPBROADCASTQ, words[0]))
	high := apply256(VPBLENDD, U8(0xc0), apply256(VPBROADCASTQ, words[3]), apply256(VPBROADCASTQ, words[2]))
	return apply256(VPBLENDD, U8(0xf0), high, low)
}

// scatter copies the transposed block from the stack to the target.
func scatter(block Mem) {
	forFourLines("target", func(four int, words [4]Mem) {
		for i, word := range words {
			MOVQ(copyOf(block.Offset(32*four+8*i)), word)
		}
	})
}

// transposeAVX2 treats the block as 8 x 8 squares of 8 x 8 bits. It first transposes each square in
// place, for each half of the source's lines. Moving the squares to their mirrored positions then
// takes only shuffles of whole bytes.
func transposeAVX2() {
	function("transposeAVX2", transposeSignature)
	block, halfOnly, squared := Mem{Base: alignedLocal(256)}, newLabel("halfOnly"), newLabel("squared")
	for line, v := range transposeSquares(0) {
		VMOVDQU(v, block.Offset(32*line))
	}
	var second [8]VecVirtual
	for line := range second {
		second[line] = YMM()
	}
	CMPQ(argument("sourceLines"), U8(32))
	JLE(halfOnly)
	for line, v := range transposeSquares(1) {
		VMOVDQU(v, second[line])
	}
	JMP(squared)
	placeLabel(halfOnly)
	for _, v := range second {
		VMOVDQU(repeated(0), v)
	}
	placeLabel(squared)
	groups, offset := groupsOf("target", 0, 8), zero()
	for line, v := range second {
		first := load256(block.Offset(32 * line))
		low, high := apply256(VPUNPCKLWD, v, first), apply256(VPUNPCKHWD, v, first)
		even, odd := apply256(VPERM2I128, U8(0x20), high, low), apply256(VPERM2I128, U8(0x31), high, low)
		both := [2]VecVirtual{apply256(VPUNPCKLWD, odd, even), apply256(VPUNPCKHWD, odd, even)}
		// Write group 0 last. Groups that the target lacks have its address, and must be overwritten.
		for two := 3; two >= 0; two-- {
			words := both[two%2].AsX()
			if two >= 2 {
				words = XMM()
				VEXTRACTI128(U8(1), both[two%2], words)
			}
			VMOVHPS(words, Mem{Base: groups.starts[2*two+1], Index: offset, Scale: 1})
			VMOVQ(words, Mem{Base: groups.starts[2*two], Index: offset, Scale: 1})
		}
		ADDQ(groups.stride, offset)
	}
	finish()
}

// lineGroups locates some groups of eight lines. It holds the address of each group, the bytes from
// one line to the next, and the side's number of lines.
type lineGroups struct {
	starts        []Register
	stride, lines Register
}

// groupsOf locates count groups of the "source" or "target", starting with group number first. A
// group that lies past the last line gets the address of group 0, so that it is safe to access.
func groupsOf(side string, first, count int) lineGroups {
	base, g := argument(side), lineGroups{stride: argument(side + "Width"), lines: argument(side + "Lines")}
	SHLQ(U8(3), g.stride)
	for group := first; group < first+count; group++ {
		start := base
		if group > 0 {
			start = GP64()
			IMUL3Q(U8(8*group), g.stride, start)
			ADDQ(base, start)
			CMPQ(g.lines, U8(8*group))
			CMOVQLE(base, start)
		}
		g.starts = append(g.starts, start)
	}
	return g
}

// transposeSquares transposes the 8 x 8 squares in one half of the source, which has four groups of
// lines. Vector i gets line i of each group, so that bits are swapped between whole vectors, as the
// portable version swaps them between words. In the result, the bytes of neighbouring groups are
// interleaved, and a group that the source lacks is all zeros.
func transposeSquares(half int) (v [8]VecVirtual) {
	groups, offset := groupsOf("source", 4*half, 4), zero()
	for line := range v {
		var words [4]Mem
		for n, start := range groups.starts {
			words[n] = Mem{Base: start, Index: offset, Scale: 1}
		}
		v[line] = gather(words)
		ADDQ(groups.stride, offset)
	}
	for step, mask := range []uint64{0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f} {
		size, kept := 1<<step, load256(repeated(mask))
		for upper := range v {
			if lower := upper | size; lower != upper {
				differ := apply256(VPAND, kept, apply256(VPXOR, v[lower], apply256(VPSRLQ, U8(size), v[upper])))
				VPXOR(differ, v[lower], v[lower])
				VPXOR(apply256(VPSLLQ, U8(size), differ), v[upper], v[upper])
			}
		}
	}
	lastLines := load256(byteTable(func(i int) int { return 32*half + 8*(i/16*2+i%2) + 8 }))
	lacking := apply256(VPCMPGTB, apply256(VPBROADCASTB, broadcast256(groups.lines).AsX()), lastLines)
	order := apply256(VPOR, byteTable(func(i int) int { return i%2*8 + i%16/2 }), lacking)
	for _, lines := range v {
		VPSHUFB(order, lines, lines)
	}
	return v
}
