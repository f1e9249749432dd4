package galeryser

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// MaskedBlocks is Blocks for a matrix with fixed cells. The data must have no presence in those
// cells. The blocks are found from the data's presences, but they depend only on its totals and the
// mask.
//
// Draw an arrow from a row to a column for each presence, and from a column to a row for each
// absence that is not fixed. Flipping the cells along a cycle of arrows keeps the totals, and any
// two matrices differ by such cycles. So a cell that is not fixed can change exactly when its row
// and column lie in the same strongly connected component. The components are found by Kosaraju's
// algorithm: a depth-first search, and then a second one with the arrows reversed.
func MaskedBlocks(t *work.Task, data, fixed *matrix.Data) []Block {
	shape, view := data.Shape(), matrix.NewView(data)
	isFreeAbsence := func(i, j int) bool { return !data.Matrix.Has(i, j) && !fixed.Matrix.Has(i, j) }

	forward := newSearch(t, view.Lists(t, matrix.Rows), matrix.Rows, isFreeAbsence)
	finished := work.Make[line](t, shape[matrix.Rows]+shape[matrix.Cols])[:0]
	for side := range matrix.Side(2) {
		for number := range shape[side] {
			forward.from(t, line{number: uint32(number), side: uint8(side)}, func(l line) { finished = append(finished, l) })
		}
	}

	backward := newSearch(t, view.Lists(t, matrix.Cols), matrix.Cols, func(j, i int) bool { return isFreeAbsence(i, j) })
	component := [2][]int32{work.Make[int32](t, shape[matrix.Rows]), work.Make[int32](t, shape[matrix.Cols])}
	count := int32(0) // components are numbered from 1, and a line that is alone gets 0
	for _, start := range slices.Backward(finished) {
		reached := 0
		backward.from(t, start, func(l line) { component[l.side][l.number], reached = count+1, reached+1 })
		if reached == 1 {
			component[start.side][start.number] = 0
		} else if reached > 1 {
			count++
		}
	}
	return blocksOf(t, data, component, int(count))
}

// blocksOf turns the components into blocks. It sorts them by their first rows, so that their order
// does not depend on the data's presences.
func blocksOf(t *work.Task, data *matrix.Data, component [2][]int32, count int) []Block {
	totals := matrix.Margins{
		Rows: work.Make[int](t, len(data.Margins.Rows)), Cols: work.Make[int](t, len(data.Margins.Cols)),
	}
	data.EachPresence(t, func(i, j, _ int) {
		if component[matrix.Rows][i] == component[matrix.Cols][j] {
			totals.Rows[i]++
			totals.Cols[j]++
		}
	})
	blocks := work.Make[Block](t, count)
	for i, number := range component[matrix.Rows] {
		if number > 0 {
			b := &blocks[number-1]
			b.Rows, b.Margins.Rows = work.Append(t, b.Rows, uint32(i)), work.Append(t, b.Margins.Rows, totals.Rows[i])
		}
	}
	for j, number := range component[matrix.Cols] {
		if number > 0 {
			b := &blocks[number-1]
			b.Cols, b.Margins.Cols = work.Append(t, b.Cols, uint32(j)), work.Append(t, b.Margins.Cols, totals.Cols[j])
		}
	}
	slices.SortFunc(blocks, func(a, b Block) int { return int(a.Rows[0]) - int(b.Rows[0]) })
	return blocks
}

// line is a row or a column.
type line struct {
	number uint32
	side   uint8
}

// search is a depth-first search over rows and columns. The arrows that leave one side are the
// presences, which are listed. The arrows that lead back to it are the free absences, which may be
// too many to list, so they are tested one by one. Only arrows to unvisited lines are tested, so
// the time is proportional to the presences and fixed cells, not to the absences.
type search struct {
	listed   *matrix.Lists
	side     uint8 // the side that the listed arrows start from
	hasArrow func(to, from int) bool
	// skip finds the unvisited lines of that side, as in a union-find structure. An unvisited line
	// points to itself, and a visited one to a later line.
	skip    []uint32
	visited []bool // for the other side
	stack   []visit
}

// visit is a line on the stack of the search.
type visit struct {
	line
	next uint32 // where to resume following its arrows
}

func newSearch(t *work.Task, listed *matrix.Lists, side matrix.Side, hasArrow func(to, from int) bool) *search {
	own, other := listed.Dims()
	return &search{
		listed: listed, side: uint8(side), hasArrow: hasArrow,
		skip: work.UpTo[uint32](t, own+1), visited: work.Make[bool](t, other), stack: work.Make[visit](t, own+other)[:0],
	}
}

// from visits every unvisited line that can be reached from start. It calls finish on each line
// once all its arrows have been followed.
func (s *search) from(t *work.Task, start line, finish func(line)) {
	for s.enter(start); len(s.stack) > 0; t.Spend(20) {
		top := &s.stack[len(s.stack)-1]
		if top.side == s.side {
			if arrows := s.listed.Row(int(top.number), nil); int(top.next) < len(arrows) {
				top.next++
				s.enter(line{number: arrows[top.next-1], side: 1 - s.side})
				continue
			}
		} else if to := s.firstUnvisited(top.next); int(to) < len(s.skip)-1 {
			top.next = to + 1
			if s.hasArrow(int(to), int(top.number)) {
				s.enter(line{number: to, side: s.side})
			}
			continue
		}
		finish(top.line)
		s.stack = s.stack[:len(s.stack)-1]
	}
}

// enter marks a line as visited and pushes it on the stack, unless it was already visited.
func (s *search) enter(l line) {
	switch {
	case l.side == s.side && s.skip[l.number] == l.number:
		s.skip[l.number]++
	case l.side != s.side && !s.visited[l.number]:
		s.visited[l.number] = true
	default:
		return
	}
	s.stack = append(s.stack, visit{line: l})
}

func (s *search) firstUnvisited(from uint32) uint32 {
	for s.skip[from] != from {
		s.skip[from] = s.skip[s.skip[from]] // shortens the way for later calls
		from = s.skip[from]
	}
	return from
}
