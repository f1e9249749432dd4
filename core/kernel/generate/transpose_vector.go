package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// pick returns the bytes of two vectors that from names for each word and byte.
func pick(low, high Register, from func(word, b int) int, mask ...Op) VecVirtual {
	picked := load(byteTable(func(i int) int { return from(i/8, i%8) }))
	if len(mask) == 0 {
		VPERMI2B(high, low, picked)
	} else {
		VPERMI2B_Z(high, low, mask[0], picked)
	}
	return picked
}

// squares takes 16 lines. It puts an 8 x 8 square of their bits in each word, and
// transposes those with one affine transform. corner says which eight lines, and which byte of them.
func squares(low, high Register, corner func(word int) (eight, b int)) VecVirtual {
	gathered := pick(low, high, func(word, line int) int {
		eight, b := corner(word)
		return 64*eight + 8*(7-line) + b
	})
	return apply(VGF2P8AFFINEQB, U8(0), gathered, load(repeated(0x8040201008040201)))
}

// forEightLines emits move for each eight lines of a side whose lines are that many words apart.
func forEightLines(side string, width, eights int, move func(eight int, words Mem)) {
	start, count, done := argument(side), argument(side+"Lines"), newLabel("moved")
	for eight := range eights {
		move(eight, Mem{Base: start, Disp: 64 * width * eight})
		CMPQ(count, U8(8*eight+8))
		JEQ(done)
	}
	place(done)
}

// whenWidth emits body for a side of that width, and then jumps on.
func whenWidth(side string, width int, next LabelRef, body func()) {
	other := newLabel("wider")
	CMPQ(argument(side+"Width"), U8(width))
	JNE(other)
	body()
	JMP(next)
	place(other)
}

// gatherIntoY0 is gather in fixed registers. It has no encoding for those that only AVX-512 has.
func gatherIntoY0(words [4]Mem) {
	VMOVQ(words[0], X0)
	VPBROADCASTQ(words[1], Y1)
	VPBLENDD(U8(0x0c), Y1, Y0, Y0)
	VPBROADCASTQ(words[2], Y1)
	VPBROADCASTQ(words[3], Y2)
	VPBLENDD(U8(0xc0), Y2, Y1, Y1)
	VPBLENDD(U8(0xf0), Y1, Y0, Y0)
}

func emptyLines(eights int) []VecVirtual {
	v := make([]VecVirtual, eights)
	for i := range v {
		v[i] = zeroVector()
	}
	return v
}

// transposeSmallAVX512 is for at most 32 lines of one word on both sides.
func transposeSmallAVX512() {
	function("transposeSmallAVX512", "func(target *uint64, targetLines int, source *uint64, sourceLines int)")
	v, lowHalves := emptyLines(4), maskOf(0x0f0f0f0f0f0f0f0f)
	forEightLines("source", 1, 4, func(eight int, words Mem) { VMOVDQU64(words, v[eight]) })
	corner := func(word int) (eight, b int) { return word / 4, word % 4 }
	low, high := squares(v[0], v[1], corner), squares(v[2], v[3], corner)
	forEightLines("target", 1, 4, func(eight int, words Mem) {
		VMOVDQU64(pick(low, high, func(line, b int) int { return 32*b + 8*eight + line }, lowHalves), words)
	})
	finish()
}

// transposeAVX512 transposes each 8 x 8 square of bits, and moves it to its mirrored
// place. Lines of one or two words come and go as whole vectors.
func transposeAVX512() {
	function("transposeAVX512", transposeSignature)
	block, v, loaded, done := AllocLocal(512), emptyLines(8), newLabel("loaded"), newLabel("done")
	whenWidth("source", 1, loaded, func() {
		forEightLines("source", 1, 8, func(eight int, words Mem) { VMOVDQU64(words, v[eight]) })
	})
	Comment("A second vector starts a word early, so that it ends with the last line.")
	whenWidth("source", 2, loaded, func() {
		forEightLines("source", 2, 8, func(eight int, words Mem) {
			VMOVDQU64(wordTable(func(line uint64) uint64 { return 2*line + line/4 }), v[eight])
			VPERMI2Q(words.Offset(56), load(words), v[eight])
		})
	})
	forFours("source", func(four int, words [4]Mem) {
		gatherIntoY0(words)
		if four%2 == 0 {
			VMOVDQA(Y0, Y3)
		} else {
			VINSERTI64X4(U8(1), Y0, Z3, v[four/2])
		}
	})
	place(loaded)

	// Each of three steps trades a binary digit of the source's eight for one of the target's.
	var first, second [8]VecVirtual
	for i := range first {
		first[i] = squares(v[i&^1], v[i|1], func(word int) (eight, b int) { return word >> 1 & 1, word&4 | word&1<<1 | i&1 })
	}
	for i := range second {
		second[i] = apply([]func(...Op){VPUNPCKLQDQ, VPUNPCKHQDQ}[i>>1&1], first[i|2], first[i&^2])
	}
	lines := func(eight int) VecVirtual {
		return pick(second[eight&3], second[eight|4], func(line, b int) int { return b&4<<4 | eight&4<<3 | b&1<<4 | b&2<<2 | line })
	}
	whenWidth("target", 1, done, func() {
		forEightLines("target", 1, 8, func(eight int, words Mem) { VMOVDQU64(lines(eight), words) })
	})
	whenWidth("target", 2, done, func() {
		even, odd, woven := maskOf(0x55), maskOf(0xaa), load(wordTable(func(word uint64) uint64 { return word/2 + word%2*4 }))
		forEightLines("target", 2, 8, func(eight int, words Mem) {
			both := apply(VPERMQ, lines(eight), woven)
			VMOVDQU64(both, even, words)
			VMOVDQU64(both, odd, words.Offset(56))
		})
	})
	for eight := range 8 {
		VMOVDQU64(lines(eight), block.Offset(64*eight))
	}
	scatter(block)
	place(done)
	finish()
}
