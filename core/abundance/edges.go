package abundance

import (
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// OverEdges is Over for an undirected graph with no loops. It deals the weights over the edges, so
// that a cell and its mirror get the same one. With strata, a weight stays between the same two.
func OverEdges(t *work.Task, base model.Model, data *matrix.Data, options model.Options) model.Model {
	w := &weighted{Model: base, options: options, data: data, groups: map[[2]int32]int{}}
	data.EachPresence(t, func(i, j, n int) {
		if i > j {
			return
		}
		group, known := w.groups[w.strataOf(i, j)]
		if !known {
			group = len(w.weights)
			w.groups[w.strataOf(i, j)], w.weights = group, work.Append(t, w.weights, nil)
		}
		w.weights[group] = work.Append(t, w.weights[group], data.Values[n])
	})
	return w
}

type weighted struct {
	model.Model
	options model.Options
	data    *matrix.Data
	groups  map[[2]int32]int // numbers the pairs of strata that have edges
	weights [][]float64      // for each group
}

func (w *weighted) strataOf(i, j int) (pair [2]int32) {
	if labels := w.options.Strata; labels != nil {
		pair = [2]int32{min(labels[i], labels[j]), max(labels[i], labels[j])}
	}
	return pair
}

func (w *weighted) Traits() model.Traits { return withValues(w.Model.Traits(), len(w.data.Values)) }

type weightedNull struct {
	model.Null
	*weighted
	undealt [][]float64 // for each group
	values  []float64
	next    []int // where each row's next value goes
	buffer  []uint32
}

func (w *weighted) NewNull(t *work.Task) model.Null {
	vertices := len(w.data.Margins.Rows)
	return &weightedNull{
		w.Model.NewNull(t), w, work.Make[[]float64](t, len(w.weights)),
		work.Make[float64](t, len(w.data.Values)), work.Make[int](t, vertices), work.Make[uint32](t, vertices),
	}
}

func (n *weightedNull) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	stream, view, start := n.options.Stream(model.ForValues, number), n.View(t), 0
	for group, weights := range n.weights {
		n.undealt[group] = work.Append(t, n.undealt[group][:0], weights...)
	}
	for i, total := range n.data.Margins.Rows {
		n.next[i], start = start, start+total
	}
	// Each edge is met first in the row of its earlier end, and the rows fill from left to right.
	for i := range n.next {
		row := view.Lines(t, matrix.Rows).Row(i, n.buffer)
		for _, j := range row {
			if int(j) < i {
				continue
			}
			left := &n.undealt[0]
			if len(n.undealt) > 1 {
				left = &n.undealt[n.groups[n.strataOf(i, int(j))]]
			}
			pick := &(*left)[stream.Below(len(*left))]
			n.values[n.next[i]], n.values[n.next[j]] = *pick, *pick
			n.next[i]++
			n.next[j]++
			last := len(*left) - 1
			*pick, *left = (*left)[last], (*left)[:last]
		}
		t.Spend(20 + 10*len(row))
	}
	view.ShowValues(matrix.Rows, n.values)
}
