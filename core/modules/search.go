// Package modules searches for the division of rows and columns into modules that has the highest
// modularity (Barber 2007): the share of the presences, or links, that lie within modules, less
// the share that the totals would put there by chance.
//
// No fast search is sure to find the highest. This one climbs to a peak, and then again and again
// disturbs a good division and climbs from there. It counts in integers and always uses the same
// random stream, so its result is a function of the matrix alone.
package modules

import (
	"math"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Search is the scratch for one matrix after another. One goroutine uses it at a time.
type Search struct {
	climber
	lines  graph
	nodeOf []uint32 // for each line
	kept   []uint32 // the division that is disturbed
}

// climbsFor gives small matrices enough climbs to nearly always find their highest modularity.
// Large ones get fewer, since each takes longer and changes the result less.
func climbsFor(links int) int {
	const most, fewest, linksInAllClimbs = 100, 20, 500_000
	return max(fewest, min(most, linksInAllClimbs/links))
}

// Modularity returns the highest that it finds, or NaN for a matrix with no presences.
func (s *Search) Modularity(t *work.Task, view *matrix.View) float64 {
	s.allLinks, s.stream = view.Presences(), 0
	if s.allLinks == 0 {
		return math.NaN()
	}
	if s.allLinks > math.MaxInt32 {
		t.Fail(fault.New(fault.TooLarge, "modularity takes at most 2^31 - 1 presences, not %d", s.allLinks))
	}
	l := s.firstLevel(t, view)
	s.kept = work.Resize(t, s.kept, l.nodes())
	highest, lowestKept := math.MinInt, math.MinInt
	for range climbsFor(s.allLinks) {
		s.climb(t, 0)
		s.moveNodes(t, l)
		score := s.score(t, l)
		highest = max(highest, score)
		if score >= lowestKept {
			copy(s.kept, l.moduleOf)
			lowestKept = score - s.allLinks // giving up one link's worth lets the search leave a peak
		}
		s.disturb(l)
	}
	return float64(highest) / float64(s.allLinks) / float64(s.allLinks)
}

// firstLevel starts with each node in a module of its own. A line with one link is made one node
// with its partner, since it gains by joining that and cannot gain elsewhere. An empty line
// changes nothing wherever it goes.
func (s *Search) firstLevel(t *work.Task, view *matrix.View) *level {
	s.lines.load(t, view)
	s.reserve(t, s.lines.nodes())
	s.nodeOf = work.Resize(t, s.nodeOf, s.lines.nodes())
	for line := range uint32(len(s.nodeOf)) {
		s.nodeOf[line] = line
	}
	for line := range uint32(len(s.nodeOf)) {
		if edges := s.lines.edgesOf(line); len(edges) == 1 {
			s.nodeOf[line] = s.nodeOf[edges[0].to]
		}
	}
	for line := range uint32(len(s.nodeOf)) {
		if len(s.lines.edgesOf(line)) == 0 {
			s.nodeOf[line] = s.nodeOf[s.lines.edges[0].to]
		}
	}
	l := s.level(0)
	s.merge(t, &s.lines, s.nodeOf, &l.graph)
	l.moduleOf = work.Resize(t, l.moduleOf, l.nodes())
	for node := range l.moduleOf {
		l.moduleOf[node] = uint32(node)
	}
	return l
}

// score returns the modularity of the first level's division, times allLinks².
func (s *Search) score(t *work.Task, l *level) int {
	crossing, expected := 0, 0
	for node, module := range l.moduleOf {
		edges := l.edgesOf(uint32(node))
		for _, e := range edges {
			if l.moduleOf[e.to] < module {
				crossing += int(e.links)
			}
		}
		t.Spend(5 + len(edges))
	}
	for _, sum := range s.sumModules(l) {
		expected += sum.rows * sum.cols
	}
	return s.allLinks*(s.allLinks-crossing) - expected
}

// disturb starts from the kept division, and sends half of the nodes to random modules, one of them new.
func (s *Search) disturb(l *level) {
	copy(l.moduleOf, s.kept)
	modules := min(renumber(l.moduleOf, s.queue[:l.nodes()])+1, l.nodes())
	for node := range l.moduleOf {
		if s.stream.Below(2) == 0 {
			l.moduleOf[node] = uint32(s.stream.Below(modules))
		}
	}
}
