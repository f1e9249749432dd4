package numeric_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"baberuth/core/base/numeric"
)

func TestExpAndLogAgreeWithGo(t *testing.T) {
	for x := -700.0; x < 700; x += 0.0137 {
		if got := numeric.Exp(x); math.Abs(got/math.Exp(x)-1) > 1e-15*(2+math.Abs(x)) {
			t.Fatalf("Exp(%g) = %g", x, got)
		}
		if got := numeric.Log(math.Exp(x)); math.Abs(got-x) > 1e-15*(1+math.Abs(x)) {
			t.Fatalf("Log(exp(%g)) = %g", x, got)
		}
	}
	if numeric.Log(1) != 0 || numeric.Exp(0) != 1 || numeric.Exp(-1e300) != 0 || numeric.Pow(0, 0.5) != 0 {
		t.Error("an exact value is wrong")
	}
}

func TestInt128AgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		a, b := r.Int64(), r.Int64()
		c := -r.Int64N(min(a, b))
		got := numeric.Widen(a).Times(numeric.Widen(b)).Plus(numeric.Widen(c).Times(numeric.Widen(-c)))
		want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		want.Sub(want, new(big.Int).Mul(big.NewInt(c), big.NewInt(c)))
		rounded, _ := want.Float64()
		if got.Low != want.Uint64() || got.High != new(big.Int).Rsh(want, 64).Uint64() ||
			math.Abs(got.Float()/rounded-1) > 1e-15 {
			t.Fatalf("%d * %d - %d² is not %v", a, b, c, got)
		}
	}
}
