package exact

import (
	"math/big"
	"math/bits"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// addProduct adds x*y to sum, which must be long enough for the result. All three are unsigned
// integers with the least significant word first.
func addProduct(sum, x, y []big.Word) {
	for shift, factor := range y {
		carry := uint(0)
		for i := 0; shift+i < len(sum) && (i < len(x) || carry > 0); i++ {
			var high, low, over uint
			if i < len(x) {
				high, low = bits.Mul(uint(x[i]), uint(factor))
			}
			low, over = bits.Add(low, carry, 0)
			high += over
			low, over = bits.Add(low, uint(sum[shift+i]), 0)
			sum[shift+i], carry = big.Word(low), high+over
		}
	}
}

// binomials caches binomial coefficients. byN[n] holds n choose k for every k up to the largest
// needed so far.
type binomials struct {
	byN   [][]*big.Int
	bytes int
}

func (b *binomials) choose(t *work.Task, n, k int) []big.Word {
	k = min(k, n-k)
	for next := len(b.byN[n]); next <= k; next++ {
		value := big.NewInt(1)
		if next > 0 {
			value.Mul(b.byN[n][next-1], big.NewInt(int64(n-next+1))).Quo(value, big.NewInt(int64(next)))
		}
		const overheadBytes = 64 // roughly, for a big.Int and the pointer to it
		size := overheadBytes + 8*cap(value.Bits())
		t.Claim(float64(size), "the exact method", remedy)
		t.Spend(size)
		b.byN[n], b.bytes = append(b.byN[n], value), b.bytes+size
	}
	return b.byN[n][k].Bits()
}

// below sets z to a uniform integer in [0, limit). It draws as many random bits as limit has until
// the result is small enough.
func below(z, limit *big.Int, stream *random.Stream) {
	for {
		words := z.Bits()[:0]
		for range limit.Bits() {
			words = append(words, big.Word(stream.Uint64()))
		}
		words[len(words)-1] >>= -limit.BitLen() & 63
		if z.SetBits(words).Cmp(limit) < 0 {
			return
		}
	}
}
