package modules

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// totals are the sums of the row totals and of the column totals of some lines.
type totals struct{ rows, cols int }

func (a totals) plus(b totals) totals  { return totals{a.rows + b.rows, a.cols + b.cols} }
func (a totals) minus(b totals) totals { return totals{a.rows - b.rows, a.cols - b.cols} }

// expectedWith is the links that chance would put between two sets of lines, times all the links.
func (a totals) expectedWith(b totals) int { return a.rows*b.cols + a.cols*b.rows }

// edge is some links to another node.
type edge struct{ to, links uint32 }

// graph has a node for each of some groups of rows and columns that move together.
type graph struct {
	totals []totals
	starts []int // of each node's edges, and the end
	edges  []edge
}

func (g *graph) nodes() int { return len(g.totals) }

func (g *graph) edgesOf(node uint32) []edge { return g.edges[g.starts[node]:g.starts[node+1]] }

// load makes a node of each row, and then of each column.
func (g *graph) load(t *work.Task, view *matrix.View) {
	shape := view.Shape()
	g.reserve(t, shape[matrix.Rows]+shape[matrix.Cols], 2*view.Presences())
	for side, firstOther := range [2]int{matrix.Rows: shape[matrix.Rows], matrix.Cols: 0} {
		lines := view.Lists(t, matrix.Side(side))
		for line := range shape[side] {
			var own [2]int
			items := lines.Row(line, nil)
			for _, item := range items {
				g.edges = append(g.edges, edge{uint32(firstOther) + item, 1})
			}
			own[side] = len(items)
			g.endNode(totals{own[matrix.Rows], own[matrix.Cols]})
			t.Spend(10 + 2*len(items))
		}
	}
}

// reserve empties the graph, and makes room to append that many nodes and edges.
func (g *graph) reserve(t *work.Task, nodes, edges int) {
	g.totals, g.starts, g.edges = work.Resize(t, g.totals, nodes)[:0], work.Resize(t, g.starts, nodes+1)[:1], work.Resize(t, g.edges, edges)[:0]
}

func (g *graph) endNode(own totals) {
	g.totals, g.starts = append(g.totals, own), append(g.starts, len(g.edges))
}

// linkCounter counts the links from some nodes to each group of the others.
type linkCounter struct {
	links  []uint32 // by group, and 0 between uses
	groups []uint32 // those with links, in the first `found` places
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
		found += int((uint64(links[group]) - 1) >> 63) // 1 for the group's first links, with no branch to mispredict
		links[group] += e.links
	}
	c.found = found
}

// take returns the groups with links. The caller must set their links back to 0.
func (c *linkCounter) take() []uint32 {
	found := c.groups[:c.found]
	c.found = 0
	return found
}

// merger makes a graph with one node for each group of another's nodes.
type merger struct {
	linkCounter
	// A group's members form a chain. These hold a node's number plus 1, or 0 at the end.
	first, next []uint32
}

// merge renumbers the groups from 0, and overwrites merged. Links within a group are left out.
func (m *merger) merge(t *work.Task, g *graph, groupOf []uint32, merged *graph) {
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
				merged.edges = append(merged.edges, edge{other, m.links[other]})
			}
			m.links[other] = 0
		}
		merged.endNode(sum)
	}
}

// renumber replaces labels by numbers from 0, in the order in which they first come, and returns
// how many there are. The room has a place for every label.
func renumber(labels, room []uint32) int {
	clear(room)
	count := uint32(0)
	for n, label := range labels {
		if room[label] == 0 {
			count++
			room[label] = count
		}
		labels[n] = room[label] - 1
	}
	return int(count)
}
