package kernel

import "math/bits"

// Positions returns the positions of a line's ones, in ascending order. It writes them to the start
// of buffer, and panics if that is too short.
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
