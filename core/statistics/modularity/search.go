package modularity

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Search holds the scratch space for searching one matrix after another. Its zero value is ready to
// use. One goroutine uses it at a time.
type Search struct {
	IsWeighted bool // whether a presence counts by its value, if it has one

	leiden
	lines    graph        // the matrix, with a node for each row and column
	nodeOf   []uint32     // the node of level 0 that each line belongs to
	accepted []uint32     // the last partition to be accepted, which the next iteration perturbs
	best     []uint32     // the best partition so far
	shares   [2][]float64 // scratch space for modularityOfValues
}

// iterationsFor returns how many times to run the Leiden method on a matrix with that many presences. Small
// matrices get enough iterations to find their highest modularity nearly always. Large ones get fewer,
// since each iteration takes longer and changes the result less.
func iterationsFor(presences int) int {
	// These trade time against the chance of missing the maximum. Between the two limits, the
	// iterations times the presences come to about budget.
	const maxIterations, minIterations, budget = 100, 20, 500_000
	return max(minIterations, min(maxIterations, budget/presences))
}

// enoughReturns is how often a weighted search comes to its highest score before it takes that for the maximum.
// On small webs this saves over half the iterations, and misses the maximum about once in 2,000 searches.
const enoughReturns = 30

// Modularity returns the highest modularity that the search finds, or NaN for a matrix with no
// presences.
func (s *Search) Modularity(t *work.Task, view *matrix.View) float64 {
	presences := view.Presences()
	if presences == 0 {
		return math.NaN()
	}
	weighing := weighingOf(t, view, s.IsWeighted)
	s.totalLinks, s.stream = s.lines.load(t, view, weighing), 0
	l := s.firstLevel(t)
	s.accepted, s.best = work.Resize(t, s.accepted, l.nodes()), work.Resize(t, s.best, l.nodes())
	highest, threshold, returns := math.MinInt, math.MinInt, 0
	for range iterationsFor(presences) {
		s.improve(t, 0)
		s.moveNodes(t, l)
		score := s.score(t, l)
		if score > highest {
			highest, returns = score, 0
			copy(s.best, l.moduleOf)
		}
		if score == highest {
			returns++
		}
		if weighing.readsValues && returns == enoughReturns {
			break
		}
		if score >= threshold {
			copy(s.accepted, l.moduleOf)
			// Accepting a partition that is worse by up to an average presence lets the search escape a local
			// maximum.
			threshold = score - s.totalLinks*s.totalLinks/presences
		}
		s.perturb(l)
	}
	modularity := float64(highest) / float64(s.totalLinks) / float64(s.totalLinks)
	if weighing.isRounded {
		modularity = s.modularityOfValues(t, view, weighing.total)
	}
	if modularity == 0 { // no partition is better than none
		clear(s.best)
	}
	return modularity
}

// moduleOf returns the module of a line in the best partition of the last matrix. The rows are numbered first,
// and the columns follow.
func (s *Search) moduleOf(line int) uint32 { return s.best[s.nodeOf[line]] }

// firstLevel builds level 0, with each node in a module of its own.
//
// Two kinds of line need no node of their own. A line with one presence shares the node of its
// partner, since it gains by being in that module and cannot gain in any other. An empty line has no
// effect on the modularity, so it is added to an arbitrary node.
func (s *Search) firstLevel(t *work.Task) *level {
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
	s.aggregate(t, &s.lines, s.nodeOf, &l.graph)
	l.moduleOf = work.Resize(t, l.moduleOf, l.nodes())
	for node := range l.moduleOf {
		l.moduleOf[node] = uint32(node)
	}
	return l
}

// score returns the modularity of the partition of level 0, times totalLinks² so that it is an integer.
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
	return s.totalLinks*(s.totalLinks-crossing) - expected
}

// perturb restores the accepted partition, and then moves each node with probability 1/2 to a random
// module, which may be any existing module or a single new one.
func (s *Search) perturb(l *level) {
	copy(l.moduleOf, s.accepted)
	modules := min(renumber(l.moduleOf, s.queue[:l.nodes()])+1, l.nodes())
	for node := range l.moduleOf {
		if s.stream.Below(2) == 0 {
			l.moduleOf[node] = uint32(s.stream.Below(modules))
		}
	}
}
