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
		bytesEach: stochasticityBytes, cautions: unreadRelatives, tooLarge: sizes.StoredPairs,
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

// unreadRelatives finds a user who gives a tree, and takes the default statistic for the phylogenetic one.
func unreadRelatives(t *work.Task, test *Test) []string {
	if !test.hasTreeOrDistances || needs(test.statistics, statistics.Relatives) {
		return nil
	}
	caution := "the statistic " + fault.Quote(test.statistics[0].Name) + " reads no `tree` or `distances`; " +
		`for phylogenetic stochasticity, use statistic = "beta_mntd"`
	t.Notify(fault.Question, "%s", caution)
	return []string{caution}
}
