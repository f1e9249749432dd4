package kernel

import "math/bits"

// The functions here work on bit-sliced counters: 64 counts, one for each bit position of a word.
// They are stored in a slice called digits, where bit j of digits[d] is binary digit d of count j.
// A few logical operations then add a word's 64 bits to all 64 counts at once.

// AddWords adds the first word of each chosen line to the counts, which must not overflow. Line i
// starts at lines[i*width].
//
// It takes eight words at a time through a tree of full adders (Harley and Seal's method), so that
// only one carry for every eight words has to ripple through the high digits.
func AddWords(digits, lines []uint64, width int, chosen []uint32) {
	word := func(line uint32) uint64 { return lines[int(line)*width] }
	for ; len(chosen) >= 8; chosen = chosen[8:] {
		ones, two := addThree(digits[0], word(chosen[0]), word(chosen[1]))
		ones, otherTwo := addThree(ones, word(chosen[2]), word(chosen[3]))
		twos, four := addThree(digits[1], two, otherTwo)
		ones, two = addThree(ones, word(chosen[4]), word(chosen[5]))
		ones, otherTwo = addThree(ones, word(chosen[6]), word(chosen[7]))
		twos, otherFour := addThree(twos, two, otherTwo)
		fours, eight := addThree(digits[2], four, otherFour)
		digits[0], digits[1], digits[2] = ones, twos, fours
		carryInto(digits[3:], eight)
	}
	for _, line := range chosen {
		carryInto(digits, word(line))
	}
}

// addThree is a full adder for each bit position.
func addThree(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, a&b | (a^b)&c }

// carryInto adds 1 to each count whose bit is set in carry.
func carryInto(digits []uint64, carry uint64) {
	for place, digit := range digits {
		digits[place], carry = digit^carry, digit&carry
	}
}

// AddLine adds a whole line to counters for all its bit positions. Here each digit takes len(line)
// consecutive words. It overwrites the line, which it uses for the carries.
func AddLine(digits, line []uint64) {
	for ; len(digits) > 0; digits = digits[len(line):] {
		for w, digit := range digits[:len(line)] {
			digits[w], line[w] = digit^line[w], digit&line[w]
		}
	}
}

// AddCountsAtOnes adds to sums[i], for each chosen line i, the counts at the positions where the
// line's first word has ones.
func AddCountsAtOnes(sums []int, digits, lines []uint64, width int, chosen []uint32) {
	const enoughForTables = 128 // roughly the number of lines from which building the tables pays off
	if len(chosen) >= enoughForTables {
		addCountsByTables(sums, digits, lines, width, chosen)
		return
	}
	for _, line := range chosen {
		sums[line] += sumOfCounts(digits, lines[int(line)*width])
	}
}

// addCountsByTables is AddCountsAtOnes for many lines. It first tabulates the sum for each of the
// 256 values of each of a word's 8 bytes, after which a line takes eight look-ups.
func addCountsByTables(sums []int, digits, lines []uint64, width int, chosen []uint32) {
	var tables [8][256]int
	for bit := range 64 {
		count, table, known := sumOfCounts(digits, 1<<bit), &tables[bit/8], 1<<(bit%8)
		for value, sum := range table[:known] {
			table[uint8(known+value)] = sum + count
		}
	}
	for _, line := range chosen {
		word := lines[int(line)*width]
		sums[line] += tables[0][uint8(word)] + tables[1][uint8(word>>8)] + tables[2][uint8(word>>16)] +
			tables[3][uint8(word>>24)] +
			tables[4][uint8(word>>32)] + tables[5][uint8(word>>40)] + tables[6][uint8(word>>48)] + tables[7][word>>56]
	}
}

// sumOfCounts adds up the counts at the positions where word has ones.
func sumOfCounts(digits []uint64, word uint64) (sum int) {
	for place := len(digits) - 1; place >= 0; place-- {
		sum = 2*sum + bits.OnesCount64(word&digits[place])
	}
	return sum
}

// SquaredCounts counts, for each bit position, how many of the chosen lines have a one there, and
// returns the sum of the squares of those counts. The arguments are as for UnionOnes.
func SquaredCounts(lines []uint64, width int, chosen []uint32, firstWords int) int {
	if firstWords == 0 {
		return 0
	}
	return squaredCounts(lines, width, chosen, firstWords)
}

func squaredCountsPortable(lines []uint64, width int, chosen []uint32, firstWords int) (sum int) {
	var buffer [32]uint64 // enough digits for any number of lines
	digits := buffer[:bits.Len(uint(len(chosen)))]
	for w := range firstWords {
		clear(digits)
		AddWords(digits, lines[w:], width, chosen)
		// Expand the square of a sum of digits: each digit times itself, plus twice its product
		// with the lower digits.
		for place, digit := range digits {
			sum += (bits.OnesCount64(digit)<<place + 2*sumOfCounts(digits[:place], digit)) << place
		}
	}
	return sum
}
