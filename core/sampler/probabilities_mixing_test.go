package sampler_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

// habitats returns data with probabilities. Most of it is far from what those would give, which is the hardest start.
func habitats(t *testing.T) map[string]func() *matrix.Data {
	build := func(rows, cols int, follows bool, logOdds func(r *rand.Rand, i, j int) float64) func() *matrix.Data {
		return func() *matrix.Data {
			r, chances := rand.New(rand.NewPCG(2, 3)), make([]float64, rows*cols)
			for cell := range chances {
				chances[cell] = fixture.Logistic(logOdds(r, cell/cols, cell%cols))
			}
			data := fixture.FromCells(t, rows, cols, func(i, j int) bool {
				return follows && r.Float64() < chances[i*cols+j] || !follows && r.Float64() < 0.3
			})
			return fixture.WithProbabilities(data, func(i, j int) float64 { return chances[i*cols+j] })
		}
	}
	within := func(isInside bool, logOdds float64) float64 {
		return map[bool]float64{true: logOdds, false: -60}[isInside]
	}
	all := map[string]func() *matrix.Data{
		"alpine": func() *matrix.Data { return fixture.RealProbabilities(t) },
		"regions": build(120, 120, true, func(r *rand.Rand, i, j int) float64 {
			return within(i/6 == j/6, r.NormFloat64())
		}),
		"a small region": build(63, 63, true, func(_ *rand.Rand, i, j int) float64 {
			return within(i < 3 == (j < 3), 0)
		}),
		"ranges": build(300, 100, true, func(_ *rand.Rand, i, j int) float64 {
			return 1 - float64((i-3*j)*(i-3*j))/64
		}),
		"mainlands": build(40, 300, true, func(_ *rand.Rand, i, j int) float64 {
			return [2][2]float64{{12, 0}, {-1, -12}}[min(i/2, 1)][j/290]
		}),
		"sparse": build(400, 400, true, func(r *rand.Rand, _, _ int) float64 { return 2*r.NormFloat64() - 7.5 }),
		"dense":  build(60, 40, true, func(r *rand.Rand, _, _ int) float64 { return 2*r.NormFloat64() + 4 }),
	}
	for _, sd := range []float64{0, 1, 3, 6} {
		for follows, start := range map[bool]string{true: "likely", false: "unlikely"} {
			all[fmt.Sprintf("noise of %g, %s", sd, start)] = build(100, 30, follows, func(r *rand.Rand, _, _ int) float64 {
				return sd*r.NormFloat64() - 1
			})
			all[fmt.Sprintf("gradient of %g, %s", sd, start)] = build(300, 20, follows, func(_ *rand.Rand, i, j int) float64 {
				return 3*sd*(float64(i)/150-1)*(float64(j)/9.5-1) - 1
			})
		}
	}
	for name, design := range structuredMasks(1) {
		if design.Graph == matrix.NoGraph {
			all["nearly "+name] = func() *matrix.Data {
				data := design.Build(t)
				data.Fixed = nil
				return fixture.WithProbabilities(data, func(i, j int) float64 {
					return fixture.Logistic(within(design.Region(i, j) >= 0, 0))
				})
			}
		}
	}
	return all
}

// measureHabitat returns the perturbation, the checkerboards and the log weight of n nulls, and the share of
// them that have each cell.
func measureHabitat(t *testing.T, s *sampler.Sampler, n int) (values [3][]float64, cells []float64) {
	task, data, grid, lock := fixture.Task(t, 2), s.Data(), make([]float64, 2*n), new(sync.Mutex)
	cols, cells := len(data.Margins.Cols), make([]float64, len(data.Probabilities))
	values[2] = make([]float64, n)
	set := analysis.NewStatisticSet(task, statistics.Study{Data: data}, statistics.PerMatrix, "perturbation",
		"checkerboards")
	s.Each(task, sampler.Selection{Count: n}, func(task *work.Task) sampler.Visitor {
		usual, buffer := set.Visitors(set.Grid(grid))(task), make([]uint32, cols)
		return func(task *work.Task, position int, null model.Null) {
			usual(task, position, null)
			lock.Lock()
			defer lock.Unlock()
			for i := range data.Margins.Rows {
				for _, j := range null.View(task).Lines(task, matrix.Rows).Row(i, buffer) {
					values[2][position] += math.Round(1024 * math.Log(data.Odds(i, int(j))))
					cells[i*cols+int(j)] += 1 / float64(n)
				}
			}
		}
	})
	for k, value := range grid {
		values[k%2] = append(values[k%2], value)
	}
	return values, cells
}

func TestProbabilitiesMatchLongChains(t *testing.T) {
	all, n, quick := habitats(t), 400, []string{"gradient of 6, unlikely", "nearly ring of 4", "regions"}
	if *allReferences {
		n = 4000
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if *allReferences || slices.Contains(quick, name) {
			t.Run(name, func(t *testing.T) {
				worst, worstCell := departureFromLongChains(t, all[name](), 0, n)
				const mostByChance = 5.5 // standard errors, among half a million cells
				if !worst.acceptable() || *allReferences && worst.bias > 0.1 || worstCell > mostByChance*worst.error {
					t.Errorf("departs by %.3f, and in a cell by %.3f", worst, worstCell)
				}
			})
		}
	}
	if worst, _ := departureFromLongChains(t, all["gradient of 6, unlikely"](), 1, 400); worst.acceptable() {
		t.Errorf("a chain of one round passed with %.3f", worst)
	}
}

// departureFromLongChains compares with worms, which mostly need under 16 rounds.
func departureFromLongChains(t *testing.T, data *matrix.Data, steps, n int) (worst departure, worstCell float64) {
	usual := newSampler(t, data, sampler.Options{Seed: 1}).Options()
	got, cells := measureHabitat(t, newSampler(t, data, sampler.Options{Seed: 1, Steps: steps}), n)
	worms := sampler.Options{Seed: 2, Steps: 64, StreamVersion: sampler.StreamVersion}
	long, longCells := measureHabitat(t, newSampler(t, data, worms), n)
	for measure, reference := range long {
		mean, sd := stat.MeanStdDev(reference, nil)
		if off := depart(got[measure], mean, sd, float64(n)); off.bias > worst.bias || !off.acceptable() {
			worst = off
		}
	}
	for cell, share := range cells {
		if both := (share + longCells[cell]) / 2; both > 0.02 && both < 0.98 {
			worstCell = max(worstCell, math.Abs(share-longCells[cell])/math.Sqrt(both*(1-both)))
		}
	}
	t.Logf("%v: stream %d, %d rounds, worst bias %.3f sd, and %.3f in a cell", data.Shape(), usual.StreamVersion,
		usual.Steps, worst.bias, worstCell)
	return worst, worstCell
}
