package sampler_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

// measureDesign returns some usual statistics on n nulls, and their presences in the first region, and in the part
// of that in the top left quarter of the matrix.
func measureDesign(t *testing.T, d fixture.Design, s *sampler.Sampler, n int) map[string][]float64 {
	task, names := fixture.Task(t, 2), []string{"checkerboards", "nodf", "perturbation"}
	if d.Graph != matrix.NoGraph {
		names = append(names, "reciprocity", "transitivity")
	}
	regions := map[string]*matrix.Data{
		"region": fixture.FromCells(t, d.Rows, d.Cols, func(i, j int) bool { return d.Region(i, j) == 0 }),
		"corner": fixture.FromCells(t, d.Rows, d.Cols, func(i, j int) bool {
			return d.Region(i, j) == 0 && 2*i < d.Rows && 2*j < d.Cols
		}),
	}
	values, grid := map[string][]float64{"region": make([]float64, n), "corner": make([]float64, n)},
		make([]float64, n*len(names))
	set := analysis.NewStatisticSet(task, statistics.Study{Data: s.Data()}, statistics.PerMatrix, names...)
	visitors := set.Visitors(set.Grid(grid))
	s.Each(task, sampler.Selection{Count: n}, func(task *work.Task) sampler.Visitor {
		usual := visitors(task)
		return func(task *work.Task, position int, null model.Null) {
			usual(task, position, null)
			for name, region := range regions {
				values[name][position] = float64(matrix.Overlap(task, null.View(task).Lines(task, matrix.Rows), region.Matrix))
			}
		}
	})
	for k, value := range grid {
		values[names[k%len(names)]] = append(values[names[k%len(names)]], value)
	}
	return values
}

// Each line of this survey is half full, so exchanging 0 and 1 keeps the totals, and every cell's mean is a half.
func TestThreeFormsHaveTheMeanThatSymmetryGives(t *testing.T) {
	d := fixture.Ring(3, 200, 20)
	d.Chance = func(i, j int) float64 { return max(0, min(1, float64(6-2*d.Region(i, j)-(i+j)%10))) }
	for stream, want := range map[int]bool{0: true, sampler.UsualStream: false} {
		s := newSampler(t, d.Build(t), sampler.Options{Seed: 1, StreamVersion: stream})
		sums := measureDesign(t, d, s, 1000)["region"]
		if off := depart(sums, 600*20/2, stat.StdDev(sums, nil), math.Inf(1)); (off.bias < 0.1) != want {
			t.Errorf("stream %d is %.2f sd off", s.Options().StreamVersion, off.bias)
		}
	}
}

// structuredMasks returns designs whose cells are in proportion to the square of the scale.
func structuredMasks(scale float64) map[string]fixture.Design {
	times := func(lines int) int { return int(scale * float64(lines)) }
	asGraph := func(graph matrix.Graph, d fixture.Design) fixture.Design {
		d.Graph = graph
		return d
	}
	withCompleteRows := func(every int, d fixture.Design) fixture.Design {
		forms := d.Region
		d.Region = func(i, j int) int {
			if forms(i, j) < 0 && i%every == 0 {
				return 3
			}
			return forms(i, j)
		}
		return d
	}
	r, odds := rand.New(rand.NewPCG(1, 1)), make([]float64, times(320))
	for n := range odds {
		odds[n] = math.Exp(r.NormFloat64())
	}
	zoom := math.Sqrt(scale) // a map has a row for each site, so its side grows more slowly
	sparse := func(int, int) float64 { return 0.03 / scale }
	hexagon := fixture.Forms(6, times(12), times(12), 1, 5)
	neighbours := hexagon.Region
	hexagon.Region = func(i, j int) int {
		if region := neighbours(i, j); region >= 0 {
			return (region + i/times(12)) % 2
		}
		return -1
	}
	return map[string]fixture.Design{
		"ring of 3": fixture.Ring(3, times(60), times(8)), "ring of 4": fixture.Ring(4, times(5), times(5)),
		"ring of 5": fixture.Ring(5, times(6), times(20)), "ring of 6": fixture.Ring(6, times(12), times(12)),
		"ring of 7": fixture.Ring(7, times(30), times(3)), "ring of 8": fixture.Ring(8, times(10), times(10)),
		"sparse ring": fixture.Ring(4, times(100), times(100)).Scaled(sparse),
		"skewed ring": fixture.Ring(4, times(40), times(40)).Scaled(func(i, j int) float64 {
			return min(1.3, 0.1*odds[i]*odds[len(odds)-1-j])
		}),
		"circular band": fixture.Band(times(80), times(12), true), "narrow band": fixture.Band(times(80), 6, true),
		"straight band":            fixture.Band(times(80), times(12), false),
		"ranges":                   fixture.Ranges(int(20*zoom), times(80), 4*zoom, 0),
		"ranges around a lake":     fixture.Ranges(int(20*zoom), times(80), 4*zoom, 5*zoom),
		"seven booklets":           fixture.Forms(7, times(20), times(4), 0, 1, 3),
		"forms, a tenth complete":  withCompleteRows(10, fixture.Ring(3, times(60), times(8))),
		"forms, a fifth complete":  withCompleteRows(5, fixture.Ring(3, times(60), times(8))),
		"sparse, a fifth complete": withCompleteRows(5, fixture.Ring(3, times(100), times(100))).Scaled(sparse),
		"sparse, a third complete": withCompleteRows(3, fixture.Ring(3, times(100), times(100))).Scaled(sparse),
		"tripartite digraph":       asGraph(matrix.Directed, fixture.Forms(3, times(20), times(20), 1, 2)),
		"undirected ring of 6":     asGraph(matrix.Undirected, hexagon),
		"undirected ring of 5":     asGraph(matrix.Undirected, fixture.Forms(5, times(12), times(12), 1, 4)),
	}
}

