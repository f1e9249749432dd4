package model

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Fitted is data, with what was found when it was checked against a model. For data that has not been
// checked, only Data is set.
type Fitted struct {
	*matrix.Data // under a model of graphs, a copy that is marked as that kind of graph
	Bounds       Bounds
	// These are set if the data was loaded for a test or for statistics that choose their nulls, where the call does
	// not. They are then the defaults of its samplers.
	ImpliedModel      string
	ImpliedAbundances Abundances
	checked           fitKey
}

// fitKey has all the options that the checks of the data and its bounds depend on.
type fitKey struct {
	model                  string
	hasValues, dealsCounts bool
}

// Fit checks that the model can be applied to the data under resolved options. It does no work again for
// data that was fitted to the same model, as the host's matrix was when it was loaded.
func (k Kind) Fit(t *work.Task, source Fitted, o Options) Fitted {
	key := fitKey{model: k.Name, hasValues: o.Abundances != Presences, dealsCounts: k.DealsIndividuals(o.Abundances)}
	if source.checked != key {
		data := k.withGraph(t, source.Data)
		source = Fitted{Data: data, Bounds: k.boundsOf(t, data, o.Abundances), checked: key}
	}
	if source.Probabilities != nil && o.Method != "" && o.Method != DefaultMethod {
		t.Fail(fault.Argument, "method %q draws every matrix with the same chance; with `probabilities`, use method %q",
			o.Method, DefaultMethod)
	}
	if source.Fixed != nil && o.Method != "" && o.Method != DefaultMethod {
		t.Fail(fault.Argument, "method %q cannot reach every matrix once cells are fixed; "+
			"with `fixed_cells`, use method %q", o.Method, DefaultMethod)
	}
	return source
}

// listOfModels names those that pass a test.
func listOfModels(passes func(Kind) bool) string {
	chosen := slices.DeleteFunc(slices.Clone(catalogue), func(k Kind) bool { return !passes(k) })
	return fault.List(chosen, func(k Kind) string { return fault.Quote(k.Name) })
}

// withGraph checks the data's probabilities, fixed cells and shape, and returns it marked as the model's kind of graph.
func (k Kind) withGraph(t *work.Task, data *matrix.Data) *matrix.Data {
	if data.Probabilities != nil && !k.TakesProbabilities {
		t.Fail(fault.Argument, "model %q takes no `probabilities`; they work with %s (by role, \"sites\" and "+
			"\"species\")", k.Name, listOfModels(func(k Kind) bool { return k.TakesProbabilities }))
	}
	if data.Fixed != nil && !k.FixesCells {
		t.Fail(fault.Argument, "model %q moves whole lines or draws by their totals, so it cannot leave cells alone; "+
			"`fixed_cells` works with %s", k.Name, listOfModels(func(k Kind) bool { return k.FixesCells }))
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
		CheckSymmetry(t, data)
		if data.Fixed != nil { // an edge is fixed if either of its two cells is
			graph.Fixed = matrix.Union(t, data.Fixed, data.Fixed.Transposed(t))
		}
	}
	return &graph
}

// DefaultFor returns the name of the default model for a kind of graph.
func DefaultFor(graph matrix.Graph) string {
	own := slices.IndexFunc(catalogue, func(k Kind) bool { return k.Graph == graph })
	if own >= 0 && graph != matrix.NoGraph {
		return catalogue[own].Name
	}
	return Default
}

// CheckSymmetry fails on the first cell that differs from its mirror image.
func CheckSymmetry(t *work.Task, data *matrix.Data) {
	if cell := AsymmetricCell(t, data); cell != nil {
		t.Fail(fault.Data, `model "undirected" needs a symmetric matrix, but the cell at row #%d, column #%d `+
			`differs from that at row #%d, column #%d; make them agree, or use model "directed"`,
			cell[0], cell[1], cell[1], cell[0])
	}
}

// AsymmetricCell returns the row and the column of the first cell of a square matrix that differs from its mirror
// image, in being missing, in being present or in its value. It returns nil if none does.
func AsymmetricCell(t *work.Task, data *matrix.Data) (cell []int) {
	for _, d := range []*matrix.Data{data.Missing, data} {
		if d == nil {
			continue
		}
		mirror := d.Transposed(t)
		sameCells := matrix.Overlap(t, d.Matrix, mirror.Matrix) == d.Count()
		if sameCells && slices.Equal(d.Values, mirror.Values) {
			continue
		}
		d.EachPresence(t, func(i, j, n int) {
			if cell == nil && (sameCells && d.Values[n] != mirror.Values[n] || !mirror.Matrix.Has(i, j)) {
				cell = []int{i, j}
			}
		})
		break
	}
	return cell
}
