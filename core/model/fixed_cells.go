package model

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// SplitFixed splits the data's presences into those that a model may move and those in fixed cells.
// The Fixed field of free marks every cell that the model must leave alone, including the diagonal
// of a graph and those whose probability is 0 or 1. The second result is nil if the fixed cells hold no presences.
func SplitFixed(t *work.Task, data *matrix.Data) (free, fixedPresences *matrix.Data) {
	fixed := matrix.Union(t, data.Fixed, data.Certain(t))
	if data.IsOneMode() {
		fixed = matrix.Union(t, fixed, matrix.Diagonal(t, len(data.Margins.Rows)))
	}
	free, fixedPresences = data.Split(t, fixed)
	free.Fixed, free.Probabilities, free.Graph = fixed, data.Probabilities, data.Graph
	return free, fixedPresences
}

// WithFixedPresences returns a model that adds the data's fixed presences, from SplitFixed, to each null of the
// base model. The result is a Chain if the base model is.
func WithFixedPresences(base Model, data, fixedPresences *matrix.Data) Model {
	if fixedPresences == nil {
		return base
	}
	m := withFixed{Model: base, data: data, fixedPresences: fixedPresences}
	if chain, isChain := base.(Chain); isChain {
		return chainWithFixed{withFixed: m, Chain: chain}
	}
	return m
}

type withFixed struct {
	Model
	data, fixedPresences *matrix.Data
}

func (m withFixed) NewNull(t *work.Task) Null {
	return &nullWithFixed{withFixed: m, Null: m.Model.NewNull(t)}
}

type chainWithFixed struct {
	withFixed
	Chain
}

func (m chainWithFixed) NewWalk(t *work.Task) Walk {
	walk := m.Chain.NewWalk(t)
	return walkWithFixed{nullWithFixed: &nullWithFixed{withFixed: m.withFixed, Null: walk}, walk: walk}
}

type walkWithFixed struct {
	*nullWithFixed
	walk Walk
}

func (w walkWithFixed) Start(t *work.Task, number int) {
	w.walk.Start(t, number)
	w.view = nil
}

func (w walkWithFixed) Advance(t *work.Task, steps int) {
	w.walk.Advance(t, steps)
	w.view = nil
}

// nullWithFixed wraps a Null of the base model. It adds the fixed presences only when the matrix is
// asked for.
type nullWithFixed struct {
	withFixed
	Null
	view   *matrix.View // the merged matrix, or nil if it has not been built since the last draw
	buffer []uint32     // space for three rows: the free presences, the fixed ones and their union

	// If the nulls have the data's margins and no values, each is written straight into whole, which
	// wholeView shows. Other nulls are built on the canvas, which allows any margins.
	whole     matrix.Matrix
	wholeView *matrix.View
	canvas    *matrix.Canvas
}

func (n *nullWithFixed) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	n.view = nil
}

func (n *nullWithFixed) View(t *work.Task) *matrix.View {
	if n.buffer == nil {
		n.buffer = work.Make[uint32](t, 3*len(n.data.Margins.Cols))
	}
	if n.view != nil {
		return n.view
	}
	if free := n.Null.View(t); free.SameMargins() && !free.HasValues() {
		n.view = n.mergeInPlace(t, free.Lines(t, matrix.Rows))
	} else {
		n.view = n.mergeOnCanvas(t, free)
	}
	return n.view
}

// mergeInPlace writes the union of the free and the fixed presences into n.whole.
func (n *nullWithFixed) mergeInPlace(t *work.Task, free matrix.Matrix) *matrix.View {
	m := n.data.Margins
	if n.whole == nil {
		n.whole, n.wholeView = m.New(t, m.Layout()), matrix.NewView(n.data.WithoutValues())
	}
	n.wholeView.Show(n.whole)
	packed, isPacked := free.(*matrix.Bits)
	if whole, bothPacked := n.whole.(*matrix.Bits); isPacked && bothPacked {
		packed.CopyTo(t, whole)
		for i, total := range n.fixedPresences.Margins.Rows {
			if total > 0 {
				whole.Add(i, n.fixedPresences.Matrix.Row(i, n.buffer))
				t.Spend(whole.RowCost(0) + 2*total)
			}
		}
		return n.wholeView
	}
	for i, total := range m.Rows {
		row := free.Row(i, n.buffer)
		if len(row) < total {
			row = kernel.Merge(n.buffer[2*len(m.Cols):], row, n.fixedPresences.Matrix.Row(i, n.buffer[len(m.Cols):]))
		}
		n.whole.SetRow(i, row)
		t.Spend(n.whole.RowCost(0) + 3*total)
	}
	return n.wholeView
}

// mergeOnCanvas builds the union of the free and the fixed presences, with any values, on n.canvas.
func (n *nullWithFixed) mergeOnCanvas(t *work.Task, free *matrix.View) *matrix.View {
	if n.canvas == nil {
		n.canvas = matrix.NewCanvas(t, n.data.Shape(), matrix.Rows, n.data.Margins.Layout(), free.HasValues())
	}
	n.canvas.Clear(t)
	add := func(rows matrix.Matrix, values []float64) {
		for i := range n.data.Margins.Rows {
			row := rows.Row(i, n.buffer)
			own := values[:min(len(row), len(values))]
			n.canvas.Add(t, uint32(i), row, own)
			values = values[len(own):]
		}
	}
	add(free.Lines(t, matrix.Rows), free.Values(t, matrix.Rows))
	add(n.fixedPresences.Matrix, n.fixedPresences.Values)
	return n.canvas.Finish(t)
}
