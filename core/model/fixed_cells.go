package model

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Separate returns the presences that a model may move, with all the cells that it must leave alone
// as their Fixed, and the presences in those cells, or nil if there are none.
func Separate(t *work.Task, data *matrix.Data) (free, held *matrix.Data) {
	fixed := data.Fixed
	if data.IsOneMode() {
		fixed = matrix.Union(t, fixed, matrix.Diagonal(t, len(data.Margins.Rows)))
	}
	free, held = data.Split(t, fixed)
	free.Fixed, free.Graph = fixed, data.Graph
	return free, held
}

// Holding returns a model that puts the held presences of the data back into the nulls of another.
func Holding(base Model, data, held *matrix.Data) Model {
	if held == nil {
		return base
	}
	h := holding{base, data, held}
	if chain, isChain := base.(Chain); isChain {
		return holdingChain{h, chain}
	}
	return h
}

type holding struct {
	Model
	data, held *matrix.Data
}

func (h holding) NewNull(t *work.Task) Null { return &heldNull{holding: h, Null: h.Model.NewNull(t)} }

type holdingChain struct {
	holding
	Chain
}

func (h holdingChain) NewWalk(t *work.Task) Walk {
	walk := h.Chain.NewWalk(t)
	return heldWalk{&heldNull{holding: h.holding, Null: walk}, walk}
}

type heldWalk struct {
	*heldNull
	walk Walk
}

func (w heldWalk) Start(t *work.Task, number int) {
	w.walk.Start(t, number)
	w.view = nil
}

func (w heldWalk) Advance(t *work.Task, steps int) {
	w.walk.Advance(t, steps)
	w.view = nil
}

type heldNull struct {
	holding
	Null
	view   *matrix.View // nil until it is asked for after a draw
	buffer []uint32

	// A null with the data's totals and no values is written straight into whole. Others need the canvas.
	whole  matrix.Matrix
	steady *matrix.View
	canvas *matrix.Canvas
}

func (n *heldNull) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	n.view = nil
}

func (n *heldNull) View(t *work.Task) *matrix.View {
	if n.buffer == nil {
		n.buffer = work.Make[uint32](t, 3*len(n.data.Margins.Cols))
	}
	if n.view != nil {
		return n.view
	}
	if free := n.Null.View(t); free.Steady() && !free.HasValues() {
		n.view = n.merge(t, free.Lines(t, matrix.Rows))
	} else {
		n.view = n.paint(t, free)
	}
	return n.view
}

func (n *heldNull) merge(t *work.Task, free matrix.Matrix) *matrix.View {
	m := n.data.Margins
	if n.whole == nil {
		n.whole, n.steady = m.New(t, m.Layout()), matrix.NewView(n.data.WithoutValues())
	}
	n.steady.Show(n.whole)
	packed, isPacked := free.(*matrix.Bits)
	if whole, bothPacked := n.whole.(*matrix.Bits); isPacked && bothPacked {
		packed.CopyTo(t, whole)
		for i, total := range n.held.Margins.Rows {
			if total > 0 {
				whole.Add(i, n.held.Matrix.Row(i, n.buffer))
				t.Spend(whole.RowCost(0) + 2*total)
			}
		}
		return n.steady
	}
	for i, total := range m.Rows {
		row := free.Row(i, n.buffer)
		if len(row) < total {
			row = kernel.Merge(n.buffer[2*len(m.Cols):], row, n.held.Matrix.Row(i, n.buffer[len(m.Cols):]))
		}
		n.whole.SetRow(i, row)
		t.Spend(n.whole.RowCost(0) + 3*total)
	}
	return n.steady
}

func (n *heldNull) paint(t *work.Task, free *matrix.View) *matrix.View {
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
	add(n.held.Matrix, n.held.Values)
	return n.canvas.Finish(t)
}
