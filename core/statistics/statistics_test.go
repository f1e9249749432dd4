package statistics_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/statistics/relatedness/ordination"
	"baberuth/core/statistics/relatedness/traits"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

// naivePairs sums over the pairs of rows, straight from the definitions.
func naivePairs(rows []string) (checkerboards, apart, nested, pairs float64) {
	for i, a := range rows {
		for _, b := range rows[:i] {
			shared, inA, inB := 0.0, float64(strings.Count(a, "1")), float64(strings.Count(b, "1"))
			for j := range a {
				shared += float64(a[j] & b[j] & 1)
			}
			checkerboards, pairs = checkerboards+(inA-shared)*(inB-shared), pairs+1
			if min(inA, inB) > 0 && shared == 0 {
				apart++
			}
			if min(inA, inB) > 0 && inA != inB {
				nested += 100 * shared / min(inA, inB)
			}
		}
	}
	return checkerboards, apart, nested, pairs
}

func naiveNestedSubsets(sites []string) (absences float64) {
	richness := make([]int, len(sites))
	for i, site := range sites {
		richness[i] = strings.Count(site, "1")
	}
	for species := range sites[0] {
		poorest := math.MaxInt
		for i, site := range sites {
			if site[species] == '1' {
				poorest = min(poorest, richness[i])
			}
		}
		for i, site := range sites {
			if site[species] == '0' && richness[i] > poorest {
				absences++
			}
		}
	}
	return absences
}

// naive returns every statistic of a matrix, for species on one side.
func naive(c, data fixture.Cells, species matrix.Side) map[string]float64 {
	var lines [2][]string
	var units, apart, nested, pairs [2]float64
	for side, rows := range [2]fixture.Cells{c, c.Transposed()} {
		for _, row := range rows {
			text := make([]byte, len(row))
			for j, value := range row {
				text[j] = '0' + byte(min(value, 1))
			}
			lines[side] = append(lines[side], string(text))
		}
		units[side], apart[side], nested[side], pairs[side] = naivePairs(lines[side])
	}
	sites, changed := lines[species.Other()], 0.0
	for i, row := range c {
		for j, value := range row {
			changed += math.Abs(min(value, 1) - min(data[i][j], 1))
		}
	}
	all := map[string]float64{
		"checkerboards": units[species], "c_score": units[species] / pairs[species], "checker": apart[species],
		"combinations":   float64(len(slices.Compact(slices.Sorted(slices.Values(sites))))),
		"nested_subsets": naiveNestedSubsets(sites), "nodf": (nested[0] + nested[1]) / (pairs[0] + pairs[1]),
		"nodf_rows": nested[0] / pairs[0], "nodf_columns": nested[1] / pairs[1],
		"perturbation": 100 * changed / float64(len(c)*len(c[0])),
	}
	for name, values := range naiveDissimilarities([2]fixture.Cells{c, c.Transposed()}[species.Other()]) {
		values = slices.DeleteFunc(values, math.IsNaN)
		all[name] = floats.Sum(values) / float64(len(values))
	}
	return all
}

func naiveDissimilarities(sites fixture.Cells) map[string][]float64 {
	var jaccard, sorensen, turnover, brayCurtis, ruzicka, relative []float64
	for i, x := range sites {
		for _, y := range sites[i+1:] {
			var both, onlyX, onlyY, differences, larger, ofShares float64
			sumX, sumY := floats.Sum(x), floats.Sum(y)
			for k := range x {
				switch {
				case x[k] > 0 && y[k] > 0:
					both++
				case x[k] > 0:
					onlyX++
				case y[k] > 0:
					onlyY++
				}
				differences, larger = differences+math.Abs(x[k]-y[k]), larger+max(x[k], y[k])
				ofShares += math.Abs(x[k]*sumY - y[k]*sumX)
			}
			jaccard, sorensen = append(jaccard, (onlyX+onlyY)/(both+onlyX+onlyY)),
				append(sorensen, (onlyX+onlyY)/(2*both+onlyX+onlyY))
			turnover, brayCurtis = append(turnover, min(onlyX, onlyY)/(both+min(onlyX, onlyY))),
				append(brayCurtis, differences/(sumX+sumY))
			ruzicka, relative = append(ruzicka, differences/larger), append(relative, ofShares/(2*sumX*sumY))
		}
	}
	return map[string][]float64{
		"jaccard": jaccard, "sorensen": sorensen, "turnover": turnover, "bray_curtis": brayCurtis, "ruzicka": ruzicka,
		"relative_bray_curtis": relative, "nestedness_component": floats.SubTo(slices.Clone(sorensen), sorensen, turnover),
	}
}

