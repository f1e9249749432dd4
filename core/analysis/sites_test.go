package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

func onTree(test, newick string, species []string, more ...record.Field) record.Record {
	return append(record.Record{record.Of("test", test), record.Of("newick", newick),
		record.Of("column_names", species...)}, more...)
}

func scale(c *fixture.Clade, factor float64) {
	c.Length *= factor
	for _, child := range c.Children {
		scale(child, factor)
	}
}

func everyNull(task *work.Task, s *sampler.Sampler, nulls int) (all []fixture.Cells) {
	s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
		return func(task *work.Task, _ int, null model.Null) {
			all = append(all, fixture.CellsOf(task, null.View(task), matrix.Rows))
		}
	})
	return all
}

// One tip lies far from the rest, so the values are small compared with their upper bound.
func TestSiteSummariesKeepTheirDigitsInAnyUnit(t *testing.T) {
	const nulls = 200
	task, species, data := fixture.Task(t, 1), fixture.Names(30), fixture.Random(t, 6, 30, 0.3, 2)
	s := newSampler(t, data.Padded(task, matrix.Cols, 1), sampler.Options{})
	for _, unit := range []float64{1e-6, 1, 1e9} {
		clade := &fixture.Clade{
			Children: []*fixture.Clade{fixture.RandomClade(rand.New(rand.NewPCG(1, 1)), species), {Name: "far", Length: 1e4}},
		}
		scale(clade, unit)
		all := append(slices.Clone(species), "far")
		got := runInParts(task, s, onTree("site_test", clade.Newick(), all, record.Of("statistic", "pd")),
			summary.Range{Count: nulls})
		var simulated fixture.Cells
		for _, null := range everyNull(task, s, nulls) {
			simulated = append(simulated, fixture.BranchStatistics(null, clade.Branches(all))["pd"])
		}
		for site, values := range simulated.Transposed() {
			mean, sd := stat.MeanStdDev(values, nil)
			atMost := floats.Count(func(value float64) bool { return value <= got["observed"][site] }, values)
			if math.Abs(got["mean"][site]/mean-1) > 1e-10 || math.Abs(got["sd"][site]/sd-1) > 1e-10 ||
				got["p_less"][site] != float64(atMost+1)/(nulls+1) {
				t.Errorf("unit %g, site %d: mean %g and sd %g, want %g and %g", unit, site, got["mean"][site], got["sd"][site],
					mean, sd)
			}
		}
	}
}

// worstErrors compares the means and sds over the nulls with the exact ones over every subset of the
// species. It returns the largest difference, in standard errors.
func worstErrors(t *testing.T, sites int, options sampler.Options) (worst float64) {
	const count, nulls = 10, 4000
	task, species, r := fixture.Task(t, 1), fixture.Names(count), rand.New(rand.NewPCG(3, 3))
	clade := fixture.RandomClade(r, species)
	branches := clade.Branches(species)
	data := fixture.FromCells(t, sites, count, func(_, k int) bool { return r.IntN(count) > k })
	table, s := fixture.PathLengths(branches, count), newSampler(t, data, options)
	for _, name := range []string{"pd", "mpd", "mntd"} {
		got := runInParts(task, s, onTree("site_test", clade.Newick(), species, record.Of("statistic", name)),
			summary.Range{Count: nulls})
		for richness := 2; richness < count; richness++ {
			var values []float64
			for _, subset := range combin.Combinations(count, richness) {
				site := fixture.Cells{make([]float64, count)}
				for _, k := range subset {
					site[0][k] = 1
				}
				values = slices.Concat(values, fixture.BranchStatistics(site, branches)[name],
					fixture.DistanceStatistics(site, table, false)[name])
			}
			mean, sd := stat.PopMeanStdDev(values, nil)
			closedForm := floats.Sum(slices.Concat(table...)) / (count * (count - 1))
			if name == "mpd" && math.Abs(mean-closedForm) > 1e-9 {
				t.Fatalf("the oracle's mean is %g, not %g", mean, closedForm)
			}
			errorOfSD := math.Sqrt((stat.Moment(4, values, nil)/(sd*sd) - sd*sd) / (4 * nulls))
			for site, total := range data.Margins.Rows {
				if total == richness {
					worst = max(worst, math.Abs(got["mean"][site]-mean)/sd*math.Sqrt(nulls), math.Abs(got["sd"][site]-sd)/errorOfSD)
				}
			}
		}
	}
	return worst
}

// The larger matrix has enough sites that one of each richness represents the others.
func TestShuffledLabelsGiveTheMomentsOfAUniformSubset(t *testing.T) {
	for _, sites := range []int{20, 600} {
		if worst := worstErrors(t, sites, sampler.Options{Model: "column_labels"}); !(worst > 0 && worst < 4) {
			t.Errorf("%d sites: off by %.1f standard errors", sites, worst)
		}
	}
	if worst := worstErrors(t, 20, sampler.Options{Model: "rows_weighted"}); worst < 8 {
		t.Errorf("a model that prefers common species is off by only %.1f", worst)
	}
}

