package exact_test

import (
	"math/big"
	"strings"
	"testing"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/exact"
	"baberuth/internal/fixture"
)

func TestCountAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(500) {
		m := fixture.SmallMatrix(t, seed).Margins
		if got, want := exact.Count(fixture.Task(t, 1), m), len(fixture.Enumerate(m)); got.Int64() != int64(want) {
			t.Errorf("%v: %v, want %d", m, got, want)
		}
	}
}

func TestCountHasKnownLargeValues(t *testing.T) {
	task := fixture.Task(t, 1)
	permutation := fixture.FromCells(t, 200, 200, func(i, j int) bool { return i == j })
	if got := exact.Count(task, permutation.Margins); got.Cmp(new(big.Int).MulRange(1, 200)) != 0 {
		t.Errorf("permutations: %v", got)
	}
	thirds := fixture.FromCells(t, 3, 600, func(i, j int) bool { return j%3 == i })
	want := new(big.Int).Binomial(600, 200)
	if got := exact.Count(task, thirds.Margins); got.Cmp(want.Mul(want, new(big.Int).Binomial(400, 200))) != 0 {
		t.Errorf("thirds: %v", got)
	}
}

// The counts are those of Miller & Harrison (2013).
func TestPublishedCounts(t *testing.T) {
	for name, want := range map[string]string{
		"darwin_finches":  "67149106137567626",
		"montane_mammals": "2663296694330271332856672902543209853700",
		"manly_lizards":   "55838420515731001979319625577023858901579264",
	} {
		if got := exact.Count(fixture.Task(t, 1), fixture.Real(t, "matrices/"+name+".csv").Margins).String(); got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestDrawsWithLongCountsAreUniform(t *testing.T) {
	task, m := fixture.Task(t, 1), fixture.FromCells(t, 40, 40, func(i, j int) bool { return (i+j)%40 < 2 }).Margins
	walker, null := exact.NewTable(task, m, new(exact.Budget)).NewWalker(task), m.New(task, matrix.PackedBits)
	stream, lastRows := random.Stream(1), make([][2]uint32, 10_000)
	for trial := range lastRows {
		walker.Draw(task, &stream, null)
		null.Row(39, lastRows[trial][:])
	}
	if p := fixture.UniformP(lastRows, 40*39/2); p < fixture.Significance {
		t.Errorf("p = %g", p)
	}
}

func TestLargeMatrixIsRefused(t *testing.T) {
	m := fixture.Random(t, 100, 100, 0.5, 1).Margins
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		exact.Count(t, m)
	})
	if err == nil || !strings.Contains(err.Error(), `"global"`) {
		t.Errorf("got %v", err)
	}
}
