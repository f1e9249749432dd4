package question

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/statistics"
)

// These find tests that can say little or nothing. Such a test misleads nobody who is told so, and gets a note
// but no warning.

// Fixes reports whether the model cannot change a built-in statistic, because it only reorders lines that the
// statistic does not tell apart.
func (q Question) Fixes(t *work.Task, s statistics.Statistic) bool {
	if q.Sampler == nil || s.Bind == nil || s.IsDiagnostic() || needsGraph(s) {
		return false
	}
	kind := q.model(t)
	switch {
	case !kind.Reorders || q.Sampler.Options().Labels(kind.Roles.Side.Other()) != nil: // those cut the lines in parts
		return false
	case kind.Roles.Side == q.Study.Species:
		return !s.Unit.OfSpecies() && !s.Needs.Any(statistics.Relatives)
	}
	return s.Unit.OfSpecies() || s.Unit == statistics.PerMatrix && q.Study.Groups == nil
}

// FineStrata returns the words for strata in which most lines are alone and so cannot move, or "".
func FineStrata(t *work.Task, o model.Options, kind model.Kind) string {
	for side := range matrix.Side(2) {
		labels, alone := o.Labels(side), 0
		if labels == nil || !kind.Totals[side.Other()] && !kind.Weighs && !kind.Counts {
			continue
		}
		for _, lines := range model.Strata(t, len(labels), labels) {
			if len(lines) == 1 {
				alone++
			}
		}
		if 2*alone > len(labels) {
			return fmt.Sprintf("%d of %d %s are alone in their strata and cannot move, so a test can say little; "+
				"use fewer strata, as by cutting a measurement into classes", alone, len(labels), side.Plural())
		}
	}
	return ""
}
