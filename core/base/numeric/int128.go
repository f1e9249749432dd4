package numeric

import (
	"math"
	"math/bits"
)

// Int128 is a signed integer for sums that could overflow 64 bits. Unlike big.Int it allocates nothing.
type Int128 struct{ High, Low uint64 }

// Widen converts x to an Int128.
func Widen(x int64) Int128 { return Int128{High: uint64(x >> 63), Low: uint64(x)} }

// Plus returns x + y.
func (x Int128) Plus(y Int128) Int128 {
	low, carry := bits.Add64(x.Low, y.Low, 0)
	high, _ := bits.Add64(x.High, y.High, carry)
	return Int128{High: high, Low: low}
}

// Times returns x * y, which must fit.
func (x Int128) Times(y Int128) Int128 {
	high, low := bits.Mul64(x.Low, y.Low)
	return Int128{High: high + x.High*y.Low + x.Low*y.High, Low: low}
}

// Float converts x to a float64, with rounding.
func (x Int128) Float() float64 {
	sign := 1.0
	if int64(x.High) < 0 {
		x, sign = x.Times(Widen(-1)), -1
	}
	return math.Copysign(float64(float64(x.High)*0x1p64)+float64(x.Low), sign)
}
