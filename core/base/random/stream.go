package random

import "math/bits"

// The SplitMix64 constants (Steele, Lea & Flood 2014), shared with the assembly.
const (
	Increment   = 0x9e3779b97f4a7c15
	Multiplier1 = 0xbf58476d1ce4e5b9
	Multiplier2 = 0x94d049bb133111eb
)

// SiblingStride is the difference between the states of consecutive sibling streams. All streams
// run through the same cycle of 2^64 states, from different starting points. With this stride, any
// two of 2^31 siblings start more than 2^32 draws apart. The longest trade makes fewer than 2^28
// draws, so siblings never overlap.
const SiblingStride = Increment * Increment % (1 << 64)

// Stream is a SplitMix64 generator. Every value is a valid state.
type Stream uint64

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	*s += Increment
	z := uint64(*s)
	z = (z ^ z>>30) * Multiplier1
	z = (z ^ z>>27) * Multiplier2
	return z ^ z>>31
}

// Child derives stream number i from s. Hashing both before and after adding i keeps the children
// of nearby seeds unrelated.
func (s Stream) Child(i uint64) Stream {
	child := Stream(s.Uint64() + i*Increment)
	return Stream(child.Uint64())
}

// Sibling returns stream number i in a series that starts with s. It is cheaper than Child because
// it does not hash, so s must itself be a random value and not a raw seed.
func (s Stream) Sibling(i int) Stream {
	return s + Stream(i)*SiblingStride
}

// Below returns a uniform integer in [0, n), for n > 0.
//
// The high word of r*n takes each value floor(2^64/n) times or once more.
// Rejecting products whose low word is under 2^64 mod n removes exactly the
// extra ones (Lemire 2019).
func (s *Stream) Below(n int) int {
	bound := uint64(n)
	for {
		high, low := bits.Mul64(s.Uint64(), bound)
		if low >= bound || low >= -bound%bound {
			return int(high)
		}
	}
}

// Pair returns two different uniform integers in [0, n), for n > 1.
func (s *Stream) Pair(n int) (i, j int) {
	i, j = s.Below(n), s.Below(n-1)
	if j == i {
		j = n - 1
	}
	return i, j
}

// Float64 returns a uniform number in [0, 1).
func (s *Stream) Float64() float64 {
	return float64(s.Uint64()>>11) / (1 << 53)
}
