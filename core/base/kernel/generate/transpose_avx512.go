package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// pickBytes returns a vector of bytes from two others. Byte b of each word is byte from(word, b) of
// the 128 in low and high. With a mask, the bytes outside it are 0.
func pickBytes(low, high Register, from func(word, b int) int, mask ...Op) VecVirtual {
	picked := load(byteTable(func(i int) int { return from(i/8, i%8) }))
	if len(mask) == 0 {
		VPERMI2B(high, low, picked)
	} else {
		VPERMI2B_Z(high, low, mask[0], picked)
	}
	return picked
}

// squares takes two groups of eight lines. It gathers an 8 x 8 square of their bits into each word,
// and transposes all those squares with one affine transform. For each word, corner says which of
// the two groups the square comes from, and which byte of its lines.
func squares(low, high Register, corner func(word int) (group, b int)) VecVirtual {
	gathered := pickBytes(low, high, func(word, line int) int {
		group, b := corner(word)
		return 64*group + 8*(7-line) + b
	})
	const unitVectors = 0x8040201008040201 // byte i has only bit i, and so picks out column i
	return apply(VGF2P8AFFINEQB, U8(0), gathered, load(repeated(unitVectors)))
}

// forEightLines emits move for each group of eight lines of the "source" or "target", up to the
// given number of groups or the side's last line. The side's lines must have the given width.
func forEightLines(side string, width, groups int, move func(group int, words Mem)) {
	start, count, done := argument(side), argument(side+"Lines"), newLabel("moved")
	for group := range groups {
		move(group, Mem{Base: start, Disp: 64 * width * group})
		CMPQ(count, U8(8*group+8))
		JEQ(done)
	}
	placeLabel(done)
}

// whenWidth emits body and a jump to next, which run only if the side's lines have the given width.
func whenWidth(side string, width int, next LabelRef, body func()) {
	other := newLabel("wider")
	CMPQ(argument(side+"Width"), U8(width))
	JNE(other)
	body()
	JMP(next)
	placeLabel(other)
}

// gatherIntoY0 is gather in fixed registers. avo might otherwise choose registers that only AVX-512
// has, which VPBLENDD cannot encode.
func gatherIntoY0(words [4]Mem) {
	VMOVQ(words[0], X0)
	VPBROADCASTQ(words[1], Y1)
	VPBLENDD(U8(0x0c), Y1, Y0, Y0)
	VPBROADCASTQ(words[2], Y1)
	VPBROADCASTQ(words[3], Y2)
	VPBLENDD(U8(0xc0), Y2, Y1, Y1)
	VPBLENDD(U8(0xf0), Y1, Y0, Y0)
}

func emptyLines(groups int) []VecVirtual {
	v := make([]VecVirtual, groups)
	for i := range v {
		v[i] = zeroVector()
	}
	return v
}

// transposeSmallAVX512 is for at most 32 lines of one word on both sides.
func transposeSmallAVX512() {
	function("transposeSmallAVX512", "func(target *uint64, targetLines int, source *uint64, sourceLines int)")
	v, lowHalves := emptyLines(4), maskOf(0x0f0f0f0f0f0f0f0f)
	forEightLines("source", 1, 4, func(group int, words Mem) { VMOVDQU64(words, v[group]) })
	corner := func(word int) (group, b int) { return word / 4, word % 4 }
	low, high := squares(v[0], v[1], corner), squares(v[2], v[3], corner)
	forEightLines("target", 1, 4, func(group int, words Mem) {
		VMOVDQU64(pickBytes(low, high, func(line, b int) int { return 32*b + 8*group + line }, lowHalves), words)
	})
	finish()
}

// transposeAVX512 transposes each 8 x 8 square of bits, and moves it to its mirrored position.
// Lines of one or two words are loaded and stored as whole vectors, and wider ones word by word.
func transposeAVX512() {
	function("transposeAVX512", transposeSignature)
	block, v, loaded, done := Mem{Base: alignedLocal(512)}, emptyLines(8), newLabel("loaded"), newLabel("done")
	whenWidth("source", 1, loaded, func() {
		forEightLines("source", 1, 8, func(group int, words Mem) { VMOVDQU64(words, v[group]) })
	})
	Comment("A second vector starts a word early, so that it ends with the last line.")
	whenWidth("source", 2, loaded, func() {
		forEightLines("source", 2, 8, func(group int, words Mem) {
			VMOVDQU64(wordTable(func(line uint64) uint64 { return 2*line + line/4 }), v[group])
			VPERMI2Q(words.Offset(56), load(words), v[group])
		})
	})
	forFourLines("source", func(four int, words [4]Mem) {
		gatherIntoY0(words)
		if four%2 == 0 {
			VMOVDQA(Y0, Y3)
		} else {
			VINSERTI64X4(U8(1), Y0, Z3, v[four/2])
		}
	})
	placeLabel(loaded)

	// A square's position is its group of source lines and its group of target lines, each a number
	// of three bits. At first the source group says which vector holds the square, and at the end
	// the target group must. Each of three shuffles exchanges one bit of the two numbers.
	var first, second [8]VecVirtual
	for i := range first {
		first[i] = squares(v[i&^1], v[i|1], func(word int) (group, b int) { return word >> 1 & 1, word&4 | word&1<<1 | i&1 })
	}
	for i := range second {
		second[i] = apply([]func(...Op){VPUNPCKLQDQ, VPUNPCKHQDQ}[i>>1&1], first[i|2], first[i&^2])
	}
	lines := func(group int) VecVirtual {
		return pickBytes(second[group&3], second[group|4], func(line, b int) int {
			return b&4<<4 | group&4<<3 | b&1<<4 | b&2<<2 | line
		})
	}
	whenWidth("target", 1, done, func() {
		forEightLines("target", 1, 8, func(group int, words Mem) { VMOVDQU64(lines(group), words) })
	})
	whenWidth("target", 2, done, func() {
		even, odd, woven := maskOf(0x55), maskOf(0xaa), load(wordTable(func(word uint64) uint64 { return word/2 + word%2*4 }))
		forEightLines("target", 2, 8, func(group int, words Mem) {
			both := apply(VPERMQ, lines(group), woven)
			VMOVDQU64(both, even, words)
			VMOVDQU64(both, odd, words.Offset(56))
		})
	})
	for group := range 8 {
		VMOVDQU64(lines(group), block.Offset(64*group))
	}
	scatter(block)
	placeLabel(done)
	finish()
}
