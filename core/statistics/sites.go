package statistics

import (
	"cmp"
	"slices"

	"baberuth/core/margins"
	"baberuth/core/random"
	"baberuth/core/work"
)

// siteScratch is the room for the statistics that compare sites.
type siteScratch struct {
	richness []int
	atLeast  []int // how many sites have at least so many species
	lists    []hashedSite
	a, b     []uint32
}

type hashedSite struct {
	hash uint64
	site int
}

func (m *measurer) siteScratch(t *work.Task) *siteScratch {
	if m.sites == nil {
		richness, species := m.margins.Totals(m.Species.Other()), len(m.margins.Totals(m.Species))
		m.sites = &siteScratch{
			richness, margins.AtLeast(t, richness, species), work.Make[hashedSite](t, len(richness)),
			work.Make[uint32](t, max(species, len(richness))), work.Make[uint32](t, species),
		}
	}
	return m.sites
}

// combinations counts the distinct species lists. Hashes order them, and equal
// hashes are checked, so a collision cannot change the count.
func (m *measurer) combinations(t *work.Task) float64 {
	s, sites := m.siteScratch(t), m.subject.View(t).Lines(t, m.Species.Other())
	for site, richness := range s.richness {
		hash := uint64(0)
		for _, species := range sites.Row(site, s.a) {
			stream := random.Stream(species)
			hash += stream.Uint64()
		}
		s.lists[site] = hashedSite{hash, site}
		t.Spend(sites.RowCost(0) + 3*richness)
	}
	compare := func(x, y hashedSite) int {
		t.Spend(10)
		if x.hash != y.hash {
			return cmp.Compare(x.hash, y.hash)
		}
		t.Spend(sites.RowCost(0) + 3*s.richness[x.site])
		return slices.Compare(sites.Row(x.site, s.a), sites.Row(y.site, s.b))
	}
	slices.SortFunc(s.lists, compare)
	return float64(len(slices.CompactFunc(s.lists, func(x, y hashedSite) bool { return compare(x, y) == 0 })))
}

// nestedSubsets counts each species' absences from sites richer than the
// poorest that it occupies (Patterson & Atmar 1986).
func (m *measurer) nestedSubsets(t *work.Task) float64 {
	s, lines := m.siteScratch(t), m.subject.View(t).Lines(t, m.Species)
	absences := 0
	for species, total := range m.margins.Totals(m.Species) {
		poorest, tied := len(s.atLeast)-2, 0
		for _, site := range lines.Row(species, s.a) {
			if richness := s.richness[site]; richness < poorest {
				poorest, tied = richness, 1
			} else if richness == poorest {
				tied++
			}
		}
		absences += s.atLeast[poorest+1] - (total - tied)
		t.Spend(lines.RowCost(0) + 3*total)
	}
	return float64(absences)
}
