package relatedness

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// maxSitesWithoutRepresentatives is the most sites for which every site is evaluated on every null.
// With so few, that takes little time.
const maxSitesWithoutRepresentatives = 500

// representatives evaluates only one site of each richness, on nulls that shuffle the species' labels.
//
// Such a null gives each site a uniformly random set of as many species as it had. For a statistic that
// reads only a site's own presences, all sites of equal richness therefore have the same null
// distribution. The first of them is evaluated, and the others get its value. Every site's p-values
// stay exact.
type representatives struct {
	communities           // of the representative sites only
	ofSite      []uint32  // for each site, the index of its representative
	values      []float64 // one for each representative
}

func newRepresentatives(t *work.Task, study statistics.Study) *representatives {
	view, side := matrix.NewView(study.Data), study.Species.Other()
	richness, species := view.Totals(t, side), study.Lines(study.Species)
	r, ofRichness := &representatives{ofSite: work.Make[uint32](t, len(richness))}, map[int]uint32{}
	var firsts []uint32
	for site, own := range richness {
		if _, seen := ofRichness[own]; !seen {
			ofRichness[own], firsts = uint32(len(firsts)), work.Append(t, firsts, uint32(site))
		}
		r.ofSite[site] = ofRichness[own]
		t.Spend(20)
	}
	chosen, buffer := matrix.NewLists(t, work.Pick(t, richness, firsts), species), work.Make[uint32](t, species)
	for n, site := range firsts {
		chosen.SetRow(n, view.Lines(t, side).Row(int(site), buffer))
		t.Spend(species)
	}
	r.lines.load(t, matrix.NewView(matrix.NewData(t, chosen)), matrix.Cols)
	r.values = work.Make[float64](t, len(firsts))
	return r
}

// evaluate writes the value of every site, for the null in which species k has line sources[k] of the
// data.
func (r *representatives) evaluate(
	t *work.Task, study statistics.Study, sources []int32, formula communityFormula, values []float64,
) {
	r.list(t, study, sources)
	formula.each(t, r.all, r.values)
	for site, representative := range r.ofSite {
		values[site] = r.values[representative]
	}
}
