package cooccurrence

import (
	"cmp"
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(statistics.Scalar("combinations", "fewer species combinations than expected",
		"more species combinations than expected", combinations))
}

type hashedSite struct {
	hash uint64
	site int
}

// combinations counts the distinct species lists among the sites. It sorts the sites by a hash of their
// lists, and compares the lists themselves where hashes are equal, so a collision cannot change the
// count.
func combinations(t *work.Task, study statistics.Study) statistics.Formula {
	m := study.Data.Margins
	lists, species := work.Make[hashedSite](t, len(m.Totals(study.Species.Other()))), len(m.Totals(study.Species))
	a, b := work.Make[uint32](t, species), work.Make[uint32](t, species)
	return func(t *work.Task, in *statistics.Input) float64 {
		sites := in.View(t).Lines(t, in.Species.Other())
		for site := range lists {
			hash, list := uint64(0), sites.Row(site, a)
			for _, species := range list {
				stream := random.Stream(species)
				hash += stream.Uint64()
			}
			lists[site] = hashedSite{hash: hash, site: site}
			t.Spend(sites.RowCost(0) + 3*len(list))
		}
		compare := func(x, y hashedSite) int {
			t.Spend(10)
			if x.hash != y.hash {
				return cmp.Compare(x.hash, y.hash)
			}
			list := sites.Row(x.site, a)
			t.Spend(sites.RowCost(0) + 3*len(list))
			return slices.Compare(list, sites.Row(y.site, b))
		}
		slices.SortFunc(lists, compare)
		return float64(len(slices.CompactFunc(lists, func(x, y hashedSite) bool { return compare(x, y) == 0 })))
	}
}
