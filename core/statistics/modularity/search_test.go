package modularity_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"baberuth/core/matrix"
	"baberuth/core/statistics/modularity"
	"baberuth/internal/fixture"
)

func sums(cells fixture.Cells) (all []float64) {
	for _, row := range cells {
		all = append(all, floats.Sum(row))
	}
	return all
}

// trueMaximum tries every partition of the rows. Once that is fixed, each column can be placed
// independently: in the module where it gains most, or in a module of its own.
func trueMaximum(cells fixture.Cells) float64 {
	rows, cols := sums(cells), sums(cells.Transposed())
	links, moduleOf, highest := floats.Sum(rows), make([]int, len(cells)), 0.0
	var partition func(row, used int)
	partition = func(row, used int) {
		if row < len(cells) {
			for module := range used + 1 {
				moduleOf[row] = module
				partition(row+1, max(used, module+1))
			}
			return
		}
		sum, gains := 0.0, make([]float64, used)
		for j, total := range cols {
			clear(gains)
			for i, module := range moduleOf {
				gains[module] += cells[i][j] - rows[i]*total/links
			}
			best := 0.0
			for _, gain := range gains {
				best = max(best, gain)
			}
			sum += best
		}
		highest = max(highest, sum/links)
	}
	partition(0, 0)
	return highest
}

func TestSearchFindsTheTrueMaximumOfSmallMatrices(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	var search modularity.Search
	for seed := range uint64(1000) {
		data := fixture.Random(t, 1+r.IntN(8), 1+r.IntN(25), 0.05+0.9*r.Float64(), seed)
		view := matrix.NewView(data)
		if data.Margins.Presences() == 0 {
			if got := search.Modularity(task, view); !math.IsNaN(got) {
				t.Errorf("an empty matrix has %g", got)
			}
			continue
		}
		want := trueMaximum(fixture.CellsOf(task, view, matrix.Rows))
		for _, view := range []*matrix.View{view, matrix.NewView(data.Transposed(task))} {
			if got := search.Modularity(task, view); math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: %g, want %g", fixture.Format(data.Matrix), got, want)
			}
		}
	}
}

// The bounds are the best that bipartite 2.24's computeModules found.
func TestSearchDoesAsWellAsComputeModules(t *testing.T) {
	var search modularity.Search
	for file, bound := range map[string]float64{"safariland.csv": 0.5575, "memmott1999.csv": 0.3330,
		"kato1990.csv": 0.5705} {
		if got := search.Modularity(fixture.Task(t, 1), matrix.NewView(fixture.Real(t, "matrices/"+file))); got < bound {
			t.Errorf("%s: %g, under %g", file, got, bound)
		}
	}
}

func TestSeparateBlocksAreTheModules(t *testing.T) {
	const blocks = 500
	data := fixture.FromCells(t, 3*blocks, 2*blocks, func(i, j int) bool { return i/3 == j/2 })
	got := new(modularity.Search).Modularity(fixture.Task(t, 1), matrix.NewView(data))
	if math.Abs(got-(1-1.0/blocks)) > 1e-12 {
		t.Errorf("%g", got)
	}
}
