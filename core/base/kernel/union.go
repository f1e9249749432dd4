package kernel

import "math/bits"

// UnionBlock is how many words UnionOnes takes at a time. The width must be a multiple of it.
const UnionBlock = 8

// UnionOnes counts the ones in the union of the chosen lines, of which there must be at least one.
// Line i is lines[i*width:][:width], and must be zero after its first firstWords words.
func UnionOnes(lines []uint64, width int, chosen []uint32, firstWords int) int {
	if firstWords == 0 {
		return 0
	}
	return unionOnes(lines, width, chosen, firstWords)
}

func unionOnesPortable(lines []uint64, width int, chosen []uint32, firstWords int) (ones int) {
	for start := 0; start < firstWords; start += UnionBlock {
		var a, b, c, d, e, f, g, h uint64
		for _, line := range chosen {
			at := int(line)*width + start
			words := lines[at : at+UnionBlock : at+UnionBlock]
			a, b, c, d = a|words[0], b|words[1], c|words[2], d|words[3]
			e, f, g, h = e|words[4], f|words[5], g|words[6], h|words[7]
		}
		ones += bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d) +
			bits.OnesCount64(e) + bits.OnesCount64(f) + bits.OnesCount64(g) + bits.OnesCount64(h)
	}
	return ones
}
