package statistics

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Shuffling the species' labels gives a site a uniform choice of as many species as it had.
// So where only presences count, sites of equal richness have the same null distribution, and
// the first of them can stand in for the rest. Every site's p-values stay exact.

// mostWithoutStandIns is the most sites that all get their own nulls, since that takes little time.
const mostWithoutStandIns = 500

type standIns struct {
	communities
	ofSite []uint32
	values []float64
}

func newStandIns(t *work.Task, study Study) *standIns {
	view, side := matrix.NewView(study.Data), study.Species.Other()
	richness, species := view.Totals(t, side), study.Lines(study.Species)
	s, ofRichness := &standIns{ofSite: work.Make[uint32](t, len(richness))}, map[int]uint32{}
	var firsts []uint32
	for site, own := range richness {
		if _, seen := ofRichness[own]; !seen {
			ofRichness[own], firsts = uint32(len(firsts)), work.Append(t, firsts, uint32(site))
		}
		s.ofSite[site] = ofRichness[own]
		t.Spend(20)
	}
	chosen, buffer := matrix.NewLists(t, work.Pick(t, richness, firsts), species), work.Make[uint32](t, species)
	for n, site := range firsts {
		chosen.SetRow(n, view.Lines(t, side).Row(int(site), buffer))
		t.Spend(species)
	}
	s.lines.load(t, matrix.NewView(matrix.NewData(t, chosen)), matrix.Cols)
	s.values = work.Make[float64](t, len(firsts))
	return s
}

// measure writes the value of each site, on the null whose species have those sources.
func (s *standIns) measure(t *work.Task, study Study, sources []int32, formula communityFormula, values []float64) {
	s.list(t, study.Distances.Order(), sources)
	formula.each(t, s.all, s.values)
	for site, standIn := range s.ofSite {
		values[site] = s.values[standIn]
	}
}
