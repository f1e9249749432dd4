package modularity

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// level is one graph in the hierarchy of the Leiden method, with a partition of its nodes into modules.
// Module numbers are less than the number of nodes.
type level struct {
	graph
	moduleOf []uint32 // the module of each node
	groupOf  []uint32 // the group of each node, which becomes one node of the next level
}

// leiden improves a partition by the Leiden method (Traag, Waltman & van Eck 2019). It moves single
// nodes between modules, refines each module into groups, aggregates each group into one node of a
// smaller graph, and repeats on that graph.
type leiden struct {
	aggregator
	totalLinks int
	stream     random.Stream
	levels     []*level

	// Scratch space, shared by all the levels.
	sums  []totals // the totals of each module or, in refine, of each group
	queue []uint32 // the nodes to visit; also lent to renumber
	empty []uint32 // the module numbers that are not in use
	flags []bool   // whether each node is in the queue or, in refine, still alone
}

func (c *leiden) reserve(t *work.Task, nodes int) {
	c.linkCounter.reserve(t, nodes)
	c.sums, c.flags = work.Resize(t, c.sums, nodes), work.Resize(t, c.flags, nodes)
	c.queue, c.empty = work.Resize(t, c.queue, nodes), work.Resize(t, c.empty, nodes)
}

// level returns the level at that depth, which it creates on first use.
func (c *leiden) level(depth int) *level {
	if depth == len(c.levels) {
		c.levels = append(c.levels, new(level))
	}
	return c.levels[depth]
}

// improve runs the method from the level at that depth. It never lowers the modularity of that level's
// partition.
func (c *leiden) improve(t *work.Task, depth int) {
	l := c.level(depth)
	c.moveNodes(t, l)
	if !c.refine(t, l) {
		return
	}
	next := c.level(depth + 1)
	c.aggregate(t, &l.graph, l.groupOf, &next.graph)
	next.moduleOf = work.Resize(t, next.moduleOf, next.nodes())
	for node, group := range l.groupOf {
		next.moduleOf[group] = l.moduleOf[node]
	}
	renumber(next.moduleOf, c.queue[:l.nodes()])
	c.improve(t, depth+1)
	for node, group := range l.groupOf {
		l.moduleOf[node] = next.moduleOf[group]
	}
}

// gain returns the change in modularity, times totalLinks², when a node that is alone joins a set of
// other nodes to which it has that many links.
func (c *leiden) gain(links uint32, own, others totals) int {
	return c.totalLinks*int(links) - own.expectedWith(others)
}

// shuffledNodes fills the queue with the nodes in random order.
func (c *leiden) shuffledNodes(l *level) []uint32 {
	nodes := c.queue[:l.nodes()]
	for node := range nodes {
		position := c.stream.Below(node + 1)
		nodes[node], nodes[position] = nodes[position], uint32(node)
	}
	return nodes
}

// sumModules returns the totals of each module.
func (c *leiden) sumModules(l *level) []totals {
	sums := c.sums[:l.nodes()]
	clear(sums)
	for node, module := range l.moduleOf {
		sums[module] = sums[module].plus(l.totals[node])
	}
	return sums
}

// moveNodes visits the nodes in random order, and moves each to the module where it gains most, which
// may be a new one. When a node moves, its neighbours outside its new module are queued for another
// visit. It returns when the queue is empty.
func (c *leiden) moveNodes(t *work.Task, l *level) {
	sums, queue, queued, empty := c.sumModules(l), c.shuffledNodes(l), c.flags, c.empty[:0]
	for n, sum := range sums {
		queued[n] = true
		if sum == (totals{}) {
			empty = append(empty, uint32(n))
		}
	}
	// The queue is a ring buffer. It cannot overflow, since no node is in it twice.
	after := func(position int) int {
		if position+1 == len(queue) {
			return 0
		}
		return position + 1
	}
	for head, tail, left := 0, 0, len(queue); left > 0; head, left = after(head), left-1 {
		node := queue[head]
		edges, own, current := l.edgesOf(node), l.totals[node], l.moduleOf[node]
		t.Spend(20 + 3*len(edges))
		queued[node], sums[current] = false, sums[current].minus(own)
		c.add(edges, l.moduleOf)
		best, bestGain := current, c.gain(c.links[current], own, sums[current])
		for _, module := range c.take() {
			if gain := c.gain(c.links[module], own, sums[module]); gain > bestGain {
				best, bestGain = module, gain
			}
			c.links[module] = 0
		}
		// Being alone has a gain of 0, and is then the best choice. A module number must be free,
		// because a negative gain means that the node shares its module with others.
		if bestGain < 0 {
			best, empty = empty[len(empty)-1], empty[:len(empty)-1]
		}
		l.moduleOf[node], sums[best] = best, sums[best].plus(own)
		if best == current {
			continue
		}
		if sums[current] == (totals{}) {
			empty = append(empty, current)
		}
		for _, e := range edges {
			if !queued[e.to] && l.moduleOf[e.to] != best {
				queued[e.to], queue[tail] = true, e.to
				tail, left = after(tail), left+1
			}
		}
	}
}

// refine divides each module into groups. Every node starts alone. In random order, each node that is
// still alone joins the group in its own module where it gains most, if any gain is positive. It
// reports whether any node joined a group.
func (c *leiden) refine(t *work.Task, l *level) (formed bool) {
	l.groupOf = work.Resize(t, l.groupOf, l.nodes())
	sums, alone := c.sums, c.flags
	for node, own := range l.totals {
		l.groupOf[node], sums[node], alone[node] = uint32(node), own, true
	}
	for _, node := range c.shuffledNodes(l) {
		if !alone[node] {
			continue
		}
		edges, own, best, bestGain := l.edgesOf(node), l.totals[node], node, 0
		t.Spend(20 + 3*len(edges))
		c.add(edges, l.groupOf)
		// A group has the number of one of its nodes, so moduleOf[group] is the group's module.
		for _, group := range c.take() {
			if gain := c.gain(c.links[group], own, sums[group]); l.moduleOf[group] == l.moduleOf[node] && gain > bestGain {
				best, bestGain = group, gain
			}
			c.links[group] = 0
		}
		if best != node {
			l.groupOf[node], sums[best], alone[best], formed = best, sums[best].plus(own), false, true
		}
	}
	return formed
}
