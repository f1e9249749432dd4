package modularity

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// totals describes a set of lines by the sum of its rows' totals and the sum of its columns' totals.
type totals struct{ rows, cols int }

func (a totals) plus(b totals) totals  { return totals{rows: a.rows + b.rows, cols: a.cols + b.cols} }
func (a totals) minus(b totals) totals { return totals{rows: a.rows - b.rows, cols: a.cols - b.cols} }

// expectedWith returns the number of links expected by chance between two sets of lines, times the
// total number of links.
func (a totals) expectedWith(b totals) int { return a.rows*b.cols + a.cols*b.rows }

// edge leads to another node. Its weight is the number of links between the two.
type edge struct{ to, links uint32 }

// graph is a weighted graph in compressed sparse row form. Each node is a set of rows and columns that
// move between modules together. Each edge is stored at both its ends.
type graph struct {
	totals []totals // of each node's lines
	starts []int    // node i has edges[starts[i]:starts[i+1]]
	edges  []edge
}

func (g *graph) nodes() int { return len(g.totals) }

func (g *graph) edgesOf(node uint32) []edge { return g.edges[g.starts[node]:g.starts[node+1]] }

// load builds the bipartite graph of a matrix. The rows are its first nodes, and the columns follow. It returns
// the number of links.
func (g *graph) load(t *work.Task, view *matrix.View, weighing weighing) (links int) {
	shape := view.Shape()
	g.reserve(t, shape[matrix.Rows]+shape[matrix.Cols], 2*view.Presences())
	for side, firstOther := range [2]int{matrix.Rows: shape[matrix.Rows], matrix.Cols: 0} {
		lines, values := view.Lists(t, matrix.Side(side)), weighing.values(t, view, matrix.Side(side))
		for line := range shape[side] {
			var own [2]int
			items := lines.Row(line, nil)
			for _, item := range items {
				e := edge{to: uint32(firstOther) + item, links: 1}
				if values != nil {
					e.links, values = weighing.links(values[0]), values[1:]
				}
				g.edges, own[side] = append(g.edges, e), own[side]+int(e.links)
			}
			links += own[matrix.Rows]
			g.endNode(totals{rows: own[matrix.Rows], cols: own[matrix.Cols]})
			t.Spend(10 + 2*len(items))
		}
	}
	return links
}

// reserve empties the graph, and gives it the capacity for that many nodes and edges.
func (g *graph) reserve(t *work.Task, nodes, edges int) {
	g.totals, g.starts, g.edges = work.Resize(t, g.totals, nodes)[:0], work.Resize(t, g.starts, nodes+1)[:1],
		work.Resize(t, g.edges, edges)[:0]
}

// endNode adds a node, whose edges are those appended since the previous node.
func (g *graph) endNode(own totals) {
	g.totals, g.starts = append(g.totals, own), append(g.starts, len(g.edges))
}

// linkCounter adds up the links of some edges by the group, or module, that each edge leads to.
type linkCounter struct {
	links  []uint32 // the count for each group; all 0 between uses
	groups []uint32 // groups[:found] lists the groups whose count is not 0
	found  int
}

func (c *linkCounter) reserve(t *work.Task, groups int) {
	c.links, c.groups = work.Resize(t, c.links, groups), work.Resize(t, c.groups, groups+1)
}

func (c *linkCounter) add(edges []edge, groupOf []uint32) {
	links, groups, found := c.links, c.groups, c.found
	for _, e := range edges {
		group := groupOf[e.to]
		groups[found] = group
		// Keep that entry only if the group's count is still 0. The sign bit tests this without a
		// branch, which the CPU would often mispredict.
		found += int((uint64(links[group]) - 1) >> 63)
		links[group] += e.links
	}
	c.found = found
}

// take returns the groups that have links, and starts a new list. The caller must reset their counts to
// 0.
func (c *linkCounter) take() []uint32 {
	found := c.groups[:c.found]
	c.found = 0
	return found
}

// aggregator builds a graph that has one node for each group of nodes in another graph.
type aggregator struct {
	linkCounter
	// The members of a group form a linked list, which starts at first[group] and follows next. An
	// entry is a node's number plus 1, or 0 at the end of the list.
	first, next []uint32
}

// aggregate renumbers the groups in groupOf from 0, and overwrites merged with the graph of those
// groups. Links within a group are left out.
func (m *aggregator) aggregate(t *work.Task, g *graph, groupOf []uint32, merged *graph) {
	m.first, m.next = work.Resize(t, m.first, g.nodes()), work.Resize(t, m.next, g.nodes())
	groups := renumber(groupOf, m.first)
	clear(m.first)
	for node, group := range groupOf {
		m.first[group], m.next[node] = uint32(node+1), m.first[group]
	}
	merged.reserve(t, groups, min(len(g.edges), groups*groups))
	for group := range uint32(groups) {
		var sum totals
		for member := m.first[group]; member != 0; member = m.next[member-1] {
			edges := g.edgesOf(member - 1)
			m.add(edges, groupOf)
			sum = sum.plus(g.totals[member-1])
			t.Spend(10 + 3*len(edges))
		}
		for _, other := range m.take() {
			if other != group {
				merged.edges = append(merged.edges, edge{to: other, links: m.links[other]})
			}
			m.links[other] = 0
		}
		merged.endNode(sum)
	}
}

// renumber replaces the labels by 0, 1, 2 and so on, in order of first appearance, and returns the
// number of distinct labels. scratch must be longer than the largest label.
func renumber(labels, scratch []uint32) int {
	clear(scratch)
	count := uint32(0)
	for n, label := range labels {
		if scratch[label] == 0 {
			count++
			scratch[label] = count
		}
		labels[n] = scratch[label] - 1
	}
	return int(count)
}
