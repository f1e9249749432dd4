package present

import (
	"slices"
	"strings"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/question"
	"baberuth/core/statistics"
)

var forGraphs = strings.NewReplacer(
	"species in columns", "vertices in rows and columns", "species in rows", "vertices in rows and columns",
	"each site", "each vertex", "each species", "each vertex", "sites", "vertices", "species", "vertices",
)

// rewording returns the function that puts a phrase about sites and species into the terms of a graph, if the
// result is of one.
func (r result) rewording(t *work.Task) func(phrase string) string {
	names := slices.Concat(r.Texts(t, "statistic"), r.Texts(t, "statistics"))
	_, kind := readSaved(t, r.Record)
	// A statistic of co-occurrence takes one side for the species, and the reader must know which.
	takesSpecies := slices.ContainsFunc(statistics.Catalogue(), func(s statistics.Statistic) bool {
		return slices.Contains(names, s.Name) && strings.Contains(s.High, "species")
	})
	if kind.Graph == matrix.NoGraph && !question.ReadsGraph(names) || takesSpecies {
		return func(phrase string) string { return phrase }
	}
	return forGraphs.Replace
}
