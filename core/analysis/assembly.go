package analysis

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness"
	"baberuth/core/summary"
)

// assembly_test names the processes that part or join each pair of sites. It runs two models. The host's sampler draws
// the species and individuals of each site again, and a second one, which the test makes, shuffles the species' labels.
func init() {
	register(Kind{
		Name: "assembly_test", Unit: statistics.PerSitePair, Statistics: assemblyStatistics,
		Options: slices.Concat([]string{"pool"}, treeOptions, groupOptions, binOptions), Adjust: "none",
		usual: usualForAssembly, bind: bindAssembly, newSummary: newAssembly, bytesEach: assemblyBytes,
		secondSampler: labelShuffler, cautions: assemblyCautions, tooLarge: sizes.AssemblyPairs,
		Lines: []string{"site_1", "site_2"}, Values: summary.Processes, Class: "process", Classes: summary.Processes,
		Optional: []string{"beta_nti", "raup_crick", "process", "group"}, Format: sampler.GroupsFormat,
		Settings: []string{"n", "species", "added", "bin_count"},
		Title:    "Assembly processes, from shuffles of the species' labels and from nulls with ",
		Digest:   SharesOfProcesses, Figure: StackedBars,
	})
}

// assemblyStatistics are those of the first model and of the second, if there are no bins.
var assemblyStatistics = []string{"relative_bray_curtis", "beta_mntd"}

// regionalModel is the one that Raup-Crick draws from.
const regionalModel = "sites_weighted"

const countsFromShares = "give the counts, or multiply each site's shares by its number of reads or individuals, " +
	"and round"

func usualForAssembly(t *work.Task, given record.Record) question.Usual {
	if len(given.Only(question.AskedFields...)) > 0 {
		refuseOtherModel(t)
	}
	return question.Usual{Model: regionalModel, Abundances: model.RegionalShares, ForFractions: countsFromShares}
}

func refuseOtherModel(t *work.Task) {
	t.Fail(fault.Argument, "assembly_test has its own two models, so it takes no `model`, `abundances` or `nulls`, and "+
		"only a sampler with model = %q and abundances = %q; for others, use beta_test", regionalModel, model.RegionalShares)
}

// bindAssembly gives each scope a twin for the second model.
func bindAssembly(t *work.Task, test *Test, given record.Record, relatives *relatives) {
	data := test.study.Data
	switch {
	case test.hasGivenNulls || data.Values == nil:
		refuseOtherModel(t)
	case relatives.tree == nil:
		t.Fail(fault.Argument, "assembly_test needs a `tree`")
	case !slices.ContainsFunc(data.Values, func(value float64) bool { return value != 1 }):
		t.Fail(fault.Data, "assembly_test needs counts, but the matrix has only 0 and 1; for presences, run beta_test "+
			`on "beta_mntd" with model = "species_labels", and on "sorensen" with model = %q`, regionalModel)
	}
	test.requirePairsOfFilledSites(t)
	use := findStatistics(t, test.kind.Unit, assemblyStatistics)
	relatives.attach(t, &test.study, use, test.ownPools)
	test.bins = readBins(t, test.study, given, relatives)
	first, second := use[:1], use[1:]
	if test.bins != nil {
		test.checkSize(t, len(use)*len(test.bins.labels))
	}
	var twins []*scope
	for n, s := range test.scopes {
		study := test.studyOf(t, s, use, relatives)
		if test.bins != nil && (n == 0 || test.ownPools) { // otherwise every scope has the same species
			ofSpecies := test.bins.of
			if test.ownPools {
				ofSpecies = work.Pick(t, ofSpecies, s.part[study.Species])
			}
			bins := relatedness.NewBins(t, study.Tree, ofSpecies, len(test.bins.labels))
			first, second = bins.BrayCurtis(t), bins.PairwiseDistance(t)
		}
		twin := *s
		s.set, twin.set = bindStatistics(t, study, test.kind.Unit, first), bindStatistics(t, study, test.kind.Unit, second)
		twin.first, twin.ofSecondModel = len(first), true
		twins = append(twins, &twin)
	}
	test.scopes, test.statistics = append(test.scopes, twins...), slices.Concat(first, second)
}

// requirePairsOfFilledSites refuses an empty site, which is the same in every null and so would pass for chance.
func (test *Test) requirePairsOfFilledSites(t *work.Task) {
	side := test.rows.side
	totals := test.study.Data.Margins.Totals(side)
	if len(totals) < 2 {
		t.Fail(fault.Data, "%s compares pairs of sites, but the matrix has one %s; check `species`", test.kind.Name, side)
	}
	empty := slices.DeleteFunc(work.UpTo[int](t, len(totals)), func(site int) bool { return totals[site] > 0 })
	if len(empty) > 0 {
		t.Fail(fault.Data, "%s cannot compare a site that has no species; drop %s", test.kind.Name, fault.Lines(side, empty))
	}
}

// labelShuffler returns the sampler of the second model. It has the seed, the strata and the pools of the first, and
// shuffles within any bins.
func labelShuffler(t *work.Task, test *Test, first *sampler.Sampler) *sampler.Sampler {
	own, species := first.Options(), test.study.Species
	if own.Model != model.Find(t, regionalModel, species).Name || own.Abundances != model.RegionalShares {
		refuseOtherModel(t)
	}
	strata := [2][]int32{own.Strata, own.ColumnStrata}
	if test.bins != nil {
		strata[species] = names.Crossed(t, test.bins.of, strata[species])
	}
	return sampler.New(t, first.Data(), sampler.Options{
		Model: model.Find(t, "species_labels", species).Name, Abundances: model.Natural, Seed: own.Seed,
		Strata: strata[matrix.Rows], ColumnStrata: strata[matrix.Cols],
		Pools: model.Pools{Of: own.Pools.Of, Side: own.Pools.Side},
	})
}

func assemblyBytes(test *Test) float64 {
	if test.bins == nil {
		return deviationBytes(test)
	}
	return float64(summary.RankBytes) + float64(float64(copiesOfPart*summary.RankPartBytes)*test.parts)
}

func newAssembly(t *work.Task, test *Test) summary.Summary {
	r := test.rows
	if test.bins == nil {
		return summary.Assembly{Deviations: newDeviations(t, test)}
	}
	summary.CheckDeviationNulls(t, test.nulls)
	return summary.AssemblyByBin{
		Ranks: summary.NewRanks(t, test.observed, r.count()), Shares: test.bins.shares(t, test.study),
		Sizes: test.bins.sizes(t), First: r.lineColumn(t, 0), Second: r.lineColumn(t, 1), Groups: r.byGroup(t),
	}
}

func assemblyCautions(t *work.Task, test *Test) (cautions []string) {
	if test.bins != nil {
		cautions = test.bins.cautions(t, test.study)
	}
	totals := test.study.Data.Margins.Totals(test.study.Species)
	if absent := len(totals) - matrix.Occupied(totals); absent > 0 && test.pool == poolOfMatrix {
		cautions = append(cautions, fmt.Sprintf("the shuffles include %s found at no site; drop those, "+
			"unless they belong to the pool", fault.Count(absent, "species")))
	}
	return cautions
}
