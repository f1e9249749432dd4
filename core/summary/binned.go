package summary

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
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
	values     [valueBins]int64 // the lowest bin first
	squares    [2 * valueBins]int64
	lowest     int32 // the number of the values' lowest bin; that of the squares is its double
	infinities uint32
}

const (
	binBits   = 32 // so that 2^31 numbers cannot overflow a bin
	valueBins = 3
	// A float64 is a whole number of this many bits, times a power of 2 from lowestPlace up. Bin 0 starts there.
	digitBits, lowestPlace = 53, -1074
	// mostShift is how far above the start of the lowest bin those digits can start, and still fit.
	mostShift = valueBins*binBits - digitBits
)

// The flags in binnedSums.infinities.
const (
	hasPlusInfinity = 1 << iota
	hasMinusInfinity
)

// add takes a value that is not NaN.
func (s *binnedSums) add(value float64) {
	const leadingOne, infinite = 1 << (digitBits - 1), 1<<11 - 1
	raw := math.Float64bits(value)
	exponent, sign := int(raw>>(digitBits-1)&infinite), int64(raw)>>63|1
	digits, shift := raw&(leadingOne-1)|uint64(min(exponent, 1))*leadingOne, max(exponent-1, 0)-binBits*int(s.lowest)
	shift &= int(-int64(digits) >> 63) // lets 0 take the usual path, without a branch that would often be mispredicted
	if uint(shift) > mostShift || exponent == infinite {
		if exponent == infinite {
			s.infinities |= hasPlusInfinity << (raw >> 63)
		} else if shift < 0 {
			s.addSmall(digits, uint(-shift), sign)
		} else {
			s.raise(s.lowest + int32(shift-mostShift+binBits-1)/binBits)
			s.add(value)
		}
		return
	}
	low, high := digits<<(shift&63), digits>>1>>((63-shift)&63)
	addHalves((*[2]int64)(s.values[:]), low, sign)
	s.values[2] += sign * int64(high)
	// The square of (high, low), in three words.
	middle, bottom := bits.Mul64(low, low)
	top, cross := bits.Mul64(2*high, low)
	middle, carry := bits.Add64(middle, cross, 0)
	addHalves((*[2]int64)(s.squares[:]), bottom, 1)
	addHalves((*[2]int64)(s.squares[2:]), middle, 1)
	addHalves((*[2]int64)(s.squares[4:]), top+high*high+carry, 1)
}

// addSmall adds a value whose digits start that many places below the lowest bin. Its square is taken before
// those are cut off, so that each bin gets the same digits whichever is the lowest.
func (s *binnedSums) addSmall(digits uint64, below uint, sign int64) {
	addHalves((*[2]int64)(s.values[:]), digits>>below, sign)
	high, low := bits.Mul64(digits, digits)
	below *= 2
	if below >= 64 {
		high, low, below = 0, high, below-64
	}
	addHalves((*[2]int64)(s.squares[:]), low>>below|high<<(64-below), 1)
	addHalves((*[2]int64)(s.squares[2:]), high>>below, 1)
}

func addHalves(bins *[2]int64, word uint64, sign int64) {
	bins[0] += sign * int64(uint32(word))
	bins[1] += sign * int64(word>>binBits)
}

// raise drops any bins below that one.
func (s *binnedSums) raise(lowest int32) {
	if lowest > s.lowest {
		dropped := min(int(lowest)-int(s.lowest), valueBins)
		clear(s.values[copy(s.values[:], s.values[dropped:]):])
		clear(s.squares[copy(s.squares[:], s.squares[2*dropped:]):])
		s.lowest = lowest
	}
}

func (s *binnedSums) merge(other binnedSums) {
	s.raise(other.lowest)
	other.raise(s.lowest)
	for n, sum := range other.values {
		s.values[n] += sum
	}
	for n, sum := range other.squares {
		s.squares[n] += sum
	}
	s.infinities |= other.infinities
}

// exactBits is enough precision for the square of a sum of values, and for a count times a sum of squares.
const exactBits = 320

// total returns the sum of the values, for the power 1, or of their squares, for 2.
func (s *binnedSums) total(power int) *big.Float {
	var whole, bin big.Int
	for _, sum := range slices.Backward([][]int64{s.values[:], s.squares[:]}[power-1]) {
		whole.Add(whole.Lsh(&whole, binBits), bin.SetInt64(sum))
	}
	number := new(big.Float).SetPrec(exactBits).SetInt(&whole)
	return number.SetMantExp(number, power*(lowestPlace+binBits*int(s.lowest)))
}

// mean returns that of the n values, of which there must be some.
func (s *binnedSums) mean(n float64) float64 {
	if s.infinities != 0 {
		return [4]float64{1: math.Inf(1), 2: math.Inf(-1), 3: math.NaN()}[s.infinities&3]
	}
	sum := s.total(1)
	mean, _ := sum.Quo(sum, big.NewFloat(n)).Float64()
	return mean
}

// sd returns the standard deviation of the n values, of which there must be at least two.
func (s *binnedSums) sd(n float64) float64 {
	if s.infinities != 0 {
		return math.NaN()
	}
	sum, spread := s.total(1), s.total(2)
	spread.Sub(spread.Mul(spread, big.NewFloat(n)), sum.Mul(sum, sum))
	if spread.Sign() <= 0 {
		return 0
	}
	// The root is taken of a number near 1, because the variance itself may be beyond a float64.
	half := spread.MantExp(nil) / 2
	scaled, _ := spread.SetMantExp(spread, -2*half).Float64()
	return math.Ldexp(math.Sqrt(scaled/n/(n-1)), half)
}
