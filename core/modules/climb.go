package modules

import (
	"baberuth/core/random"
	"baberuth/core/work"
)

// level is a graph whose nodes are divided among modules. Modules are numbered below the number of nodes.
type level struct {
	graph
	moduleOf []uint32
	groupOf  []uint32 // the node of the next level that each node is part of
}

// climber improves a division by the Leiden method (Traag, Waltman & van Eck 2019): it moves
// single nodes, joins the nodes of each module into groups, and then does the same to the groups.
type climber struct {
	merger
	allLinks int
	stream   random.Stream
	levels   []*level

	sums         []totals // of each module, or group
	queue, empty []uint32
	flagged      []bool
}

func (c *climber) reserve(t *work.Task, nodes int) {
	c.linkCounter.reserve(t, nodes)
	c.sums, c.flagged = work.Resize(t, c.sums, nodes), work.Resize(t, c.flagged, nodes)
	c.queue, c.empty = work.Resize(t, c.queue, nodes), work.Resize(t, c.empty, nodes)
}

func (c *climber) level(depth int) *level {
	if depth == len(c.levels) {
		c.levels = append(c.levels, new(level))
	}
	return c.levels[depth]
}

// climb never lowers the modularity of the division at that depth.
func (c *climber) climb(t *work.Task, depth int) {
	l := c.level(depth)
	c.moveNodes(t, l)
	if !c.formGroups(t, l) {
		return
	}
	next := c.level(depth + 1)
	c.merge(t, &l.graph, l.groupOf, &next.graph)
	next.moduleOf = work.Resize(t, next.moduleOf, next.nodes())
	for node, group := range l.groupOf {
		next.moduleOf[group] = l.moduleOf[node]
	}
	renumber(next.moduleOf, c.queue[:l.nodes()])
	c.climb(t, depth+1)
	for node, group := range l.groupOf {
		l.moduleOf[node] = next.moduleOf[group]
	}
}

// gain is what a node that is alone adds to the modularity by joining others, times allLinks².
func (c *climber) gain(links uint32, own, others totals) int {
	return c.allLinks*int(links) - own.expectedWith(others)
}

func (c *climber) shuffledNodes(l *level) []uint32 {
	nodes := c.queue[:l.nodes()]
	for node := range nodes {
		place := c.stream.Below(node + 1)
		nodes[node], nodes[place] = nodes[place], uint32(node)
	}
	return nodes
}

func (c *climber) sumModules(l *level) []totals {
	sums := c.sums[:l.nodes()]
	clear(sums)
	for node, module := range l.moduleOf {
		sums[module] = sums[module].plus(l.totals[node])
	}
	return sums
}

// moveNodes moves each node to the module where it gains most, which may be a new one.
// The neighbours that it leaves behind then wait for another turn.
func (c *climber) moveNodes(t *work.Task, l *level) {
	sums, queue, waiting, empty := c.sumModules(l), c.shuffledNodes(l), c.flagged, c.empty[:0]
	for n, sum := range sums {
		waiting[n] = true
		if sum == (totals{}) {
			empty = append(empty, uint32(n))
		}
	}
	after := func(place int) int {
		if place+1 == len(queue) {
			return 0
		}
		return place + 1
	}
	for head, tail, left := 0, 0, len(queue); left > 0; head, left = after(head), left-1 {
		node := queue[head]
		edges, own, home := l.edgesOf(node), l.totals[node], l.moduleOf[node]
		t.Spend(20 + 3*len(edges))
		waiting[node], sums[home] = false, sums[home].minus(own)
		c.add(edges, l.moduleOf)
		best, bestGain := home, c.gain(c.links[home], own, sums[home])
		for _, module := range c.take() {
			if gain := c.gain(c.links[module], own, sums[module]); gain > bestGain {
				best, bestGain = module, gain
			}
			c.links[module] = 0
		}
		if bestGain < 0 { // so others are at home, and some module is empty
			best, empty = empty[len(empty)-1], empty[:len(empty)-1]
		}
		l.moduleOf[node], sums[best] = best, sums[best].plus(own)
		if best == home {
			continue
		}
		if sums[home] == (totals{}) {
			empty = append(empty, home)
		}
		for _, e := range edges {
			if !waiting[e.to] && l.moduleOf[e.to] != best {
				waiting[e.to], queue[tail] = true, e.to
				tail, left = after(tail), left+1
			}
		}
	}
}

// formGroups lets each node that is still alone join the group in its module where it gains most.
// It reports whether any did.
func (c *climber) formGroups(t *work.Task, l *level) (formed bool) {
	l.groupOf = work.Resize(t, l.groupOf, l.nodes())
	sums, alone := c.sums, c.flagged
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
		for _, group := range c.take() { // each is numbered as one of its nodes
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
