package sampler_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

func asGraph(t *testing.T, graph matrix.Graph, text string) *matrix.Data {
	data := fixture.ParseMasked(t, text)
	data.Graph = graph
	return data
}

func defaultsFor(data *matrix.Data, seed int) sampler.Options {
	return sampler.Options{Model: model.DefaultFor(data.Graph), Seed: uint64(seed)}
}

// firstNulls returns the first null for each of that many seeds, so that each comes from a
// different hub.
func firstNulls(t *testing.T, data *matrix.Data, seeds int) []string {
	return fixture.Compute(t, 2, func(task *work.Task) []string {
		nulls := make([]string, seeds)
		task.Each(seeds, 50, func(task *work.Task, _, low, high int) {
			for seed := low; seed < high; seed++ {
				s := sampler.New(task, data, defaultsFor(data, seed))
				nulls[seed] = drawSelection(t, s, 1, sampler.Selection{Count: 1})[0]
			}
		})
		return nulls
	})
}

func evenChances(all []string) map[string]float64 {
	chances := map[string]float64{}
	for _, text := range all {
		chances[text] = 1
	}
	return chances
}

// checkUniform tests the nulls of many seeds, and many nulls of one seed.
func checkUniform(t *testing.T, data *matrix.Data, all []string, significance float64) {
	t.Helper()
	s, notices := build(t, data, defaultsFor(data, 1))
	frozen := len(notices) == 1 && notices[0].Topic == fault.Frozen
	if frozen != (len(all) == 1) || len(notices) > 0 && !frozen {
		t.Errorf("%s has %d matrices, and the notices %v", fixture.Describe(data), len(all), notices)
	}
	if len(all) == 1 {
		return
	}
	overSeeds := fixture.FitP(firstNulls(t, data, 400+6*len(all)), evenChances(all))
	inOneSeed := fixture.FitP(draw(t, s, 6000), evenChances(all))
	if min(overSeeds, inOneSeed) < significance {
		t.Errorf("%s, %d rounds: p = %g over seeds, and %g in one", fixture.Describe(data), s.Options().Steps, overSeeds,
			inOneSeed)
	}
}

func TestCasesThatTradesCannotConnectAreUniform(t *testing.T) {
	for _, c := range []struct {
		data  *matrix.Data
		count int
	}{
		{asGraph(t, matrix.Directed, "010 001 100"), 2},
		// The triangle, and a vertex joined to it all.
		{asGraph(t, matrix.Directed, "0101 0011 1001 1110"), 2},
		{asGraph(t, matrix.Directed, "010111 001111 100111 000010 000001 000100"), 4}, // two triangles
		{asGraph(t, matrix.Directed, "0100 0010 0001 1000"), 9},
		{fixture.LongCycle(t, 3), 2},
		{fixture.LongCycle(t, 12), 2},
		{asGraph(t, matrix.NoGraph, "10... .10.. 0.10. ...10 ..0.1"), 3},                // two cycles that share a cell
		{asGraph(t, matrix.Undirected, "01...0 100... .001.. ..100. ...001 0...10"), 2}, // a cycle of six
		{asGraph(t, matrix.Undirected, "01100 100.. 100.. 0..01 0..10"), 2},             // two triangles that share a vertex
		{asGraph(t, matrix.Undirected, "010... 100... 0001.. ..1000 ...001 ...010"), 1}, // only a directed graph could differ
		{asGraph(t, matrix.Undirected, "010000 100000 000100 001000 000001 000010"), 15},
		{asGraph(t, matrix.Undirected, "01001 10100 01010 00101 10010"), 12},
		// Dense, so switches move its absences.
		{asGraph(t, matrix.Undirected, "001111 001111 110011 110011 111100 111100"), 15},
		{asGraph(t, matrix.NoGraph, "1. 01"), 1},
	} {
		all := fixture.EnumerateAround(c.data, 100)
		if len(all) != c.count {
			t.Fatalf("%s has %d matrices, want %d", fixture.Describe(c.data), len(all), c.count)
		}
		checkUniform(t, c.data, all, fixture.Significance)
	}
	if p := fixture.UniformP(firstNulls(t, fixture.LongCycle(t, 100), 300), 2); p < fixture.Significance {
		t.Errorf("a cycle through 200 lines: p = %g", p)
	}
}

// These are the slowest that a search of thousands of small cases found.
func TestSlowSmallCasesAreUniform(t *testing.T) {
	for text, graph := range map[string]matrix.Graph{
		"10.1#. .#1#10 11#0.1 #11.11 1#110. .10#11": matrix.NoGraph,
		"111011 110010 100111 001101 111010 101101": matrix.Undirected,
		"001110 0.0111 100010 110111 1111.0 010101": matrix.Undirected, "0101 1110 0111 1011": matrix.Undirected,
	} {
		data := asGraph(t, graph, text)
		checkUniform(t, data, fixture.EnumerateAround(data, 150), fixture.Significance)
	}
}

func TestRandomMasksAndDegreesAreUniform(t *testing.T) {
	each, r := 6, rand.New(rand.NewPCG(17, 1))
	if *allReferences {
		each = 200
	}
	for _, graph := range []matrix.Graph{matrix.NoGraph, matrix.Directed, matrix.Undirected} {
		for _, share := range []float64{0, 0.15, 0.35, 0.55} {
			for found := 0; found < each && (share > 0 || graph != matrix.NoGraph); {
				data := fixture.SmallMasked(t, r, graph, share)
				if all := fixture.EnumerateAround(data, 150); all != nil {
					checkUniform(t, data, all, fixture.Significance/float64(each))
					found += min(len(all)-1, 1)
				}
			}
		}
	}
}

