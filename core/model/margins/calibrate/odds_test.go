package calibrate

import (
	"math"
	"math/rand/v2"
	"testing"

	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model/margins/chain"
	"baberuth/internal/fixture"
)

func TestOddsGiveTheTotalsOfAwkwardMargins(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	corner, _, _ := fixture.Corner{Islands: 3000, Common: 2000, Mainlands: 40, Endemics: 40, Strays: 1,
		Stairs: true}.Build(t)
	all := []*matrix.Data{corner, fixture.Staircase(t, 150), fixture.Staircase(t, 3000)}
	for range 200 {
		rows, cols, noise, bend := 2+r.IntN(150), 2+r.IntN(150), math.Exp(-6*r.Float64()), math.Exp(r.NormFloat64())
		all = append(all, fixture.FromCells(t, rows, cols, func(i, j int) bool {
			return math.Pow(float64(i)/float64(rows), bend)+float64(j)/float64(cols)+noise*r.NormFloat64() < 1
		}))
	}
	for _, data := range all {
		for _, block := range galeryser.Blocks(task, data.Margins) {
			o := fitOdds(task, block.Margins.Sorted(task))
			for side := range matrix.Side(2) {
				for a, size := range o.classes[side].sizes {
					total := 0.0
					for b, length := range o.classes[side.Other()].sizes {
						present, _ := o.chances(side, a, b)
						total += length * present
					}
					if want := o.classes[side].presences[a] / size; !(math.Abs(total-want) < 0.05) {
						t.Fatalf("%d x %d: %s class %d has a total of %g, want %g", len(block.Rows), len(block.Cols), side, a, total,
							want)
					}
				}
			}
		}
	}
}

// In a permutation matrix a row keeps its column in half of its trades, so a round halves the
// autocorrelation.
func TestDecayRateOfAPermutationMatrix(t *testing.T) {
	task := fixture.Task(t, 1)
	m := fixture.FromCells(t, 200, 200, func(i, j int) bool { return i == j }).Margins
	got := roundsRate(task, m, newRounds(task, m, chain.UsualStream)(task).(*chain.Rounds))
	if math.Abs(got.lost-0.5) > 0.02 {
		t.Errorf("a round erases %.3f of the autocorrelation", got.lost)
	}
	// A given presence is in one attempt of 100, and every attempt succeeds.
	if got := trialSwapRate(task, m); math.Abs(got.lost-0.01) > 0.001 {
		t.Errorf("an attempted swap erases %.4f of the autocorrelation", got.lost)
	}
}
