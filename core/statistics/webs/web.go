package webs

import (
	"math"
	"slices"
	"sync"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// web holds what the statistics share about one matrix. The arrays are indexed by side, and then by line.
type web struct {
	rows                 *matrix.Lists
	values               []float64 // row after row
	sums, concentrations [2][]float64
	total                float64
	isWhole              bool // whether the values are counts
}

func webOf(t *work.Task, in *statistics.Input) *web {
	w, current := statistics.Shared[web](in)
	if current {
		return w
	}
	view := in.View(t)
	w.rows, w.values, w.isWhole = view.Lists(t, matrix.Rows), view.Values(t, matrix.Rows), true
	for side, lines := range view.Shape() {
		w.sums[side], w.concentrations[side] = zeros(t, w.sums[side], lines), zeros(t, w.concentrations[side], lines)
	}
	logs := tableOfLogs()
	w.eachRow(t, func(i int, columns []uint32, values []float64) {
		sum, concentration := 0.0, 0.0
		for n, j := range columns {
			x := values[n]
			term := logs.xLogX(x)
			sum, concentration, w.isWhole = sum+x, concentration+term, w.isWhole && x == math.Trunc(x)
			w.sums[matrix.Cols][j] += x
			w.concentrations[matrix.Cols][j] += term
		}
		w.sums[matrix.Rows][i], w.concentrations[matrix.Rows][i] = sum, concentration
	})
	w.total = numeric.Sum(w.sums[matrix.Rows])
	return w
}

func zeros(t *work.Task, old []float64, length int) []float64 {
	old = work.Resize(t, old, length)
	clear(old)
	return old
}

func (w *web) eachRow(t *work.Task, visit func(i int, columns []uint32, values []float64)) {
	values := w.values
	for i := range w.sums[matrix.Rows] {
		columns := w.rows.Row(i, nil)
		visit(i, columns, values[:len(columns)])
		values = values[len(columns):]
		t.Spend(10 + 10*len(columns))
	}
}

// eachLink visits the links with their line on that side, and their line on the other.
func (w *web) eachLink(t *work.Task, side matrix.Side, visit func(line, partner uint32, value float64)) {
	w.eachRow(t, func(i int, columns []uint32, values []float64) {
		for n, j := range columns {
			ends := [2]uint32{uint32(i), j}
			visit(ends[side], ends[side.Other()], values[n])
		}
	})
}

// concentration returns that of all the values.
func (w *web) concentration() float64 { return numeric.Sum(w.concentrations[matrix.Rows]) }

// lastSums lets a statistic keep work that depends only on the sums, for as long as the nulls keep those.
type lastSums struct {
	sums    [2][]float64
	isWhole bool
	// descending has the sums of each side from the largest down, without those of empty lines.
	descending [2][]float64
}

// update takes the sums of a web, and reports whether they differ from the last.
func (l *lastSums) update(t *work.Task, w *web) (changed bool) {
	if slices.Equal(l.sums[matrix.Rows], w.sums[matrix.Rows]) && slices.Equal(l.sums[matrix.Cols], w.sums[matrix.Cols]) &&
		l.isWhole == w.isWhole {
		return false
	}
	l.isWhole = w.isWhole
	for side, sums := range w.sums {
		l.sums[side] = work.Append(t, l.sums[side][:0], sums...)
		used := slices.DeleteFunc(work.Append(t, l.descending[side][:0], sums...), func(x float64) bool { return x == 0 })
		slices.Sort(used)
		slices.Reverse(used)
		l.descending[side] = used
		t.Spend(50 * len(sums))
	}
	return true
}

// logTable has the logarithms of small counts, which most values are. That of 0 is 0, so that x ln x is.
type logTable [4096]float64

var tableOfLogs = sync.OnceValue(func() *logTable {
	logs := new(logTable)
	for count := 1; count < len(logs); count++ {
		logs[count] = numeric.Log(float64(count))
	}
	return logs
})

func (logs *logTable) log(x float64) float64 {
	if x < float64(len(logs)) && x == math.Trunc(x) {
		return logs[int(x)]
	}
	return numeric.Log(x)
}

func (logs *logTable) xLogX(x float64) float64 { return float64(x * logs.log(x)) }

// entropy returns that of amounts with that sum and concentration.
func (logs *logTable) entropy(sum, concentration float64) float64 {
	return max(0, logs.log(sum)-concentration/sum)
}
