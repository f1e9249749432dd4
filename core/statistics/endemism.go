package statistics

import "baberuth/core/work"

// The statistics that CANAPE classifies.
const (
	Endemism            = "pe"
	AlternativeEndemism = "pe_alt"
	RelativeEndemism    = "rpe"
)

func init() {
	of := func(value func(onActual, onAlternative float64) float64) func(*work.Task, Study) siteFormula {
		return func(*work.Task, Study) siteFormula {
			return func(t *work.Task, s *Subject, values []float64) {
				for site, on := range s.endemismOfSites(t) {
					values[site] = value(on[actual], on[alternative])
				}
			}
		}
	}
	registerForSites(Statistic{Name: Endemism, Needs: Tree}, of(func(pe, _ float64) float64 { return pe }))
	registerForSites(Statistic{Name: AlternativeEndemism, Needs: Tree}, of(func(_, alt float64) float64 { return alt }))
	registerForSites(Statistic{Name: RelativeEndemism, Needs: Tree, Largest: largestRatio}, of(func(pe, alt float64) float64 { return pe / alt }))
}

// endemism is Faith's diversity, once each branch has been divided by its range: the number of
// sites that hold a species beyond it.
type endemism struct {
	current bool
	ofSites [][2]float64 // on each of the scaled trees

	trees  scaledTrees
	upward []uint32
	ranges []int
	depths []float64
}

func (s *Subject) endemismOfSites(t *work.Task) [][2]float64 {
	e, p := &s.endemism, s.Tree
	if e.current {
		return e.ofSites
	}
	if e.ofSites == nil {
		e.ofSites, e.trees, e.upward = work.Make[[2]float64](t, s.Count(PerSite)), scaledTreesOf(t, p), p.ChildrenFirst(t)
		e.ranges, e.depths = work.Make[int](t, len(p.Parents)), work.Make[float64](t, len(p.Parents))
	}
	s.countRanges(t)
	for which, lengths := range e.trees {
		for node, length := range lengths {
			e.depths[node] = length / float64(max(e.ranges[node], 1))
		}
		p.SumFromRoot(t, e.depths, e.depths)
		for site, c := range s.communities(t) {
			e.ofSites[site][which] = p.SpannedLength(e.depths, c.Positions)
			t.Spend(10 + 2*len(c.Positions))
		}
	}
	e.current = true
	return e.ofSites
}

// countRanges adds up presences towards the root. A site with k species in a clade has k - 1
// pairs of neighbours that meet within it, so taking one off for each of those leaves it counted once.
func (s *Subject) countRanges(t *work.Task) {
	ranges, p := s.endemism.ranges, s.Tree
	clear(ranges)
	for _, c := range s.communities(t) {
		for n, tip := range c.Positions {
			if ranges[tip]++; n > 0 {
				ranges[p.CommonAncestor(c.Positions[n-1], tip)]--
			}
		}
		t.Spend(10 + 3*len(c.Positions))
	}
	for _, node := range s.endemism.upward {
		ranges[p.Parents[node]] += ranges[node]
	}
}
