package kernel

// LineGroup is how many lines the transpose moves at once. A packed matrix must be padded with
// empty lines to a multiple of it.
const LineGroup = 8

// TransposeBlock transposes one block of up to 64 x 64 bits. It reads a word
// from each of sourceLines lines, sourceWidth words apart, and writes a word to
// each of targetLines. Both counts are multiples of LineGroup in 8..64.
func TransposeBlock(target []uint64, targetWidth, targetLines int, source []uint64, sourceWidth, sourceLines int) {
	// Check the bounds here, since the assembly does not.
	_, _ = target[(targetLines-1)*targetWidth], source[(sourceLines-1)*sourceWidth]
	transposeBlock(target, targetWidth, targetLines, source, sourceWidth, sourceLines)
}

// TransposeWords is TransposeBlock for two whole matrices whose lines are one word wide.
func TransposeWords(target, source []uint64) { transposeWords(target, source) }

// smallLines is the most lines on either side for which the transpose of one-word lines has faster code.
const smallLines = 32

// transposeWordsPortable holds a small matrix as two lines to a word, which takes half the swaps again.
func transposeWordsPortable(target, source []uint64) {
	if len(target) > smallLines || len(source) > smallLines {
		transposePortable(target, 1, len(target), source, 1, len(source))
		return
	}
	var both [16]uint64 // line i in the low half, and line i + 16 in the high half
	copy(both[:], source)
	for i := 16; i < len(source); i++ {
		both[i&15] |= source[i] << 32
	}
	for i := range 8 {
		a, b := swapSquares(both[i], both[i+8], 8, 0x00ff00ff00ff00ff)
		both[i], both[i+8] = swapMiddleQuarters(a), swapMiddleQuarters(b)
	}
	transposeEights(both[:])
	for i := range target {
		target[i] = both[i&15] >> (i & 16 * 2) & 0xffffffff
	}
}

func swapMiddleQuarters(word uint64) uint64 {
	differ := (word>>16 ^ word) & 0xffff0000
	return word ^ differ ^ differ<<16
}

// transposePortable swaps the two off-diagonal 32 x 32 squares of the block, then the off-diagonal
// 16 x 16 squares within each quarter, and so on down to single bits.
//
// If either side has at most 32 lines, two of the quarters are empty or unwanted. The other two are
// then placed side by side in 32 words, which halves the work.
func transposePortable(target []uint64, targetWidth, targetLines int, source []uint64, sourceWidth, sourceLines int) {
	var block [64]uint64
	for i := range sourceLines {
		block[i&63] = source[i*sourceWidth]
	}
	if sourceLines > 32 && targetLines > 32 {
		swapHalves(&block)
		transposeHalf((*[32]uint64)(block[32:]))
	}
	if targetLines <= 32 {
		for i := range sourceLines - 32 {
			block[i&31] |= block[i&31+32] << 32
		}
	}
	transposeHalf((*[32]uint64)(block[:32]))
	if sourceLines <= 32 {
		for i := range targetLines - 32 {
			block[i&31], block[i&31+32] = block[i&31]&0xffffffff, block[i&31]>>32
		}
	}
	for i := range targetLines {
		target[i*targetWidth] = block[i&63]
	}
}

// swapHalves swaps the two off-diagonal 32 x 32 squares.
func swapHalves(block *[64]uint64) {
	for i := range 32 {
		block[i], block[i+32] = swapSquares(block[i], block[i+32], 32, 0xffffffff)
	}
}

// transposeHalf transposes the two 32 x 32 squares that lie side by side in half.
func transposeHalf(half *[32]uint64) {
	for i := range 8 {
		a, c := swapSquares(half[i], half[i+16], 16, 0x0000ffff0000ffff)
		b, d := swapSquares(half[i+8], half[i+24], 16, 0x0000ffff0000ffff)
		half[i], half[i+8] = swapSquares(a, b, 8, 0x00ff00ff00ff00ff)
		half[i+16], half[i+24] = swapSquares(c, d, 8, 0x00ff00ff00ff00ff)
	}
	transposeEights(half[:])
}

// transposeEights transposes each 8 x 8 square of the words.
func transposeEights(words []uint64) {
	for ; len(words) >= 8; words = words[8:] {
		w := (*[8]uint64)(words)
		a, e := swapSquares(w[0], w[4], 4, 0x0f0f0f0f0f0f0f0f)
		b, f := swapSquares(w[1], w[5], 4, 0x0f0f0f0f0f0f0f0f)
		c, g := swapSquares(w[2], w[6], 4, 0x0f0f0f0f0f0f0f0f)
		d, h := swapSquares(w[3], w[7], 4, 0x0f0f0f0f0f0f0f0f)
		a, c = swapSquares(a, c, 2, 0x3333333333333333)
		b, d = swapSquares(b, d, 2, 0x3333333333333333)
		e, g = swapSquares(e, g, 2, 0x3333333333333333)
		f, h = swapSquares(f, h, 2, 0x3333333333333333)
		w[0], w[1] = swapSquares(a, b, 1, 0x5555555555555555)
		w[2], w[3] = swapSquares(c, d, 1, 0x5555555555555555)
		w[4], w[5] = swapSquares(e, f, 1, 0x5555555555555555)
		w[6], w[7] = swapSquares(g, h, 1, 0x5555555555555555)
	}
}

// swapSquares exchanges the bits of lower that mask selects with the bits of upper that mask<<shift
// selects.
func swapSquares(upper, lower uint64, shift uint, mask uint64) (uint64, uint64) {
	differ := (upper>>shift ^ lower) & mask
	return upper ^ differ<<shift, lower ^ differ
}
