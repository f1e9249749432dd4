package analysis

import (
	"baberuth/core/input/names"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// species_test compares each species' values with those in the nulls.
func init() {
	register(bothTails(Kind{
		Name: "species_test", Unit: statistics.PerSpecies, Options: names.AmongFields,
		Lines: []string{"species"}, Total: "frequency", Format: sampler.GroupsFormat,
		Title: "Test of each species with ", Finding: "%d higher and %d lower", Figure: Effects,
	}))
}
