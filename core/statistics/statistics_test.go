package statistics_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/analysis"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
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

func TestStatisticsMatchTheirDefinitions(t *testing.T) {
	names := []string{"checkerboards", "c_score", "checker", "combinations", "nested_subsets", "nodf", "nodf_rows", "nodf_columns"}
	rapid.Check(t, func(t *rapid.T) {
		task, data := fixture.Task(t, 1), fixture.EdgeMatrix(t)
		lines := [2][]string{strings.Fields(fixture.Format(data.Matrix)), strings.Fields(fixture.Format(data.Transposed(task).Matrix))}
		var units, apart, nested, pairs [2]float64
		for side := range lines {
			units[side], apart[side], nested[side], pairs[side] = naivePairs(lines[side])
		}
		for species, sites := range [][]string{lines[1], lines[0]} {
			want := []float64{
				units[species], units[species] / pairs[species], apart[species],
				float64(len(slices.Compact(slices.Sorted(slices.Values(sites))))), naiveNestedSubsets(sites),
				(nested[0] + nested[1]) / (pairs[0] + pairs[1]), nested[0] / pairs[0], nested[1] / pairs[1],
			}
			got := analysis.NewGauge(task, statistics.Study{Data: data, Species: matrix.Side(species)}, statistics.PerMatrix, names...).Observe(task)
			for i, name := range names {
				if math.Abs(got[i]-want[i]) > 1e-9 || math.IsNaN(got[i]) != math.IsNaN(want[i]) {
					t.Fatalf("%s with species on side %d: %g, want %g", name, species, got[i], want[i])
				}
			}
		}
	})
}

// The values are those of Miller & Harrison (2013), from a million exact draws.
func TestNestedSubsetsMatchesPublishedValues(t *testing.T) {
	task, data := fixture.Task(t, 2), fixture.Real(t, "matrices/montane_mammals.csv")
	r := analysis.NewGauge(task, statistics.Study{Data: data, Species: matrix.Rows}, statistics.PerMatrix, "nested_subsets")
	s, err := sampler.New(task, data, sampler.Options{Seed: 1})
	fixture.Must(t, err)
	observed, simulated := r.Observe(task), make([]float64, 200_000)
	s.Each(task, sampler.Selection{Count: len(simulated)}, r.Visitors(r.Grid(simulated)))
	got := summary.Compare(task, r.Statistics[0], observed[0], simulated, summary.Less)
	t.Logf("observed %g, %+v", observed[0], got)
	if observed[0] != 63 || math.Abs(got.Mean-80.7) > 0.12 || math.Abs(got.SD-9.7) > 0.1 || math.Abs(got.PValue-0.0322) > 0.0015 {
		t.Error("want 63, mean 80.7, sd 9.7, p 0.0322")
	}
}
