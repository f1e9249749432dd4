package statistics_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/analysis"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/tree"
	"baberuth/internal/fixture"
)

func withTree(t *work.Task, study statistics.Study, newick string, species []string) statistics.Study {
	whole, tipOf := tree.New(t, tree.ParseNewick(t, newick)), map[string]int{}
	for tip, name := range whole.Tips {
		tipOf[name] = tip
	}
	var tips []int
	for _, name := range species {
		tips = append(tips, tipOf[name])
	}
	study.Tree = whole.Prune(t, tips)
	study.Distances = distances.AlongTree(t, study.Tree)
	return study
}

func withTable(t *work.Task, study statistics.Study, table fixture.Cells) statistics.Study {
	all := make([]int, len(table))
	for k := range all {
		all[k] = k
	}
	study.Distances = distances.FromTable(t,
		distances.Given{Size: len(table), At: func(i, j int) float64 { return table[i][j] }}, all)
	return study
}

func isClose(got, want float64) bool {
	return math.Abs(got-want) <= 1e-10*max(1, math.Abs(want)) || math.IsNaN(got) && math.IsNaN(want)
}

// checkAgainstOracle compares every statistic that reads the study's tree or distances with its oracle,
// on the data and on two nulls. It also checks each statistic's upper bound.
func checkAgainstOracle(
	t *rapid.T, s *sampler.Sampler, study statistics.Study, oracle func(*work.Task, *matrix.View) map[string][]float64,
) {
	const nulls = 2
	task := fixture.Task(t, 1)
	wanted := []map[string][]float64{oracle(task, matrix.NewView(study.Data)), nil, nil}
	s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
		return func(task *work.Task, i int, null model.Null) { wanted[1+i] = oracle(task, null.View(task)) }
	})
	for _, statistic := range statistics.Catalogue() {
		isRelated := statistic.Needs.Any(statistics.Tree | statistics.Distances)
		if !isRelated || statistic.Unit == statistics.PerMatrix || study.Lacking(statistic.Needs) != "" {
			continue
		}
		set, each := analysis.NewStatisticSet(task, study, statistic.Unit, statistic.Name), study.Count(statistic.Unit)
		got := append(set.Observe(task), make([]float64, nulls*each)...)
		s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(got[each:])))
		for i, want := range wanted {
			if own := got[i*each:][:each]; !slices.EqualFunc(own, want[statistic.Name], isClose) {
				t.Fatalf("%s on matrix %d with %+v:\n%v, want\n%v", statistic.Name, i, s.Options(), own, want[statistic.Name])
			}
		}
		largest := math.Inf(1)
		if statistic.MaxValue != nil {
			largest = statistic.MaxValue(task, study)
		}
		if slices.ContainsFunc(got, func(value float64) bool { return value < 0 || value > largest*(1+1e-12) }) {
			t.Fatalf("%s leaves the range from 0 to %g", statistic.Name, largest)
		}
	}
}

func TestTreesAndTablesMatchTheirDefinitionsUnderEveryModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, options := fixture.AnyModel(t)
		task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(options.Seed, 5))
		study := statistics.Study{Data: data, Species: matrix.Side(options.Seed % 2)}
		count := study.Lines(study.Species)
		if presences := data.Margins.Presences(); count < 2 || presences > 2500 || study.Count(statistics.PerSite) > 129 {
			t.Skip("the oracles would be slow")
		}
		s := sampler.New(task, data, options)
		study.Data = s.Data()
		clade, species := fixture.RandomClade(r, fixture.Names(count+r.IntN(3)*r.IntN(9))), fixture.Names(count)
		branches := clade.Branches(species)
		table := fixture.PathLengths(branches, count)
		if slices.Max(table[0]) == 0 {
			t.Skip("the tree has no length")
		}
		oracle := func(task *work.Task, view *matrix.View) map[string][]float64 {
			sites := fixture.CellsOf(task, view, study.Species.Other())
			all := fixture.DistanceStatistics(sites, table, view.HasValues())
			maps.Copy(all, fixture.BranchStatistics(sites, branches))
			maps.Copy(all, fixture.FunctionalStatistics(sites, table))
			return all
		}
		checkAgainstOracle(t, s, withTree(task, study, clade.Newick(), species), oracle)
		checkAgainstOracle(t, s, withTable(task, study, table), oracle)
	})
}

