package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const transposeSignature = "func(target *uint64, targetWidth, targetLines int, source *uint64, sourceWidth, sourceLines int)"

// forFours emits move for each four lines of the "source" or "target", up to
// the count that the caller gave.
func forFours(side string, move func(four int, words [4]Mem)) {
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
	place(done)
}

// gather loads four words into Y0.
func gather(words [4]Mem) {
	VMOVQ(words[0], X0)
	VPBROADCASTQ(words[1], Y1)
	VPBLENDD(U8(0x0c), Y1, Y0, Y0)
	VPBROADCASTQ(words[2], Y1)
	VPBROADCASTQ(words[3], Y2)
	VPBLENDD(U8(0xc0), Y2, Y1, Y1)
	VPBLENDD(U8(0xf0), Y1, Y0, Y0)
}

// scatter copies the transposed block from the stack to the target.
func scatter(block Mem) {
	forFours("target", func(four int, words [4]Mem) {
		for i, word := range words {
			MOVQ(copyOf(block.Offset(32*four+8*i)), word)
		}
	})
}

// transposeAVX2 swaps off-diagonal squares, as the portable version does.
func transposeAVX2() {
	masks := map[int]uint64{
		32: 0x00000000ffffffff, 16: 0x0000ffff0000ffff, 8: 0x00ff00ff00ff00ff,
		4: 0x0f0f0f0f0f0f0f0f, 2: 0x3333333333333333, 1: 0x5555555555555555,
	}
	data := map[int]Mem{}
	for size := 1; size <= 32; size *= 2 {
		data[size] = constants(fmt.Sprint("square", size), masks[size], masks[size], masks[size], masks[size])
	}
	swap := func(upper, lower Register, size int) {
		VPSRLQ(U8(size), upper, Y8)
		VPXOR(lower, Y8, Y8)
		VPAND(data[size], Y8, Y8)
		VPXOR(Y8, lower, lower)
		VPSLLQ(U8(size), Y8, Y8)
		VPXOR(Y8, upper, upper)
	}
	function("transposeAVX2", transposeSignature)
	block := AllocLocal(512)
	VPXOR(Y0, Y0, Y0)
	for four := 2; four < 16; four++ {
		VMOVDQU(Y0, block.Offset(32*four))
	}
	forFours("source", func(four int, words [4]Mem) {
		gather(words)
		VMOVDQU(Y0, block.Offset(32*four))
	})
	v := []Register{Y0, Y1, Y2, Y3}
	swapFour := func(first, step, size int, more func()) {
		for i, r := range v {
			VMOVDQU(block.Offset(32*(first+i*step)), r)
		}
		swap(v[0], v[2], size)
		swap(v[1], v[3], size)
		swap(v[0], v[1], size/2)
		swap(v[2], v[3], size/2)
		more()
		for i, r := range v {
			VMOVDQU(r, block.Offset(32*(first+i*step)))
		}
	}
	for first := range 4 {
		swapFour(first, 4, 32, func() {})
	}
	for first := 0; first < 16; first += 4 {
		swapFour(first, 1, 8, func() {
			Comment("Lines 2 and 1 apart share a vector: part them, swap, and rejoin.")
			for i := 0; i < 4; i += 2 {
				VPERM2I128(U8(0x20), v[i+1], v[i], Y4)
				VPERM2I128(U8(0x31), v[i+1], v[i], Y5)
				swap(Y4, Y5, 2)
				VPUNPCKLQDQ(Y5, Y4, Y6)
				VPUNPCKHQDQ(Y5, Y4, Y7)
				swap(Y6, Y7, 1)
				VPUNPCKLQDQ(Y7, Y6, Y4)
				VPUNPCKHQDQ(Y7, Y6, Y5)
				VPERM2I128(U8(0x20), Y5, Y4, v[i])
				VPERM2I128(U8(0x31), Y5, Y4, v[i+1])
			}
		})
	}
	scatter(block)
	finish()
}
