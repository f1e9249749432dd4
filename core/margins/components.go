package margins

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

// BlocksAround is Blocks for a matrix with fixed cells, in which it has no presences. The blocks
// depend only on the totals and the mask, though they are found from the presences.
//
// Draw an arrow from a row to a column for each presence, and from a column to a row for each free
// absence. Flipping the cells along a cycle of arrows keeps the totals, and any two matrices differ
// by such cycles. So a cell can change just if its row and column lie in one strongly connected
// component. This is Kosaraju's search for those.
func BlocksAround(t *work.Task, data, fixed *matrix.Data) []Block {
	shape, view := data.Shape(), matrix.NewView(data)
	isFreeAbsence := func(i, j int) bool { return !data.Matrix.Has(i, j) && !fixed.Matrix.Has(i, j) }

	forward := newSearch(t, view.Lists(t, matrix.Rows), matrix.Rows, isFreeAbsence)
	finished := work.Make[line](t, shape[matrix.Rows]+shape[matrix.Cols])[:0]
	for side := range matrix.Side(2) {
		for number := range shape[side] {
			forward.from(t, line{uint32(number), uint8(side)}, func(l line) { finished = append(finished, l) })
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

// blocksOf orders the blocks by their first rows, which the presences cannot affect.
func blocksOf(t *work.Task, data *matrix.Data, component [2][]int32, count int) []Block {
	totals := matrix.Margins{Rows: work.Make[int](t, len(data.Margins.Rows)), Cols: work.Make[int](t, len(data.Margins.Cols))}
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

// search goes depth first. The arrows from one side are listed, and those back to it are tested.
// Only unvisited lines are tested, so the time follows the presences and the fixed cells, not the absences.
type search struct {
	listed   *matrix.Lists
	side     uint8 // that the listed arrows start from
	hasArrow func(to, from int) bool
	// skip leads from a line of that side towards the next unvisited one, which leads to itself.
	skip    []uint32
	visited []bool // for the other side
	stack   []visit
}

type visit struct {
	line
	next uint32 // how far its arrows have been followed
}

func newSearch(t *work.Task, listed *matrix.Lists, side matrix.Side, hasArrow func(to, from int) bool) *search {
	own, other := listed.Dims()
	return &search{listed, uint8(side), hasArrow, work.UpTo[uint32](t, own+1), work.Make[bool](t, other), work.Make[visit](t, own+other)[:0]}
}

// from visits all that can be reached from a line, and reports each line once its arrows are done.
func (s *search) from(t *work.Task, start line, finish func(line)) {
	for s.enter(start); len(s.stack) > 0; t.Spend(20) {
		top := &s.stack[len(s.stack)-1]
		if top.side == s.side {
			if arrows := s.listed.Row(int(top.number), nil); int(top.next) < len(arrows) {
				top.next++
				s.enter(line{arrows[top.next-1], 1 - s.side})
				continue
			}
		} else if to := s.firstUnvisited(top.next); int(to) < len(s.skip)-1 {
			if top.next = to + 1; s.hasArrow(int(to), int(top.number)) {
				s.enter(line{to, s.side})
			}
			continue
		}
		finish(top.line)
		s.stack = s.stack[:len(s.stack)-1]
	}
}

// enter starts on a line, unless it has been visited.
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
