package relatedness

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// These statistics give each site an amount of each branch: its length if the site has a species below it, or that
// times the site's share of such species. Two sites have the smaller of their amounts in common.

func init() {
	declare := func(name string) statistics.Statistic {
		return statistics.Statistic{Name: name, Needs: statistics.Tree, ReadsRoot: true, MaxValue: statistics.AtMostOne}
	}
	uniqueOfUnion := func(common, both float64) float64 { return (both - float64(2*common)) / (both - common) }
	uniqueOfBoth := func(common, both float64) float64 { return (both - float64(2*common)) / both }
	statistics.RegisterDissimilarity(declare("unifrac"), ofCommonBranches(uniqueOfUnion, false))
	statistics.RegisterDissimilarity(declare("phylosor"), ofCommonBranches(uniqueOfBoth, false))
	weighted := declare("weighted_unifrac").OfAbundances("unifrac")
	statistics.RegisterDissimilarity(weighted, ofCommonBranches(uniqueOfBoth, true))
}

// ofCommonBranches returns the formula for an index of what two sites have in common, and of the sum of all that
// both have.
func ofCommonBranches(
	index func(common, both float64) float64, byShares bool,
) func(*work.Task, statistics.Study) statistics.PairFormula {
	return func(t *work.Task, study statistics.Study) statistics.PairFormula {
		count := study.Count(statistics.PerSite)
		held := newBranchAmounts(t, study.Tree, count, byShares)
		common, values := work.Make[kernel.Lanes](t, count), work.Make[float64](t, count)
		return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
			held.list(t, communitiesOf(t, in))
			for first := 0; first < count; first += distances.BatchSize {
				batch := min(distances.BatchSize, count-first)
				held.compare(t, common, first, batch)
				for lane := range batch {
					site := first + lane
					for other := site + 1; other < count; other++ {
						values[other] = index(common[other][lane], held.totals[site]+held.totals[other])
					}
					t.Spend(3 * (count - site))
					visit(site, values[site+1:])
				}
			}
		}
	}
}
