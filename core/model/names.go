package model

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Roles gives a model whose name says rows or columns two more names, which say what those lines are.
// A user who names a model so need not know how the table is laid out.
type Roles struct {
	Side           matrix.Side // the side that the model's own name says
	Sites, Species string      // its name if that side holds the sites, or the species
}

// NameByRole returns the model's name by role, with the species on that side. It is the model's own name if that
// says no side.
func (k Kind) NameByRole(species matrix.Side) string {
	switch {
	case k.Roles == nil:
		return k.Name
	case k.Roles.Side == species:
		return k.Roles.Species
	}
	return k.Roles.Sites
}

// Counterpart returns the model that does to the other side what this one does to its own. It must have Roles.
func (k Kind) Counterpart(t *work.Task) Kind { return Find(t, k.Roles.Sites, k.Roles.Side) }

// Find returns the model with that name, by axis or by role, for a matrix with its species on that side.
func Find(t *work.Task, name string, species matrix.Side) Kind {
	var byAxis, byRole []string
	for _, kind := range catalogue {
		if kind.Name == name || kind.NameByRole(species) == name {
			return kind
		}
		byAxis = append(byAxis, kind.Name)
		if kind.Roles != nil {
			byRole = append(byRole, kind.NameByRole(species))
		}
	}
	if ours, isKnown := peersModels[name]; isKnown {
		t.Fail(fault.Argument, "`model` must be one of ours, and %q is another package's name; %s", name, ours)
	}
	t.Fail(fault.Argument, "%s", fault.NotAChoice("model", name, append(byAxis, slices.Sorted(slices.Values(byRole))...)))
	return Kind{}
}

// peersModels says what to use here for the null models of vegan, picante, bipartite and EcoSimR.
var peersModels = func() map[string]string {
	advice := map[string]string{}
	for ours, theirs := range map[string][]string{
		Default: {
			"curveball", "quasiswap", "swap", "tswap", "independentswap", "trialswap", "shuffle.web", "sim9",
		},
		"sites":          {"r0", "richness", "sample.pool", "sim3"},
		"species":        {"c0", "frequency", "sim2"},
		"fill":           {"r00", "sim1"},
		"sites_weighted": {"r1", "sim5"}, "species_weighted": {"sim4"},
		"species_labels": {"taxa.labels"},
		"table":          {"r2dtable", "r2d", "patefield"},
		"vazquez":        {"vaznull"},
	} {
		for _, name := range theirs {
			advice[name] = fmt.Sprintf("here it is model = %q", ours)
		}
	}
	advice["phylogeny.pool"] = `here it is model = "sites" with pool = "tree"`
	return advice
}()