// searches names the statistics that need a search. They have no naive version here, since their own
// packages test their values.
var searches = []string{"modularity", "temperature"}

func setOfAll(t *work.Task, study statistics.Study) *analysis.StatisticSet {
	var names []string
	for _, statistic := range statistics.Catalogue() {
		needsNothing := statistic.Needs == 0 ||
			statistic.Needs == statistics.Values && statistic.OnPresences != "" && study.Data.Values != nil
		if statistic.Unit == statistics.PerMatrix && needsNothing && !slices.Contains(searches, statistic.Name) &&
			statistic.Name != "spectral_radius" { // package webs tests that
			names = append(names, statistic.Name)
		}
	}
	return analysis.NewStatisticSet(t, study, statistics.PerMatrix, names...)
}

func compare(t rapid.TB, set *analysis.StatisticSet, got []float64, naive map[string]float64) {
	for i, statistic := range set.Statistics {
		want, found := naive[statistic.Name]
		if !found || math.Abs(got[i]-want) > 1e-9 || math.IsNaN(got[i]) != math.IsNaN(want) {
			t.Fatalf("%s with species in %s: %g, want %g", statistic.Name, set.Study.Species.Plural(), got[i], want)
		}
	}
}

func TestStatisticsMatchTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, data := fixture.Task(t, 1), fixture.EdgeMatrix(t)
		cells := fixture.CellsOf(task, matrix.NewView(data), matrix.Rows)
		for species := range matrix.Side(2) {
			set := setOfAll(task, statistics.Study{Data: data, Species: species})
			compare(t, set, set.Observe(task), naive(cells, cells, species))
		}
	})
}

// Each evaluator is reused for several nulls, which can differ in their margins and have empty lines.
func TestStatisticsAreRightOnTheNullsOfEveryModel(t *testing.T) {
	const nulls = 3
	rapid.Check(t, func(t *rapid.T) {
		data, options := fixture.AnyModel(t)
		task := fixture.Task(t, 1)
		s := sampler.New(task, data, options)
		study := statistics.Study{Data: s.Data(), Species: matrix.Side(options.Seed % 2)}
		set := setOfAll(task, study)
		pairs := analysis.NewStatisticSet(task, study, statistics.PerSpeciesPair, cooccurrence.SharedSites)
		values := make([]float64, nulls*len(set.Statistics))
		shared := make([]float64, nulls*study.Count(statistics.PerSpeciesPair))
		s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(values)))
		s.Each(task, sampler.Selection{Count: nulls}, pairs.Visitors(pairs.Grid(shared)))
		observed := fixture.CellsOf(task, matrix.NewView(data), matrix.Rows)
		s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
			return func(task *work.Task, i int, null model.Null) {
				compare(t, set, values[i*len(set.Statistics):],
					naive(fixture.CellsOf(task, null.View(task), matrix.Rows), observed, study.Species))
				want := naiveSharedSites(fixture.CellsOf(task, null.View(task), study.Species))
				if !slices.Equal(shared[i*len(want):][:len(want)], want) {
					t.Fatalf("%+v: wrong shared sites", options)
				}
			}
		})
	})
}

// Between them, these margins make each of the counting algorithms the chosen one.
func TestStatisticsAreRightOnSparseAndSkewedMatrices(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		rows, cols int
		fill       func(i, j int) float64
		layout     matrix.Layout
	}{
		{800, 900, func(int, int) float64 { return 0.0015 }, matrix.IndexLists},
		{900, 900, func(i, j int) float64 { return 20 / float64((i+1)*(j+1)) }, matrix.IndexLists},
		{1200, 40, func(i, j int) float64 { return 9 / float64(i%50+j+1) }, matrix.PackedBits},
		{300, 700, func(i, j int) float64 { return 25 / float64(i+j+1) }, matrix.PackedBits},
	} {
		data := fixture.FromCells(t, c.rows, c.cols, func(i, j int) bool { return r.Float64() < c.fill(i, j) })
		if data.Margins.Layout() != c.layout {
			t.Fatalf("%d x %d has the other layout", c.rows, c.cols)
		}
		cells, set := fixture.CellsOf(task, matrix.NewView(data), matrix.Rows), setOfAll(task, statistics.Study{Data: data})
		compare(t, set, set.Observe(task), naive(cells, cells, matrix.Rows))
	}
}

