package modularity_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics/modularity"
	"baberuth/internal/fixture"
)

// smallWeb has counts or fractions, and at least one link.
func smallWeb(t *testing.T, r *rand.Rand, areCounts bool) *matrix.Data {
	fill, spread := 0.05+0.9*r.Float64(), 2*r.Float64()
	data := fixture.FromCells(t, 1+r.IntN(8), 1+r.IntN(25), func(i, j int) bool { return i+j == 0 || r.Float64() < fill })
	for range data.Count() {
		value := math.Exp(1 + spread*r.NormFloat64())
		if areCounts {
			value = math.Ceil(value)
		}
		data.Values = append(data.Values, value)
	}
	return data
}

func TestWeightedSearchFindsTheTrueMaximumOfSmallWebs(t *testing.T) {
	task, r, search := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1)), modularity.Search{IsWeighted: true}
	for trial := range 1000 {
		data := smallWeb(t, r, trial%2 == 0)
		want := trueMaximum(fixture.CellsOf(task, matrix.NewView(data), matrix.Rows))
		for _, data := range []*matrix.Data{data, data.Transposed(task)} {
			if got := search.Modularity(task, matrix.NewView(data)); math.Abs(got-want) > 1e-9 {
				t.Errorf("trial %d: %g, want %g", trial, got, want)
			}
		}
	}
}

func TestWeightedSearchIsRightOnTheNullsOfEveryModel(t *testing.T) {
	task, search := fixture.Task(t, 1), modularity.Search{IsWeighted: true}
	counts := fixture.ParseCells("031900 302001 120050 900000 005002 010020")
	fractions := counts.Transposed()
	for _, row := range fractions {
		floats.Scale(0.37, row)
	}
	for _, kind := range model.Catalogue() {
		for _, cells := range []fixture.Cells{counts, fractions} {
			options := sampler.Options{Model: kind.Name, Abundances: model.Natural}
			if kind.DealsIndividuals(kind.Natural) {
				cells = counts
			}
			sampler.New(task, cells.Load(t), options).Each(task, sampler.Selection{Count: 10}, func(*work.Task) sampler.Visitor {
				return func(task *work.Task, i int, null model.Null) {
					got, want := search.Modularity(task, null.View(task)), trueMaximum(fixture.CellsOf(task, null.View(task), 0))
					if math.Abs(got-want) > 1e-9 {
						t.Errorf("%s, null %d: %g, want %g", kind.Name, i, got, want)
					}
				}
			})
		}
	}
}

func TestWeightedSearchDoesAsWellAsComputeModules(t *testing.T) {
	for _, web := range fixture.Webs(t) {
		got := modularity.Find(fixture.Task(t, 1), web.Cells.Load(t)).Modularity
		if want := web.Values["weighted_modularity"]; !(got > want-1e-9) {
			t.Errorf("%s: %g, under %g", web.Name, got, want)
		}
	}
}

func TestModulesHaveTheirModularityAndRoles(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		data := smallWeb(t, r, trial%2 == 0)
		if trial%3 == 0 {
			data = data.WithoutValues()
		}
		found, view := modularity.Find(task, data), matrix.NewView(data)
		if statistic := (&modularity.Search{IsWeighted: true}).Modularity(task, view); found.Modularity != statistic {
			t.Fatalf("trial %d: %g, but the statistic is %g", trial, found.Modularity, statistic)
		}
		for side := range matrix.Side(2) {
			if len(found.Roles[side]) != matrix.Occupied(data.Margins.Totals(side)) {
				t.Fatalf("trial %d: %d lines have roles", trial, len(found.Roles[side]))
			}
			checkRoles(t, fixture.CellsOf(task, view, side), found.Roles[side], found.Roles[side.Other()], found.Modularity)
		}
	}
}

func checkRoles(t *testing.T, lines fixture.Cells, roles, partners []modularity.Role, want float64) {
	own, crossing := sums(lines), sums(lines.Transposed())
	total, got := floats.Sum(own), 0.0
	within, inModule := map[uint32]float64{}, map[int][]float64{}
	for _, role := range roles {
		shares := make([]float64, len(roles)+len(partners))
		for _, partner := range partners {
			x := lines[role.Line][partner.Line]
			shares[partner.Module] += x / own[role.Line]
			if partner.Module == role.Module {
				got, within[role.Line] = got+(x-own[role.Line]*crossing[partner.Line]/total)/total, within[role.Line]+x
			}
		}
		inModule[role.Module] = append(inModule[role.Module], within[role.Line])
		if c := 1 - floats.Dot(shares, shares); !(math.Abs(role.C-c) < 1e-12) {
			t.Fatalf("%+v: c should be %g", role, c)
		}
	}
	for _, role := range roles {
		mean, sd := stat.MeanStdDev(inModule[role.Module], nil)
		z := 0.0
		if sd > 0 {
			z = (within[role.Line] - mean) / sd
		}
		if !(math.Abs(role.Z-z) < 1e-9) {
			t.Fatalf("%+v: z should be %g", role, z)
		}
	}
	if math.Abs(got-want) > 1e-12 {
		t.Fatalf("the modules have a modularity of %g, not %g", got, want)
	}
}

// Every partition of such a web has a modularity of 0, but for rounding.
func TestAWebWithNoPreferencesIsOneModule(t *testing.T) {
	for _, unit := range []float64{1, 1.0 / 7} {
		data := fixture.Cells{{2 * unit, 3 * unit}, {4 * unit, 6 * unit}, {8 * unit, 12 * unit}}.Load(t)
		found := modularity.Find(fixture.Task(t, 1), data)
		for _, role := range slices.Concat(found.Roles[:]...) {
			if role.Module != 0 || found.Modularity != 0 {
				t.Fatalf("in units of %g: %+v", unit, found)
			}
		}
	}
}
