package model

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Fit checks that the model can be applied to the data under resolved options. It returns the data,
// or for a model of graphs a copy that is marked as that kind of graph. Errors name cells by way of
// original, which has the position in the user's table of each line, or is nil if no lines were
// dropped.
func (k Kind) Fit(t *work.Task, data *matrix.Data, o Options, original *[2][]int) *matrix.Data {
	if data.Fixed != nil && !k.FixesCells {
		supporting := slices.DeleteFunc(slices.Clone(catalogue), func(k Kind) bool { return !k.FixesCells })
		t.Fail(fault.Argument, "model %q moves whole lines or draws by their totals, so it cannot leave cells alone; "+
			"`fixed_cells` works with %s", k.Name, fault.List(supporting, func(k Kind) string { return fault.Quote(k.Name) }))
	}
	if data.Fixed != nil && o.Method != "" && o.Method != DefaultMethod {
		t.Fail(fault.Argument, "method %q cannot reach every matrix once cells are fixed; "+
			"with `fixed_cells`, use method %q", o.Method, DefaultMethod)
	}
	if k.Graph == matrix.NoGraph {
		if data.IsOneMode() {
			t.Fail(fault.Argument, "model %q would give a graph loops, or make it asymmetric; leave `model` out, "+
				"or pass the graph's adjacency matrix", k.Name)
		}
		return data
	}
	if shape := data.Shape(); shape[matrix.Rows] != shape[matrix.Cols] || data.Graph == matrix.Bipartite {
		t.Fail(fault.Data, "model %q needs a square matrix with the same vertices in its rows and its columns, but this is "+
			"%d x %d; for a bipartite graph, use model %q", k.Name, shape[matrix.Rows], shape[matrix.Cols], Default)
	}
	if k.Graph == data.Graph {
		return data
	}
	graph := *data
	graph.Graph = k.Graph
	if k.Graph == matrix.Undirected {
		checkSymmetry(t, data, original)
		if data.Fixed != nil { // an edge is fixed if either of its two cells is
			graph.Fixed = matrix.Union(t, data.Fixed, data.Fixed.Transposed(t))
		}
	}
	return &graph
}

// DefaultFor returns the name of the default model for a kind of graph.
func DefaultFor(graph matrix.Graph) string {
	if own := slices.IndexFunc(catalogue, func(k Kind) bool { return k.Graph == graph }); own >= 0 && graph != matrix.NoGraph {
		return catalogue[own].Name
	}
	return Default
}

// checkSymmetry fails on the first cell that differs from its mirror image, in
// being missing, in being present or in its value.
func checkSymmetry(t *work.Task, data *matrix.Data, original *[2][]int) {
	for _, d := range []*matrix.Data{data.Missing, data} {
		if d == nil {
			continue
		}
		mirror, differ := d.Transposed(t), []int(nil)
		sameCells := matrix.Overlap(t, d.Matrix, mirror.Matrix) == d.Count()
		if sameCells && slices.Equal(d.Values, mirror.Values) {
			continue
		}
		d.EachPresence(t, func(i, j, n int) {
			if differ == nil && (sameCells && d.Values[n] != mirror.Values[n] || !mirror.Matrix.Has(i, j)) {
				differ = []int{i, j}
			}
		})
		line := func(side matrix.Side, vertex int) int {
			if original == nil {
				return vertex
			}
			return original[side][vertex]
		}
		t.Fail(fault.Data, `model "undirected" needs a symmetric matrix, but the cell at row #%d, column #%d differs from that at `+
			`row #%d, column #%d; make them agree, or use model "directed"`,
			line(matrix.Rows, differ[0]), line(matrix.Cols, differ[1]), line(matrix.Rows, differ[1]), line(matrix.Cols, differ[0]))
	}
}
