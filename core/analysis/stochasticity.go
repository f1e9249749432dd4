package analysis

import (
	"cmp"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/model"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// stochasticity says how much of the dissimilarity within each group of sites is what chance would give.
func init() {
	register(Kind{
		Name: "stochasticity", Unit: statistics.PerSitePair, Adjust: "none", OfGroups: true,
		Options: slices.Concat([]string{"statistic", "own", "pool"}, relatednessOptions, groupOptions),
		usual:   usualForStochasticity, bind: bindStochasticity, newSummary: newStochasticity,
		bytesEach: stochasticityBytes, cautions: stochasticityCautions, tooLarge: sizes.StoredPairs,
		Values: summary.StochasticityColumns, Format: sampler.GroupsFormat,
		Settings: []string{"n", "species", "added", "statistic", "limit", "metric"},
		Title:    "Stochasticity (NST) with ", Digest: RatiosOfGroups, Figure: Intervals,
	})
}

// usualForStochasticity shuffles the labels for a statistic of relatives, and otherwise draws each site again. The
// user's own function may read the values, so it gets them.
func usualForStochasticity(t *work.Task, given record.Record) question.Usual {
	usual := question.Usual{
		Model: regionalModel, Abundances: model.Natural,
		ForFractions: countsFromShares + `; or shuffle the values within each site, with abundances = "sites"`,
	}
	for _, name := range given.Texts(t, "statistic") {
		statistic := statistics.Find(t, name, statistics.PerSitePair)
		if statistic.Needs.Any(statistics.Relatives) {
			usual.Model = "species_labels"
		}
		if !statistic.ReadsValues {
			usual.Abundances = model.Presences
		}
	}
	return usual
}

// bindStochasticity measures the pairs between groups too, if the scale must end at the largest value met. A group's
// result then does not depend on how the other sites are grouped.
func bindStochasticity(t *work.Task, test *Test, given record.Record, relatives *relatives) {
	chosen, r := given.Texts(t, "statistic"), test.rows
	if r.groups != nil && !test.ownPools && len(chosen) == 1 &&
		statistics.Find(t, chosen[0], r.unit).Needs.Any(statistics.Distances) {
		picks := work.Make[uint32](t, r.count())
		r.each(t, func(row int, first, second uint32) {
			picks[row] = uint32(statistics.PairOffset(len(r.lines), int(first)) + int(second))
		})
		test.scopes = []*scope{{group: noGroup, picks: picks, largest: new(summary.Largest)}}
	}
	test.bind(t, chosen, relatives)
}

func stochasticityBytes(test *Test) float64 {
	const bytesOfValue, bytesBesideValues = 8, 400
	copies := 1.0
	if test.parts > 0 { // together, the parts have every value once more, and so do their copies
		copies += copiesOfPart
	}
	return float64(copies*bytesOfValue*test.nulls) + bytesBesideValues
}

func newStochasticity(t *work.Task, test *Test) summary.Summary {
	if len(test.statistics) != 1 {
		t.Fail(fault.Argument, "stochasticity takes one statistic at a time, not %d", len(test.statistics))
	}
	test.requirePairsOfFilledSites(t)
	r := test.rows
	if row := slices.IndexFunc(test.observed, math.IsNaN); row >= 0 {
		t.Fail(fault.Data, "stochasticity needs a value for every pair, but the statistic is missing (NA) for %s",
			fault.Lines(r.side, []int{int(r.lineColumn(t, 0)[row]), int(r.lineColumn(t, 1)[row])}))
	}
	s := &summary.Stochasticity{
		Stored: summary.Stored{Observed: test.observed}, OwnLimits: test.ownPools,
		Limit: cmp.Or(test.scopes[0].largest, new(summary.Largest)),
	}
	if !needs(test.statistics, statistics.Distances) {
		s.Limit.Raise(1) // the limit of every other built-in statistic, and of most that a user's function could give
	}
	all := r.groupsOrWhole(t)
	for group, pairs := range r.byGroup(t) {
		if len(pairs) > 0 {
			s.Groups = append(s.Groups, summary.PairGroup{
				Number: int32(group), Label: all.labels[group], Sites: len(all.members[group]), Pairs: pairs,
			})
		}
	}
	return s
}

func stochasticityCautions(t *work.Task, test *Test) (cautions []string) {
	if test.hasTreeOrDistances && !needs(test.statistics, statistics.Relatives) {
		cautions = append(cautions, "the statistic "+fault.Quote(test.statistics[0].Name)+" reads no `tree` or "+
			"`distances`; "+`for phylogenetic stochasticity, use statistic = "beta_mntd"`)
	}
	if test.onlyReordersGroups(t) {
		cautions = append(cautions, "this model only puts the same sites in another order, so NST is near 1 whatever "+
			"the data; leave `model` out")
	}
	for _, caution := range cautions {
		t.Notify(fault.Question, "%s", caution)
	}
	return cautions
}

// onlyReordersGroups reports whether the model shuffles whole sites, and each group must get its own back.
func (test *Test) onlyReordersGroups(t *work.Task) bool {
	if test.asked.Model == "" || len(test.rows.groupsOrWhole(t).members) > 1 && !test.ownPools {
		return false
	}
	kind := model.Find(t, test.asked.Model, test.study.Species)
	return kind.Reorders && kind.Roles.Side == test.rows.side
}
