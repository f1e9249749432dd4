package webs

import (
	"math"
	"slices"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

func init() {
	declared := statistics.Scalar("spectral_radius", "a smaller spectral radius than expected",
		"a larger spectral radius than expected",
		func(*work.Task, statistics.Study) statistics.Formula { return new(lanczos).largestSingularValue })
	declared.ReadsValues = true
	statistics.Register(declared)
}

// lanczos finds the largest eigenvalue of AᵀA, for a matrix A, by the method of Lanczos. Each step multiplies a
// vector by AᵀA, and adds a row to a small tridiagonal matrix, whose largest eigenvalue rises quickly to the one
// that is sought. gonum's routines would visit every cell, and their digits depend on the CPU.
type lanczos struct {
	rows           *matrix.Lists
	values         []float64 // divided by the largest, so that no square overflows or vanishes
	vector, before []float64
	small          numeric.Tridiagonal
}

func (l *lanczos) largestSingularValue(t *work.Task, in *statistics.Input) float64 {
	view := in.View(t)
	if view.Presences() == 0 {
		return 0
	}
	scale, eigenvalue := l.start(t, view), 0.0
	for {
		// Testing costs more than a step of a small matrix, and a slow rise could pass for the end of it.
		const leastSteps = 4
		isExact := false
		for n := leastSteps + len(l.small.Diagonal)/leastSteps; n > 0 && !isExact; n-- {
			isExact = l.step(t, view.Shape()[matrix.Rows])
		}
		last := eigenvalue
		eigenvalue, _ = l.small.LargestEigenvalue(last)
		t.Spend(500 * len(l.small.Diagonal))
		if isExact || eigenvalue <= last*(1+numeric.Settled) {
			return scale * math.Sqrt(eigenvalue)
		}
	}
}

// start returns what the values were divided by. No value is negative, so nor is any entry of the vector that
// is sought, and a vector of equal entries cannot miss it.
func (l *lanczos) start(t *work.Task, view *matrix.View) (scale float64) {
	values, columns := view.Values(t, matrix.Rows), view.Shape()[matrix.Cols]
	l.rows, l.values = view.Lists(t, matrix.Rows), work.Resize(t, l.values, view.Presences())
	scale = 1
	if values != nil {
		scale = slices.Max(values)
	}
	for n := range l.values {
		l.values[n] = 1
		if values != nil {
			l.values[n] = values[n] / scale
		}
	}
	l.vector, l.before = work.Resize(t, l.vector, columns), zeros(t, l.before, columns)
	entry := 1 / math.Sqrt(float64(columns))
	for j := range l.vector {
		l.vector[j] = entry
	}
	l.small.Diagonal, l.small.Besides = l.small.Diagonal[:0], l.small.Besides[:0]
	return scale
}

// step reports whether the vectors so far hold the answer, so that there is no next one.
func (l *lanczos) step(t *work.Task, rows int) (isExact bool) {
	vector, next, values := l.vector, l.before, l.values // next starts as the part of the vector before, to be removed
	for i := range rows {
		columns, product := l.rows.Row(i, nil), 0.0
		for n, j := range columns {
			product += float64(values[n] * vector[j])
		}
		for n, j := range columns {
			next[j] += float64(values[n] * product)
		}
		values = values[len(columns):]
		t.Spend(5 + 2*len(columns))
	}
	along, squares := 0.0, 0.0
	for j, x := range next {
		along += float64(x * vector[j])
	}
	for j := range next {
		next[j] -= float64(along * vector[j])
		squares += float64(next[j] * next[j])
	}
	length := math.Sqrt(squares)
	l.small.Diagonal, l.small.Besides = work.Append(t, l.small.Diagonal, along), work.Append(t, l.small.Besides, length)
	if length <= numeric.Settled*l.small.Diagonal[0] {
		return true
	}
	for j := range next {
		next[j], vector[j] = next[j]/length, -length*vector[j]
	}
	l.vector, l.before = next, vector
	t.Spend(4 * len(next))
	return false
}
