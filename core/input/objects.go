package input

import (
	"regexp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// The rules for data objects, such as phyloseq's and AnnData's, which hold a matrix among other things.

// What people call the dimensions of an array, also with an ending such as "_id". The words for
// identifier columns of a table would not do, since they do not tell species from sites.
var (
	speciesDimension = dimensionNamed(`species|spp?|taxon|taxa|otus?|asvs?|features?|genes?|vars?`)
	siteDimension    = dimensionNamed(`(site|sample|plot|island|location|station|quadrat|cell|transect)s?`)
)

func dimensionNamed(nouns string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(` + nouns + `)([ _.]?(id|name|code)s?)?$`)
}

// ReadObject returns the side that has an object's "species": its own word for that, or else what
// the names of its "dimensions" show. It tells of any "other_matrices", which its null will lack.
func ReadObject(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "species", "dimensions", "other_matrices")
	if lost := given.Texts(t, "other_matrices"); len(lost) > 0 {
		t.Notify(fault.Attributes, "the null leaves out the object's other matrices, which would not match it: %s",
			fault.List(lost, fault.Quote))
	}
	species := names.SpeciesSide(t, given)
	dimensions := given.Texts(t, "dimensions")
	if len(dimensions) == 2 && !speciesDimension.MatchString(dimensions[matrix.Cols]) {
		if speciesDimension.MatchString(dimensions[matrix.Rows]) ||
			slices.IndexFunc(dimensions, siteDimension.MatchString) == int(matrix.Cols) {
			species = matrix.Rows
		}
	}
	return record.Record{record.Of("species", species.Plural())}
}

// CheckSide is for a test with a tree or distances, whose "species" side an object chose. The usual
// null there shuffles the species' labels. Which model does that depends on how the object is laid
// out, which its user may not know, and the other model would give a wrong answer with no sign of it.
func CheckSide(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "species", "model")
	species := names.SpeciesSide(t, given)
	named := given.Text(t, "model", "")
	for _, kind := range model.Catalogue() {
		if kind.Name == named && kind.Reorders && kind.Roles.Side != species {
			t.Fail(fault.Argument, "`m` has its species in %s, so model %q would shuffle its sites; "+
				"use %q, which by role is %q, to shuffle the species, or %q if you mean the sites",
				species.Plural(), named, kind.Counterpart(t).Name, kind.Roles.Species, kind.Roles.Sites)
		}
	}
	return nil
}
