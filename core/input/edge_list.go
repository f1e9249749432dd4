package input

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A list of edges has a row for each edge, with its two ends in the first columns. It is no matrix, and
// cross-tabulating it would give the two sides different vertices.

func refuseEdgeList(t *work.Task) {
	t.Fail(fault.Data, "this looks like a list of edges, not a square matrix; make a graph of it first, with "+
		"igraph::graph_from_data_frame() in R or networkx.from_pandas_edgelist() in Python, and pass that")
}

// listsEdges reports whether a table with those text columns is a list of edges. Its first two columns are then
// text. Unless a graph is expected, they must also share a name.
func (tb Table[T]) listsEdges(t *work.Task, texts []textColumn, layout *Layout) bool {
	const widest = 6 // a wider table is more likely to be a matrix with two columns of labels
	if len(texts) < 2 || len(layout.Cols) > widest || texts[1].column != layout.Cols[1] {
		return false
	}
	for _, c := range texts[:2] {
		if c.hasMarks() || c.hasCoverCodes() || c.hasDecimalCommas() || c.hasHeading() || 2*c.numbers >= c.cells {
			return false
		}
	}
	from, to, starts := tb.Text[texts[0].column], tb.Text[texts[1].column], map[string]bool{}
	for _, i := range layout.Rows {
		starts[from[i]] = from[i] != ""
		t.Spend(100)
	}
	leadsOn := func(i int) bool { return starts[to[i]] && to[i] != from[i] }
	return tb.Numbers.OneMode || slices.ContainsFunc(layout.Rows, leadsOn)
}

// listsEdges reports whether the numbers that should be a graph's matrix are those of the ends of its edges.
func (s *survey) listsEdges() bool {
	const widest = 3 // with a weight
	rows, cols := s.shape[matrix.Rows], s.shape[matrix.Cols]
	return s.OneMode && s.counts > 0 && cols <= widest && rows > widest
}
