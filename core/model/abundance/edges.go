package abundance

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// OverEdges is Over for an undirected graph with no loops. It shuffles the weights over the edges,
// so that a cell and its mirror image get the same value. With strata, each weight stays among the
// edges that join the same two strata.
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
	groups  map[[2]int32]int // the index of each group: the edges that join one pair of strata
	weights [][]float64      // the data's weights in each group
}

// strataOf returns the strata of an edge's two ends, the smaller label first.
func (w *weighted) strataOf(i, j int) (pair [2]int32) {
	if labels := w.options.Strata; labels != nil {
		pair = [2]int32{min(labels[i], labels[j]), max(labels[i], labels[j])}
	}
	return pair
}

func (w *weighted) Traits() model.Traits { return addValueCosts(w.Model.Traits(), len(w.data.Values)) }

type weightedNull struct {
	model.Null
	*weighted
	unassigned [][]float64 // the weights in each group that no edge has taken yet
	values     []float64   // the null's values, row after row
	next       []int       // the index in values of each row's next presence
	buffer     []uint32
}

func (w *weighted) NewNull(t *work.Task) model.Null {
	vertices := len(w.data.Margins.Rows)
	return &weightedNull{
		Null:       w.Model.NewNull(t),
		weighted:   w,
		unassigned: work.Make[[]float64](t, len(w.weights)),
		values:     work.Make[float64](t, len(w.data.Values)),
		next:       work.Make[int](t, vertices),
		buffer:     work.Make[uint32](t, vertices),
	}
}

func (n *weightedNull) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	stream, view, start := n.options.Stream(model.ForValues, number), n.View(t), 0
	for group, weights := range n.weights {
		n.unassigned[group] = work.Append(t, n.unassigned[group][:0], weights...)
	}
	for i, total := range n.data.Margins.Rows {
		n.next[i], start = start, start+total
	}
	// Each edge (i, j) with i < j draws a weight without replacement, and writes it to both rows.
	// Taking the edges in row-major order fills every row from left to right, so one cursor for each
	// row is enough.
	for i := range n.next {
		row := view.Lines(t, matrix.Rows).Row(i, n.buffer)
		for _, j := range row {
			if int(j) < i {
				continue
			}
			remaining := &n.unassigned[0]
			if len(n.unassigned) > 1 {
				remaining = &n.unassigned[n.groups[n.strataOf(i, int(j))]]
			}
			pick := &(*remaining)[stream.Below(len(*remaining))]
			n.values[n.next[i]], n.values[n.next[j]] = *pick, *pick
			n.next[i]++
			n.next[j]++
			last := len(*remaining) - 1
			*pick, *remaining = (*remaining)[last], (*remaining)[:last]
		}
		t.Spend(20 + 10*len(row))
	}
	view.ShowValues(matrix.Rows, n.values)
}