// A tree this large is traversed in several chunks.
func TestEveryTierIsRightOnALargeTreeWithTheSameDigits(t *testing.T) {
	const count = 3300
	task, species := fixture.Task(t, 1), fixture.Names(count)
	clade := fixture.RandomClade(rand.New(rand.NewPCG(1, 1)), fixture.Names(count))
	study := statistics.Study{Data: fixture.Random(t, 11, count, 0.02, 1), Species: matrix.Cols}
	for n := range study.Data.Margins.Presences() {
		study.Data.Values = append(study.Data.Values, float64(1+n%7))
	}
	study = withTree(task, study, clade.Newick(), species)
	sites, branches := fixture.CellsOf(task, matrix.NewView(study.Data), matrix.Rows), clade.Branches(species)
	want := fixture.DistanceStatistics(sites, fixture.PathLengths(branches, count), true)
	maps.Copy(want, fixture.BranchStatistics(sites, branches))
	var portable []float64
	fixture.EachTier(t, func(tier kernel.Tier) {
		got := analysis.NewStatisticSet(task, study, statistics.PerSitePair, "beta_mpd", "beta_mntd", "weighted_unifrac").
			Observe(task)
		if tier == kernel.Portable {
			portable = got
		}
		if !slices.Equal(got, portable) ||
			!slices.EqualFunc(got, slices.Concat(want["beta_mpd"], want["beta_mntd"], want["weighted_unifrac"]), isClose) {
			t.Errorf("%v: got %v", tier, got)
		}
	})
}

// The tree is a ladder, or caterpillar: tip k joins the spine at depth k by a branch of length 1, and
// the last two tips have the same parent.
func TestALadder100000Deep(t *testing.T) {
	const tips = 100_001
	task, species := fixture.Task(t, 1), fixture.Names(tips)
	var leftFirst, rightFirst strings.Builder
	for k := range tips - 2 {
		fmt.Fprintf(&leftFirst, "(s%d:1,", k)
	}
	fmt.Fprintf(&leftFirst, "(s%d:1,s%d:1)%s;", tips-2, tips-1, strings.Repeat(":1)", tips-2))
	fmt.Fprintf(&rightFirst, "%ss%d:1", strings.Repeat("(", tips-1), tips-1)
	for k := tips - 2; k >= 0; k-- {
		fmt.Fprintf(&rightFirst, ",s%d:1):1", k)
	}
	data := fixture.FromCells(t, 3, tips, func(site, k int) bool {
		return [3]bool{true, k == 0 || k == tips-1, k == 10 || k == 20}[site]
	})
	for _, newick := range []string{leftFirst.String(), rightFirst.String()} {
		study := withTree(task, statistics.Study{Data: data, Species: matrix.Cols}, newick, species)
		got := analysis.NewStatisticSet(task, study, statistics.PerSite, "pd", "mntd").Observe(task)
		want := []float64{2*tips - 2, tips, 22, 3 - 2.0/tips, tips, 12}
		got, want = append(got, analysis.NewStatisticSet(task, study, statistics.PerSitePair, "beta_mpd").Observe(task)[2]),
			append(want, (12+22+tips-10+tips-20)/4.0)
		got, want = append(got, analysis.NewStatisticSet(task, study, statistics.PerSitePair, "beta_mntd").Observe(task)[2]),
			append(want, (12+tips-20+12+22)/4.0)
		if !slices.EqualFunc(got, want, isClose) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// Species at distance 0 from each other make tied values common, and rounding noise would break those
// ties.
func TestZeroDistancesGiveExactlyZero(t *testing.T) {
	task, data := fixture.Task(t, 1), fixture.ParseCells("1370 0520 1000").Load(t)
	study := withTree(task, statistics.Study{Data: data, Species: matrix.Cols},
		"(((s0:0,s1:0):0,s2:0):123456789.1,s3:0.3);", fixture.Names(4))
	within := analysis.NewStatisticSet(task, study, statistics.PerSite, "mpd", "mntd").Observe(task)
	all := slices.Concat(within[:2], within[3:5],
		analysis.NewStatisticSet(task, study, statistics.PerSitePair, "beta_mpd", "beta_mntd").Observe(task))
	if slices.Max(all) != 0 || slices.Min(all) != 0 {
		t.Errorf("got %v", all)
	}
}
