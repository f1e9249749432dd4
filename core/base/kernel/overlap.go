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
	switch len(line) {
	case 1:
		for i, other := range others[:len(shared)] {
			shared[i] = uint32(bits.OnesCount64(line[0] & other))
		}
	case 2:
		for i := range shared {
			shared[i] = uint32(bits.OnesCount64(line[0]&others[2*i]) + bits.OnesCount64(line[1]&others[2*i+1]))
		}
	default:
		for i := range shared {
			shared[i] = uint32(overlap(line, others[i*len(line):]))
		}
	}
}

func overlap(a, b []uint64) (count int) {
	b = b[:len(a)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		count += bits.OnesCount64(a[0]&b[0]) + bits.OnesCount64(a[1]&b[1]) + bits.OnesCount64(a[2]&b[2]) +
			bits.OnesCount64(a[3]&b[3])
	}
	for w, word := range a {
		count += bits.OnesCount64(word & b[w])
	}
	return count
}
