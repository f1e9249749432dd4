package webs_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

var (
	ofMatrix  = []string{"h2", "weighted_nodf", "interaction_evenness", "generality", "vulnerability", "spectral_radius"}
	ofSpecies = []string{"d_prime", "niche_breadth"}
)

func differs(got, want, tolerance float64) bool {
	return math.Abs(got-want) > tolerance*max(1, math.Abs(want)) || math.IsNaN(got) != math.IsNaN(want)
}

// checkNulls compares the data and some nulls with the naive versions. One evaluator gets all the nulls.
func checkNulls(t *testing.T, data *matrix.Data, options sampler.Options, species matrix.Side) {
	const nulls = 4
	task := fixture.Task(t, 1)
	s := sampler.New(task, data, options)
	study := statistics.Study{Data: s.Data(), Species: species}
	matrices := []cells{fixture.CellsOf(task, matrix.NewView(s.Data()), matrix.Rows)}
	s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
		return func(task *work.Task, _ int, null model.Null) {
			matrices = append(matrices, fixture.CellsOf(task, null.View(task), matrix.Rows))
		}
	})
	byUnit := map[statistics.Unit][]string{statistics.PerMatrix: ofMatrix, statistics.PerSpecies: ofSpecies}
	for unit, names := range byUnit {
		set, count := analysis.NewStatisticSet(task, study, unit, names...), study.Count(unit)
		values := append(set.Observe(task), make([]float64, nulls*len(names)*count)...)
		s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(values[len(names)*count:])))
		for number, c := range matrices {
			want := map[string][]float64{}
			if unit == statistics.PerSpecies {
				want = naiveOfSpecies([2]cells{c, c.Transposed()}[species])
			} else {
				for name, value := range naiveOfMatrix(c) {
					want[name] = []float64{value}
				}
			}
			for n, name := range names {
				got := values[(number*len(names)+n)*count:][:count]
				if !slices.EqualFunc(got, want[name], func(a, b float64) bool { return !differs(a, b, 1e-9) }) {
					t.Fatalf("%s of matrix %d under %+v: %v, want %v, on\n%v", name, number, options, got, want[name], c)
				}
			}
		}
	}
}

// randomWeb has uneven lines, some of them empty. It is symmetric if it is square.
func randomWeb(r *rand.Rand, rows, columns int, value func() float64) cells {
	c, fill := make(cells, rows), 0.1+r.Float64()
	for i := range c {
		c[i] = make([]float64, columns)
		for j := range c[i] {
			switch {
			case rows == columns && j < i:
				c[i][j] = c[j][i]
			case i != 2 && j != 2 && r.Float64() < fill*(0.2+2/float64(2+i*j)):
				c[i][j] = value()
			}
		}
	}
	return c
}

func TestStatisticsAreRightOnTheNullsOfEveryModel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	values := []func() float64{
		func() float64 { return float64(1 + r.IntN(3)) },
		func() float64 { return math.Ceil(math.Exp(3 * r.NormFloat64())) },
		func() float64 { return math.Exp(2 * r.NormFloat64()) },
	}
	ways := []model.Abundances{model.Natural, model.WithinRows, model.WithinColumns, model.Anywhere, model.Regional}
	for _, kind := range model.Catalogue() {
		checked := 0
		for trial := range 90 {
			rows, columns := 1+r.IntN(12), 1+r.IntN(25)
			if kind.Graph != matrix.NoGraph {
				columns = rows
			}
			data := randomWeb(r, rows, columns, values[trial%len(values)]).Load(t)
			options := sampler.Options{Model: kind.Name, Abundances: ways[trial/3%len(ways)], Seed: r.Uint64()}
			if kind.Methods != nil {
				options.Steps = 4
			}
			if trial%4 == 0 {
				options.Strata = slices.Repeat([]int32{0, 1}, rows)[:rows]
			}
			if work.Succeeds(func(t *work.Task) { sampler.New(t, data, options) }) {
				checkNulls(t, data, options, matrix.Side(r.IntN(2)))
				checked++
			}
		}
		if checked < 10 {
			t.Errorf("only %d webs suited %s", checked, kind.Name)
		}
	}
}

