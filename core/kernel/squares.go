package kernel

import "math/bits"

// SquaredCounts counts how many of the chosen lines have each bit, and returns the sum of the
// squares of those counts. Line i is lines[i*width:][:width], and only its first few words are read.
//
// The 64 counts of a word are added at once, in binary: one word has their lowest digits, another
// the next, and so on. Eight lines go through a tree of full adders (Harley and Seal's method),
// so that only every eighth has to be carried through the high digits.
func SquaredCounts(lines []uint64, width int, chosen []uint32, firstWords int) (sum int) {
	var digits [32]uint64
	places := bits.Len(uint(len(chosen)))
	for w := range firstWords {
		column, high := lines[w:], digits[3:max(places, 3)]
		word := func(line uint32) uint64 { return column[int(line)*width] }
		var ones, twos, fours uint64
		clear(high)
		left := chosen
		for ; len(left) >= 8; left = left[8:] {
			var two, otherTwo, four, otherFour, eight uint64
			ones, two = addThree(ones, word(left[0]), word(left[1]))
			ones, otherTwo = addThree(ones, word(left[2]), word(left[3]))
			twos, four = addThree(twos, two, otherTwo)
			ones, two = addThree(ones, word(left[4]), word(left[5]))
			ones, otherTwo = addThree(ones, word(left[6]), word(left[7]))
			twos, otherFour = addThree(twos, two, otherTwo)
			fours, eight = addThree(fours, four, otherFour)
			carryInto(high, eight)
		}
		eight := uint64(0) // fewer than eight more lines can carry into it only once
		for _, line := range left {
			carry := word(line)
			ones, carry = ones^carry, ones&carry
			twos, carry = twos^carry, twos&carry
			fours, eight = fours^carry, eight|fours&carry
		}
		carryInto(high, eight)
		digits[0], digits[1], digits[2] = ones, twos, fours
		sum += sumOfSquares(digits[:places])
	}
	return sum
}

func addThree(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, a&b | (a^b)&c }

func carryInto(digits []uint64, carry uint64) {
	for place, digit := range digits {
		digits[place], carry = digit^carry, digit&carry
	}
}

// sumOfSquares multiplies out each count's square, digit by digit.
func sumOfSquares(digits []uint64) (sum int) {
	for place, digit := range digits {
		sum += bits.OnesCount64(digit) << (2 * place & 63)
		for lower, other := range digits[:place] {
			sum += bits.OnesCount64(digit&other) << ((place + lower + 1) & 63)
		}
	}
	return sum
}
