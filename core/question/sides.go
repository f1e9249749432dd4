package question

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/statistics"
)

// These rules find a model that works on the wrong side. They take a name by role as the user's word.

func (q Question) isNamedByRole(kind model.Kind) bool {
	return q.Model == kind.NameByRole(q.Study.Species)
}

// sideAdvice words the caution for a model that was named by axis.
func (q Question) sideAdvice(t *work.Task, kind model.Kind, does, usual string) string {
	species := q.Study.Species
	return fmt.Sprintf("the species are in %s, so model %q %s; use model = %q to %s, "+
		"or model = %q if this is what you mean",
		species.Plural(), kind.Name, does, kind.Counterpart(t).NameByRole(species), usual, kind.NameByRole(species))
}

func movedSites(t *work.Task, q Question) string {
	kind := q.model(t)
	related := q.those(func(s statistics.Statistic) bool { return s.Needs.Any(statistics.Relatives) })
	if related == "" || !kind.Reorders || kind.Roles.Side == q.Study.Species || q.isNamedByRole(kind) {
		return ""
	}
	return q.sideAdvice(t, kind, "shuffles the sites, and leaves each species among its relatives", "shuffle the species")
}

func weightedSites(t *work.Task, q Question) string {
	kind, isOfSites := q.model(t), q.Unit == statistics.PerSite || q.Unit == statistics.PerSitePair
	if !isOfSites || !kind.Weighs || kind.Roles.Side != q.Study.Species || q.isNamedByRole(kind) {
		return ""
	}
	return q.sideAdvice(t, kind, "draws sites for each species, and changes their richness",
		"draw species for each site, as Raup-Crick does")
}

// regionalSpecies finds the one choice that has no name by role: a model that keeps the row totals always draws the
// individuals of the rows again.
func regionalSpecies(t *work.Task, q Question) string {
	kind, way := q.model(t), q.Sampler.Options().Abundances
	if !way.IsRegional() || kind.Weighs || kind.Graph != matrix.NoGraph || kind.Side(way) != q.Study.Species {
		return ""
	}
	return fmt.Sprintf(`the species are in rows, so under model %q abundances %q draws each species' individuals `+
		`again, not each site's; transpose the table, or use model = "sites_weighted"`, kind.Name, way)
}