// No plain chain can serve as the reference, since swaps cannot change these flows. So it is a far longer chain
// with worms, whose moves are tested against enumeration.
func TestStructuredMasksMatchLongChains(t *testing.T) {
	scales, n, quick := []float64{1}, 400, []string{"ring of 8", "ranges around a lake", "undirected ring of 6"}
	if *allReferences {
		scales, n = []float64{1, math.Sqrt(10)}, 4000
	}
	for _, scale := range scales {
		designs := structuredMasks(scale)
		for _, name := range slices.Sorted(maps.Keys(designs)) {
			if *allReferences || slices.Contains(quick, name) {
				t.Run(name, func(t *testing.T) { checkDesign(t, designs[name], n) })
			}
		}
	}
}

func checkDesign(t *testing.T, d fixture.Design, n int) {
	data := d.Build(t)
	s, notices := build(t, data, defaultsFor(data, 1))
	long := defaultsFor(data, 2)
	long.Steps, long.StreamVersion = max(3*s.Options().Steps, 48), sampler.StreamVersion
	got, worst := measureDesign(t, d, s, n), 0.0
	for measure, reference := range measureDesign(t, d, newSampler(t, data, long), n) {
		if slices.Min(reference) == slices.Max(reference) && slices.Equal(reference, got[measure]) {
			continue
		}
		mean, sd := stat.MeanStdDev(reference, nil)
		off := depart(got[measure], mean, sd, float64(n))
		if worst = max(worst, off.bias); !off.acceptable() || *allReferences && off.bias > 0.1 || notices != nil {
			t.Errorf("%s departs by %.3f; notices %v", measure, off, notices)
		}
	}
	t.Logf("%v: stream %d, %d rounds, worst bias %.3f sd", data.Shape(), s.Options().StreamVersion, s.Options().Steps,
		worst)
}

func TestMasksThatHideNoFlowKeepTheUsualStream(t *testing.T) {
	rectangle := fixture.Random(t, 90, 70, 0.4, 1)
	rectangle.Fixed = fixture.FromCells(t, 90, 70, func(i, j int) bool { return i < 70 && j < 40 })
	for name, data := range map[string]*matrix.Data{
		"a rectangle": rectangle, "half at random": withRandomMask(t, fixture.Random(t, 100, 100, 0.4, 1), 0.5),
		"a diagonal": fixture.HeavyTailedGraph(t, 150, 900, 1, matrix.Directed),
	} {
		if stream := newSampler(t, data, defaultsFor(data, 1)).Options().StreamVersion; stream != sampler.UsualStream {
			t.Errorf("%s gets stream %d", name, stream)
		}
	}
}

func TestAMaskTooLargeForWormsGetsAWarning(t *testing.T) {
	if !*allReferences {
		t.Skip("takes some minutes; `make test-references` runs it")
	}
	_, notices := build(t, fixture.Ring(3, 3400, 3400).Build(t), sampler.Options{})
	if len(notices) != 1 || notices[0].Topic != fault.Unmixed {
		t.Errorf("notices %v", notices)
	}
}
