package analysis

import (
	"fmt"
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/hull"
)

// traitSettings are those that a result records only if they were used: the "metric" of its traits in words, the
// number of "axes" in its space, and their "quality".
var traitSettings = []string{"metric", "axes", "quality"}

func readAxes(t *work.Task, given record.Record) int {
	const usual = 3
	axes := given.Whole(t, "axes", usual)
	if axes < 1 || axes > hull.MaxDimensions {
		t.Fail(fault.Argument, "`axes` must be from 1 to %d, not %d; each further axis makes a hull several times slower",
			hull.MaxDimensions, axes)
	}
	return axes
}

// aboutTraits returns the traitSettings that were used.
func (test *Test) aboutTraits(t *work.Task) (about record.Record) {
	switch table := test.study.Traits; {
	case table == nil:
	case test.study.Distances != nil:
		about = append(about, record.Of("metric", table.Describe(t)))
	case needs(test.statistics, statistics.Traits) && table.Gaps(t) != "":
		about = append(about, record.Of("metric", "Means over the species that have each trait"+table.Gaps(t)))
	}
	if space := test.study.Space; space != nil {
		about = append(about, record.Of("axes", int32(space.Axes)), record.Of("quality", space.Quality))
	}
	return about
}

// flatSites returns the words for the sites that have no hull, or "".
func (test *Test) flatSites() string {
	rows, flat := test.rows.count(), 0
	for n, statistic := range test.statistics {
		if !statistic.Needs.Any(statistics.Space) {
			continue
		}
		for _, value := range test.observed[n*rows:][:rows] {
			if math.IsNaN(value) {
				flat++
			}
		}
		break
	}
	if flat == 0 {
		return ""
	}
	return fmt.Sprintf("at %d of %s the species are too few or too alike to span the space, so there is no hull (NaN); "+
		"a hull needs more species than `axes`", flat, fault.Count(rows, "site"))
}