// Each matrix is scored by its similarity to the others among the data and its nulls. With the hub,
// the data's rank is uniform however short the chain is.
func TestHubGivesUniformRanksWithFixedCells(t *testing.T) {
	for _, data := range []*matrix.Data{
		asGraph(t, matrix.Directed, "01100 00110 10000 10001 01000"),
		asGraph(t, matrix.NoGraph, "110..0 0.11.0 .0.101 100.1. 0.0.10"),
		asGraph(t, matrix.Undirected, "011100 101000 110010 100001 001000 000100"),
		asGraph(t, matrix.Undirected, "011.00. 10100.0 1100.00 .000110 00.1001 0.01000 .000100"),
	} {
		for _, steps := range []int{1, 3} {
			options := defaultsFor(data, 0)
			options.Steps = steps
			if p := rankAmong(t, fixture.EnumerateAround(data, 1000), data, options, 4000); p < fixture.Significance {
				t.Errorf("%s, %d rounds: p = %g", fixture.Describe(data), steps, p)
			}
		}
	}
}

// keeping returns an oracle's outcomes that agree with the data in its fixed cells, and are graphs of its kind.
func keeping(data *matrix.Data, given cells, outcomes []outcome) []outcome {
	return slices.DeleteFunc(outcomes, func(o outcome) bool {
		for i, row := range o.cells {
			for j, value := range row {
				isFixed := data.Fixed != nil && data.Fixed.Matrix.Has(i, j) || data.IsOneMode() && i == j
				if isFixed && value != given[i][j] || data.Graph == matrix.Undirected && value != o.cells[j][i] {
					return true
				}
			}
		}
		return false
	})
}

func TestFixedCellsGoWithOtherModelsAbundancesAndStrata(t *testing.T) {
	const matrixText, mask, graphText = "3100 0201 2010", "0100 0010 0000", "0300 3000 0002 0020"
	halves := []int32{0, 1, 0, 1}
	for _, c := range []struct {
		text, mask string
		options    sampler.Options
		oracle     oracle
	}{
		{matrixText, mask, sampler.Options{Model: "rows"}, rowsOracle},
		{matrixText, mask, sampler.Options{Model: "columns"}, onColumns(rowsOracle)},
		{matrixText, mask, sampler.Options{Model: "fill"}, fillOracle},
		{matrixText, mask, sampler.Options{Model: "fill", ColumnStrata: halves},
			inStrata(fillOracle, make([]int32, 3), halves)},
		{matrixText, mask, sampler.Options{Model: "rows", Abundances: model.Natural}, withValues(rowsOracle, withinRows)},
		{matrixText, mask, sampler.Options{Abundances: model.WithinRows}, withValues(marginsOracle, withinRows)},
		{matrixText, mask, sampler.Options{Abundances: model.Anywhere}, withValues(marginsOracle, anywhere)},
		{"1" + strings.Repeat("0", 39), "011" + strings.Repeat("0", 37), sampler.Options{Model: "rows"}, rowsOracle},
		{"5100 0020 0003 1000", "", sampler.Options{Model: "directed", Abundances: model.Natural},
			withValues(marginsOracle, anywhere)},
		{graphText, "", sampler.Options{Model: "undirected", Abundances: model.Natural}, withValues(marginsOracle, anywhere)},
		{graphText, "", sampler.Options{Model: "undirected", Abundances: model.Natural, Strata: halves},
			inStrata(withValues(marginsOracle, anywhere), halves, halves)},
		{graphText, "", sampler.Options{Model: "directed", Strata: halves},
			inStrata(marginsOracle, halves, make([]int32, 4))},
	} {
		given := fixture.ParseCells(c.text)
		data := given.Load(t)
		if c.mask != "" {
			data.Fixed = fixture.Parse(t, c.mask)
		}
		s, chances := newSampler(t, data, c.options), map[string]float64{}
		if c.options.Abundances == model.Presences {
			given = presences(given)
		}
		for _, o := range keeping(s.Data(), given, c.oracle(given)) {
			chances[key(o.cells)] = 1
		}
		var draws []string
		for _, null := range drawCells(t, s, 2, sampler.Selection{Count: 20_000}) {
			draws = append(draws, key(null))
		}
		if p := fixture.FitP(draws, chances); p < fixture.Significance || len(chances) < 2 {
			t.Errorf("%+v on %q: p = %g among %d", c.options, c.text, p, len(chances))
		}
	}
}

func TestLengthIgnoresTheFreeCells(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 2))
	for trial := range 60 {
		data := fixture.SmallMasked(t, r, matrix.Graph(trial%3), 0.3)
		s := newSampler(t, data, defaultsFor(data, 1))
		other := fixture.Parse(t, draw(t, s, 1)[0])
		other.Fixed = data.Fixed
		if steps := newSampler(t, other, defaultsFor(data, 1)).Options().Steps; steps != s.Options().Steps {
			t.Errorf("%s takes %d rounds, but its null %d", fixture.Describe(data), s.Options().Steps, steps)
		}
	}
}