func TestSearchesDependOnTheMatrixAlone(t *testing.T) {
	const nulls = 20
	task, data := fixture.Task(t, 1), fixture.Random(t, 14, 19, 0.2, 1)
	data.Values = slices.Repeat([]float64{2}, data.Margins.Presences())
	for _, kind := range fixture.MatrixModels() {
		s := sampler.New(task, data, sampler.Options{Model: kind.Name})
		set := analysis.NewStatisticSet(task, statistics.Study{Data: data}, statistics.PerMatrix, searches...)
		inTurn := make([]float64, 2*nulls)
		s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(inTurn)))
		s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
			return func(task *work.Task, i int, null model.Null) {
				alone := statistics.Study{Data: fixture.CellsOf(task, null.View(task), matrix.Rows).Load(t)}
				want := analysis.NewStatisticSet(task, alone, statistics.PerMatrix, searches...).Observe(task)
				if !slices.Equal(inTurn[2*i:][:2], want) {
					t.Errorf("%s, null %d: %v after other nulls, but %v alone", kind.Name, i, inTurn[2*i:][:2], want)
				}
			}
		})
	}
}

// No nulls are drawn here, so each statistic must check for an interrupt by itself.
func TestEveryStatisticCanBeInterrupted(t *testing.T) {
	data := fixture.Random(t, 1500, 1500, 0.3, 1)
	data.Values = slices.Repeat([]float64{2}, data.Margins.Presences())
	species := fixture.Names(1500)
	study := withTree(fixture.Task(t, 1), statistics.Study{Data: data},
		fixture.RandomClade(rand.New(rand.NewPCG(1, 1)), species).Newick(), species)
	study.Traits = traits.Table{{Name: "size", Values: data.Values[:1500]}}
	study.Space = ordination.New(fixture.Task(t, 2), study.Distances, 2)
	for _, statistic := range statistics.Catalogue() {
		finished := 0
		_, err := work.Run(work.Host{Poll: func(_, _ int64) bool { return false }}, func(task *work.Task) {
			set := analysis.NewStatisticSet(task, study, statistic.Unit, statistic.Name)
			for ; finished < 100_000; finished++ {
				set.Observe(task)
			}
		})
		var failure *fault.Error
		if !errors.As(err, &failure) || failure.Code != fault.Interrupted {
			t.Errorf("%s ended after %d measurements with %v", statistic.Name, finished, err)
		}
	}
}

func naiveSharedSites(species fixture.Cells) (all []float64) {
	for i, a := range species {
		for _, b := range species[i+1:] {
			shared := 0.0
			for site := range a {
				if a[site] > 0 && b[site] > 0 {
					shared++
				}
			}
			all = append(all, shared)
		}
	}
	return all
}

// The values are those of Miller & Harrison (2013), from a million exact draws.
func TestNestedSubsetsMatchesPublishedValues(t *testing.T) {
	task, data := fixture.Task(t, 2), fixture.Real(t, "matrices/montane_mammals.csv")
	r := analysis.NewStatisticSet(task, statistics.Study{Data: data, Species: matrix.Rows}, statistics.PerMatrix,
		"nested_subsets")
	s := sampler.New(task, data, sampler.Options{Seed: 1})
	observed, simulated := r.Observe(task), make([]float64, 200_000)
	s.Each(task, sampler.Selection{Count: len(simulated)}, r.Visitors(r.Grid(simulated)))
	got := summary.Compare(task, r.Statistics[0], observed[0], simulated, nil, summary.Less)
	t.Logf("observed %g, %+v", observed[0], got)
	if observed[0] != 63 || math.Abs(got.Mean-80.7) > 0.12 || math.Abs(got.SD-9.7) > 0.1 ||
		math.Abs(got.PValue-0.0322) > 0.0015 {
		t.Error("want 63, mean 80.7, sd 9.7, p 0.0322")
	}
}