func TestStatisticsAreRightOnIndexLists(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	data := fixture.FromCells(t, 700, 700, func(i, j int) bool { return i < 60 && j < 60 && r.IntN(2+i*j/40) == 0 })
	for range data.Count() {
		data.Values = append(data.Values, float64(1+r.IntN(4)))
	}
	if data.Margins.Layout() != matrix.IndexLists {
		t.Fatal("the web is stored as bits")
	}
	checkNulls(t, data, sampler.Options{Abundances: model.Natural}, matrix.Rows)
}

func measure(t *testing.T, data *matrix.Data, unit statistics.Unit, name string) []float64 {
	task := fixture.Task(t, 1)
	return analysis.NewStatisticSet(task, statistics.Study{Data: data, Species: matrix.Rows}, unit, name).Observe(task)
}

func TestRealWebsMatchBipartite(t *testing.T) {
	for _, web := range fixture.Webs(t) {
		data := web.Cells.Load(t)
		for _, name := range ofMatrix {
			tolerance := map[string]float64{"h2": 0.005}[name] + 1e-8
			if got := measure(t, data, statistics.PerMatrix, name)[0]; !(math.Abs(got-web.Values[name]) <= tolerance) {
				t.Errorf("%s of %s: %.12g, want %.12g", name, web.Name, got, web.Values[name])
			}
		}
		got := measure(t, data, statistics.PerSpecies, "d_prime")
		if !slices.EqualFunc(got, web.DPrime, func(a, b float64) bool { return !differs(a, b, 1e-8) }) {
			t.Errorf("d' of %s: %v, want %v", web.Name, got, web.DPrime)
		}
	}
}

// In each case the two largest singular values are close, which makes iterations slow to tell them apart.
func TestSpectralRadiusOfHardCases(t *testing.T) {
	r, cases := rand.New(rand.NewPCG(3, 3)), map[string]cells{}
	block := randomWeb(r, 20, 30, func() float64 { return float64(1 + r.IntN(9)) })
	for digits := range 14 {
		var twins cells
		for _, row := range block {
			larger := slices.Clone(row)
			for j := range larger {
				larger[j] *= 1 + math.Pow10(-digits)
			}
			twins = append(twins, slices.Concat(row, make([]float64, 30)), slices.Concat(make([]float64, 30), larger))
		}
		cases[fmt.Sprintf("twins that differ by 1e-%d", digits)] = twins
	}
	for i := range 300 {
		row := make([]float64, 301)
		row[i], row[i+1] = 1, 1
		cases["a path"] = append(cases["a path"], row)
	}
	for name, c := range cases {
		data := c.Load(t)
		if name == "a path" {
			data = data.WithoutValues()
		}
		got, want := measure(t, data, statistics.PerMatrix, "spectral_radius")[0], largestSingularValue(c)
		if differs(got, want, 1e-9) {
			t.Errorf("%s: %.15g, want %.15g", name, got, want)
		}
	}
}

// Counts this large are as good as fractions, and the squares of values this small would vanish.
func TestTheScaleOfTheValuesDoesNotMatter(t *testing.T) {
	times := func(scale float64) *matrix.Data {
		data := fixture.ParseCells("9310 2051 0107 4000").Load(t)
		for n := range data.Values {
			data.Values[n] *= scale
		}
		return data
	}
	for _, scale := range []float64{1e-290, 1e-9, 1e7, 2e14} {
		for _, name := range slices.Concat(ofMatrix, ofSpecies, []string{"weighted_modularity"}) {
			unit := statistics.PerMatrix
			if slices.Contains(ofSpecies, name) {
				unit = statistics.PerSpecies
			}
			got, want := measure(t, times(scale), unit, name)[0], measure(t, times(0.5), unit, name)[0]
			if name == "spectral_radius" {
				got *= 0.5 / scale
			}
			if differs(got, want, 1e-9) {
				t.Errorf("%s at a scale of %g: %.12g, want %.12g", name, scale, got, want)
			}
		}
	}
}
