package kernel

import "math/bits"

// Positions lists the ones of a line in the buffer, which must have room for them.
func Positions(buffer []uint32, line []uint64) []uint32 { return buffer[:positions(buffer, line)] }

func positionsPortable(buffer []uint32, line []uint64) (count int) {
	for w, word := range line {
		for ; word != 0; word &= word - 1 {
			buffer[count] = uint32(w<<6 + bits.TrailingZeros64(word))
			count++
		}
	}
	return count
}
