package present

import (
	"fmt"
	"maps"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/present/figure"
)

// members counts some lines of a result of find_modules.
type members struct {
	lines            [2]int // of each side
	hubs, connectors int
}

// countMembers counts the lines of each module, and of them all.
func (r result) countMembers(t *work.Task) (byModule map[int64]*members, all *members) {
	sides, modules := figure.ReadSides(t, r.Record), r.Wholes(t, "module")
	c, z := r.Numbers(t, "c"), r.Numbers(t, "z")
	requireLength(t, len(sides), c, z, r.Numbers(t, "module"))
	byModule, all = map[int64]*members{}, new(members)
	for line, module := range modules {
		if byModule[module] == nil {
			byModule[module] = new(members)
		}
		for _, m := range [2]*members{byModule[module], all} {
			m.lines[sides[line]]++
			if z[line] > figure.HubZ {
				m.hubs++
			}
			if c[line] > figure.ConnectorC {
				m.connectors++
			}
		}
		t.Spend(50)
	}
	return byModule, all
}

func (r result) modulesDigest(t *work.Task) record.Record {
	byModule, _ := r.countMembers(t)
	digest := newTable("module", "rows", "columns", "hubs", "connectors")
	for _, module := range slices.Sorted(maps.Keys(byModule)) {
		m := byModule[module]
		digest.add(t, float64(module), float64(m.lines[0]), float64(m.lines[1]), float64(m.hubs), float64(m.connectors))
	}
	return digest.record(digest.names...)
}

func (r result) modulesHeading(t *work.Task) []string {
	readSaved(t, r.Record)
	read, statistic := "from its presences", "modularity"
	if r.Flag(t, "abundances") {
		read, statistic = "from its values", "weighted_modularity"
	}
	byModule, all := r.countMembers(t)
	heading := []string{
		r.kind.Title + read,
		fmt.Sprintf("Modularity %.4f; random webs have modules too, so test %q with null_test",
			r.Number(t, "modularity", 0), statistic),
		fmt.Sprintf("Of %s and %s in %s: %s (z > %g) and %s (c > %g)",
			fault.Count(all.lines[0], "row"), fault.Count(all.lines[1], "column"), fault.Count(len(byModule), "module"),
			fault.Count(all.hubs, "hub"), figure.HubZ, fault.Count(all.connectors, "connector"), figure.ConnectorC),
	}
	if empty := r.Whole(t, "empty", 0); empty > 0 {
		heading = append(heading, "Left out, for having no link: "+fault.Count(empty, "line"))
	}
	return heading
}
