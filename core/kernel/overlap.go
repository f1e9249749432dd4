package kernel

import "math/bits"

// Overlaps sets shared[i] to the number of ones that line has in common with
// line i of others, which has the same width.
func Overlaps(shared []uint32, line, others []uint64) {
	if len(shared) > 0 {
		overlaps(shared, line, others[:len(shared)*len(line)])
	}
}

func overlapsPortable(shared []uint32, line, others []uint64) {
	for i := range shared {
		other, count := others[i*len(line):][:len(line)], 0
		for w, word := range line {
			count += bits.OnesCount64(word & other[w])
		}
		shared[i] = uint32(count)
	}
}
