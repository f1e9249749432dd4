package nestedness

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/matrix"
	"baberuth/internal/fixture"
)

// The packing is compared with vegan's in the R tests.

func bisect(low, high float64, isPast func(float64) bool) float64 {
	for range 60 {
		if middle := (low + high) / 2; isPast(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

// cellByCell computes the temperature from its definition, solving for the isocline at every cell of
// the packed matrix.
func cellByCell(cells fixture.Cells, ranks [2][]uint32, fill float64) (degrees float64) {
	p := bisect(1e-2, 1e4, func(p float64) bool { return 1-math.Pow(math.Gamma(1+1/p), 2)/math.Gamma(1+2/p) < fill })
	rows, cols := float64(len(cells)), float64(len(cells[0]))
	for i, row := range cells {
		for j, present := range row {
			x, y := 1-(float64(ranks[0][i])-0.5)/rows, 1-(float64(ranks[1][j])-0.5)/cols
			// shift is how far the cell must move along its diagonal, towards the full corner, to reach
			// the curve.
			shift := bisect(-min(x, y), 1-max(x, y), func(d float64) bool { return math.Pow(x+d, p)+math.Pow(y+d, p) > 1 })
			if (shift > 0) == (present > 0) {
				degrees += math.Pow(shift/(1-math.Abs(x-y)), 2)
			}
		}
	}
	return 100 * degrees / rows / cols / maxUnexpectedness
}

func TestTemperatureMatchesASumOverEveryCell(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(100) {
		var calculator thermometer
		data := fixture.Random(t, 1+r.IntN(40), 1+r.IntN(70), []float64{0.005, 0.05, 0.3, 0.5, 0.8, 0.99}[seed%6], seed)
		view, cells := matrix.NewView(data), len(data.Margins.Rows)*len(data.Margins.Cols)
		got, want := calculator.Temperature(task, view), 0.0
		if presences := view.Presences(); presences > 0 && presences < cells {
			want = cellByCell(fixture.CellsOf(task, view, matrix.Rows), calculator.ranks, float64(presences)/float64(cells))
		}
		if math.IsNaN(got) || math.Abs(got-want) > 1e-3 {
			t.Errorf("%v with %d presences: %g, want %g", view.Shape(), view.Presences(), got, want)
		}
	}
}

func TestSortByScoreKeepsTheOrderOfTies(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, largest := range []uint64{1, 5, 256, 70_000, 1 << 62} {
		lines, scores, anyBits := make([]uint32, 500), make([]uint64, 500), uint64(0)
		for n, line := range r.Perm(len(lines)) {
			lines[n], scores[n] = uint32(line), r.Uint64N(largest)
			anyBits |= scores[n]
		}
		want := slices.SortedStableFunc(slices.Values(lines), func(a, b uint32) int { return int(scores[a] - scores[b]) })
		if !slices.Equal(sortByScore(lines, make([]uint32, 500), scores, anyBits), want) {
			t.Errorf("wrong for scores under %d", largest)
		}
	}
}
