package summary

import (
	"math"
	"math/big"
	"math/bits"
)

// binnedSums adds up values of any size, and their squares, with a result that does not depend on their
// order (after Demmel & Nguyen 2013).
//
// The binary places are divided into bins of 32, at the same places for every number. Each bin has a
// sum of its own, and nothing is carried between them. Only the highest bins that any number has reached are
// kept. A bin that is dropped is lost whole, so it does not matter when that happens.
//
// The bins hold every digit of values within a factor of 4,096 of the largest. That is what counts, since the
// variance cancels only when the values are close together.
type binnedSums struct {
	values               [3]int64 // the highest bin first
	squares              [5]int64
	valuesTop, squareTop int16 // the numbers of the highest bins
	infinities           uint32
}

const (
	binBits = 32 // so that 2^31 numbers cannot overflow a bin
	// lowestPlace is the power of 2 at which bin 0 of the values starts. That of the squares is its double.
	lowestPlace = -1074
)

// The flags in binnedSums.infinities.
const (
	hasPlusInfinity = 1 << iota
	hasMinusInfinity
)

// add takes a value that is not NaN.
func (s *binnedSums) add(value float64) {
	const fractionBits = 52
	size := math.Float64bits(math.Abs(value))
	digits, place := size&(1<<fractionBits-1), int(size>>fractionBits)
	if place > 0 { // a normal number, whose leading 1 is implied
		digits, place = digits|1<<fractionBits, place-1
	}
	switch {
	case math.IsInf(value, 1):
		s.infinities |= hasPlusInfinity
	case math.IsInf(value, -1):
		s.infinities |= hasMinusInfinity
	case value != 0:
		addToBins(s.values[:], &s.valuesTop, 0, digits, place, int64(math.Copysign(1, value)))
		high, low := bits.Mul64(digits, digits)
		addToBins(s.squares[:], &s.squareTop, high, low, 2*place, 1)
	}
}

// addToBins adds sign × the 128-bit number (high, low) × 2^place.
func addToBins(bins []int64, top *int16, high, low uint64, place int, sign int64) {
	length := bits.Len64(low)
	if high != 0 {
		length = 64 + bits.Len64(high)
	}
	raise(bins, top, int16((place+length-1)/binBits))
	shift := place % binBits
	shifted := [3]uint64{low << shift, high<<shift | low>>(64-shift), high >> (64 - shift)}
	lowest := int(*top) - place/binBits // the index in bins of the number's lowest bin
	for n := max(0, lowest-len(bins)+1); n <= min(lowest, 2*len(shifted)-1); n++ {
		bins[lowest-n] += sign * int64(uint32(shifted[n/2]>>(n%2*binBits)))
	}
}

// raise makes the highest bin at least that one.
func raise(bins []int64, top *int16, wanted int16) {
	if wanted > *top {
		by := min(int(wanted)-int(*top), len(bins))
		copy(bins[by:], bins)
		clear(bins[:by])
		*top = wanted
	}
}

func (s *binnedSums) merge(other binnedSums) {
	mergeBins(s.values[:], &s.valuesTop, other.values[:], other.valuesTop)
	mergeBins(s.squares[:], &s.squareTop, other.squares[:], other.squareTop)
	s.infinities |= other.infinities
}

func mergeBins(bins []int64, top *int16, others []int64, othersTop int16) {
	raise(bins, top, othersTop)
	raise(others, &othersTop, *top)
	for n, sum := range others {
		bins[n] += sum
	}
}

// exactBits is enough precision for the square of a sum of values, and for a count times a sum of squares.
const exactBits = 320

func total(bins []int64, top int16, lowest int) *big.Float {
	var whole, bin big.Int
	for _, sum := range bins {
		whole.Add(whole.Lsh(&whole, binBits), bin.SetInt64(sum))
	}
	number := new(big.Float).SetPrec(exactBits).SetInt(&whole)
	return number.SetMantExp(number, lowest+binBits*(int(top)-len(bins)+1))
}

// mean returns that of the n values, of which there must be some.
func (s *binnedSums) mean(n float64) float64 {
	if s.infinities != 0 {
		return [4]float64{1: math.Inf(1), 2: math.Inf(-1), 3: math.NaN()}[s.infinities&3]
	}
	sum := total(s.values[:], s.valuesTop, lowestPlace)
	mean, _ := sum.Quo(sum, big.NewFloat(n)).Float64()
	return mean
}

// sd returns the standard deviation of the n values, of which there must be at least two.
func (s *binnedSums) sd(n float64) float64 {
	if s.infinities != 0 {
		return math.NaN()
	}
	sum, spread := total(s.values[:], s.valuesTop, lowestPlace), total(s.squares[:], s.squareTop, 2*lowestPlace)
	spread.Sub(spread.Mul(spread, big.NewFloat(n)), sum.Mul(sum, sum))
	if spread.Sign() <= 0 {
		return 0
	}
	// The root is taken of a number near 1, because the variance itself may be beyond a float64.
	half := spread.MantExp(nil) / 2
	scaled, _ := spread.SetMantExp(spread, -2*half).Float64()
	return math.Ldexp(math.Sqrt(scaled/n/(n-1)), half)
}
