package question

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

// unreadTraits finds, for one, Sørensen's index taken for its functional namesake.
func unreadTraits(_ *work.Task, q Question) string {
	reads := func(s statistics.Statistic) bool { return s.Needs.Any(statistics.Distances | statistics.Traits) }
	if q.Study.Traits == nil || q.those(reads) != "" {
		return ""
	}
	advice := "leave `traits` out"
	if reading := listed(statistics.OfUnit(q.Unit), reads); reading != "" {
		advice += ", or use one that does: " + reading
	}
	return "`traits` was given, but no statistic reads it; " + advice
}

func arbitraryAxes(_ *work.Task, q Question) string {
	if space := q.Study.Space; space == nil || !space.IsArbitrary {
		return ""
	}
	return fmt.Sprintf("axes %d and %d of the space are equally long, so the choice between them is arbitrary, and "+
		"changes %s; use another number of `axes`", q.Study.Space.Axes, q.Study.Space.Axes+1,
		q.those(func(s statistics.Statistic) bool { return s.Needs.Any(statistics.Space) }))
}
