package question

import (
	"cmp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// Question is what a test asks.
type Question struct {
	Asked
	Study      statistics.Study
	Unit       statistics.Unit
	Statistics []statistics.Statistic // the built-in ones, each once
	IsChosen   bool                   // whether the user could choose others
	Sampler    *sampler.Sampler       // nil if the library draws no nulls
}

// Asked has the user's own words for the nulls, before they were resolved.
type Asked struct {
	Model      string
	Abundances bool
}

// AskedFields are the fields of a record that ReadAsked reads.
var AskedFields = []string{"model", "abundances"}

// ReadAsked reads the user's words.
func ReadAsked(t *work.Task, given record.Record) Asked {
	return Asked{Model: given.Text(t, "model", ""), Abundances: given.HasText("abundances") || given.Flag(t, "abundances")}
}

// A rule returns a caution, which ends with the call to use, or "".
type rule func(t *work.Task, q Question) string

var (
	rulesOfStatistics = []rule{unreadValues, missingRoot, unreadTraits, arbitraryAxes}
	rulesOfNulls      = []rule{movedSites, weightedSites, regionalSpecies, noGraphs, unequalSums}
)

// Warn applies the rules. It returns their cautions, and gives each as a notice too.
func (q Question) Warn(t *work.Task) (cautions []string) {
	rules := rulesOfStatistics
	if q.Sampler != nil {
		rules = slices.Concat(rulesOfNulls, rules)
	}
	for _, judge := range rules {
		if caution := judge(t, q); caution != "" {
			t.Notify(fault.Question, "%s", caution)
			cautions = append(cautions, caution)
		}
	}
	return cautions
}

// model needs a Sampler.
func (q Question) model(t *work.Task) model.Kind {
	return model.Find(t, q.Sampler.Options().Model, q.Study.Species)
}

// those lists the statistics that pass a test, or returns "".
func (q Question) those(passes func(statistics.Statistic) bool) string {
	return listed(q.Statistics, passes)
}

func listed(all []statistics.Statistic, passes func(statistics.Statistic) bool) string {
	chosen := slices.DeleteFunc(slices.Clone(all), func(s statistics.Statistic) bool { return !passes(s) })
	if len(chosen) == 0 {
		return ""
	}
	return fault.List(chosen, func(s statistics.Statistic) string { return fault.Quote(s.Name) })
}

func missingRoot(_ *work.Task, q Question) string {
	rooted := q.those(func(s statistics.Statistic) bool { return s.ReadsRoot })
	if rooted == "" || !q.Study.Unrooted {
		return ""
	}
	others := ""
	if q.IsChosen {
		needing := func(need statistics.Needs) string {
			return listed(statistics.OfUnit(q.Unit), func(s statistics.Statistic) bool {
				return s.Needs.Any(need) && !s.ReadsRoot
			})
		}
		others = "; these need no root: " + cmp.Or(needing(statistics.Tree), needing(statistics.Distances))
	}
	return RootCaution(rooted) + others
}

// RootCaution words the caution for something that depends on the root of a tree that seems to have none.
func RootCaution(what string) string {
	return "the tree seems to be unrooted, since more than two branches meet at its base, and the place of the root " +
		"changes " + what + "; root the tree first, or if its base is the true root, give that a length of 0 " +
		"(tree$root.edge <- 0 in R)"
}