func TestNoSiteRepresentsOthersWhereTheirNullsDiffer(t *testing.T) {
	const sites, nulls = 600, 3
	task, species, data := fixture.Task(t, 1), fixture.Names(6), fixture.Random(t, sites, 6, 0.7, 4)
	for n := range data.Margins.Presences() {
		data.Values = append(data.Values, float64(1+n%5))
	}
	clade := fixture.RandomClade(rand.New(rand.NewPCG(2, 2)), species)
	branches := clade.Branches(species)
	for name, o := range map[string]sampler.Options{
		"mpd": {Model: "column_labels", Abundances: model.Natural}, "pe": {Model: "column_labels"},
		"pd": {Model: "column_labels", ColumnStrata: []int32{0, 0, 0, 1, 1, 1}}, "rpd": {Model: "row_labels"},
	} {
		s, want := newSampler(t, data, o), make([]float64, sites)
		got := runInParts(task, s, onTree("site_test", clade.Newick(), species, record.Of("statistic", name)),
			summary.Range{Count: nulls})
		for _, null := range everyNull(task, s, nulls) {
			both := slices.Concat(fixture.BranchStatistics(null, branches)[name],
				fixture.DistanceStatistics(null, fixture.PathLengths(branches, 6), true)[name])
			floats.AddScaled(want, 1.0/nulls, both)
		}
		for site, mean := range got["mean"] {
			if math.Abs(mean-want[site]) > 1e-9 {
				t.Fatalf("%s of site %d: %g, want %g", name, site, mean, want[site])
			}
		}
	}
}

func TestSplittingTheNullsOfATreeChangesNoDigit(t *testing.T) {
	species := fixture.Names(40)
	newick := fixture.RandomClade(rand.New(rand.NewPCG(1, 1)), species).Newick()
	ofSites := onTree("site_test", newick, species, record.Of("statistic", "pd", "mpd", "mntd", "rpd", "rpe"))
	ofPairs := onTree("beta_test", newick, species, record.Of("statistic", "beta_mpd", "beta_mntd"))
	for sites, tests := range map[int][]record.Record{20: {ofSites, ofPairs, onTree("canape", newick, species)},
		8000: {ofSites}} {
		for _, name := range []string{"fill", "column_labels"} {
			s := newSampler(t, fixture.Random(t, sites, 40, 0.1, 1), sampler.Options{Model: name})
			for _, options := range tests {
				requireSameInParts(t, s, options)
			}
		}
	}
}

func realStudy(t *testing.T, table, newick, test string, more ...record.Field) (*matrix.Data, record.Record) {
	species, columns := fixture.RealColumns(t, table)
	return columns.Transposed().Load(t).WithoutValues(), onTree(test, fixture.RealText(t, newick), species, more...)
}

// Biodiverse gives PD as a share of the tree's total length. Its PD on the alternative tree is that
// share divided by RPD.
func TestObservedValuesMatchBiodiverse(t *testing.T) {
	task, names := fixture.Task(t, 1), []string{"pd", "rpd", "pe", "pe_alt", "rpe"}
	data, options := realStudy(t, "trees/biodiverse_example.csv", "trees/biodiverse_example.nwk", "site_test",
		record.Of("statistic", names...))
	headers, want := fixture.RealColumns(t, "trees/biodiverse_example_values.csv")
	observed := runInParts(task, newSampler(t, data, sampler.Options{}), options, summary.Range{Count: 1})["observed"]
	got := map[string][]float64{}
	for n, name := range names {
		got[name] = observed[n*len(want[0]):][:len(want[0])]
	}
	full := fixture.FromCells(t, 1, len(data.Margins.Cols), func(_, _ int) bool { return true })
	floats.Scale(1/runInParts(task, newSampler(t, full, sampler.Options{}), options,
		summary.Range{Count: 1})["observed"][0], got["pd"])
	got["pd_alt"] = floats.DivTo(make([]float64, len(want[0])), got["pd"], got["rpd"])
	for n, name := range headers {
		if !floats.EqualApprox(got[name], want[n], 1e-12) {
			t.Errorf("%s: got %v, want %v", name, got[name][:3], want[n][:3])
		}
	}
}

func classByRanks(pe, alternative, rpeBelow, rpeAbove float64) string {
	switch candidate := pe > 0.95 || alternative > 0.95; {
	case candidate && rpeBelow > 0.975:
		return "paleo"
	case candidate && rpeAbove > 0.975:
		return "neo"
	case pe > 0.99 && alternative > 0.99:
		return "super"
	case candidate:
		return "mixed"
	}
	return "not significant"
}

func TestCanapeAgreesWithBiodiverseOnAcacia(t *testing.T) {
	const nulls = 999
	data, options := realStudy(t, "trees/acacia.csv.gz", "trees/acacia.nwk", "canape")
	_, ranks := fixture.RealColumns(t, "trees/acacia_biodiverse_ranks.csv.gz")
	agreement := func(o sampler.Options) float64 {
		same, counts, s := 0.0, map[string]int{}, newSampler(t, data, o)
		classes := fixture.Compute(t, 2, func(task *work.Task) (classes []string) {
			test, _ := analysis.NewTest(task, data, options)
			test.Run(task, s, summary.Range{Count: nulls})
			test.Tabulate(task, s, func(table record.Record) { classes = table.Texts(task, "endemism") })
			return classes
		})
		for site, class := range classes {
			want := classByRanks(ranks[0][site]/nulls, ranks[1][site]/nulls, ranks[2][site]/nulls, 1-ranks[2][site]/nulls)
			counts[want]++
			if class == want {
				same++
			}
		}
		if got := fmt.Sprint(counts); got != "map[mixed:170 neo:7 not significant:2784 paleo:35 super:41]" {
			t.Fatalf("Biodiverse's ranks give %s", got)
		}
		return same / float64(len(classes))
	}
	own, unmixed := agreement(sampler.Options{Seed: 1}), agreement(sampler.Options{Seed: 1, Method: "swap", Steps: 1000})
	t.Logf("%.4f agree, and %.4f after a short chain", own, unmixed)
	if own < 0.98 || unmixed >= 0.98 {
		t.Fail()
	}
}
