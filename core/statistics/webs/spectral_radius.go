package webs

import (
	"math"
	"slices"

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
	rows              *matrix.Lists
	values            []float64 // divided by the largest, so that no square overflows or vanishes
	vector, before    []float64
	diagonal, besides []float64 // the tridiagonal matrix; besides[k] joins rows k and k + 1
}

// settled is the relative change in the eigenvalue below which the search ends.
const settled = 1e-14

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
		for n := leastSteps + len(l.diagonal)/leastSteps; n > 0 && !isExact; n-- {
			isExact = l.step(t, view.Shape()[matrix.Rows])
		}
		last := eigenvalue
		eigenvalue = l.largestEigenvalue(t, last)
		if isExact || eigenvalue <= last*(1+settled) {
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
	l.diagonal, l.besides = l.diagonal[:0], l.besides[:0]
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
	l.diagonal, l.besides = work.Append(t, l.diagonal, along), work.Append(t, l.besides, length)
	if length <= settled*l.diagonal[0] {
		return true
	}
	for j := range next {
		next[j], vector[j] = next[j]/length, -length*vector[j]
	}
	l.vector, l.before = next, vector
	t.Spend(4 * len(next))
	return false
}

// largestEigenvalue finds that of the tridiagonal matrix by bisection, given a number that it is not below.
func (l *lanczos) largestEigenvalue(t *work.Task, low float64) float64 {
	high := slices.Max(l.diagonal) + float64(2*slices.Max(l.besides)) // Gershgorin's bound
	if nearly := float64(low * (1 + settled)); l.areAllBelow(nearly) {
		high = nearly
	}
	for middle := float64((low + high) / 2); low < middle && middle < high; middle = float64((low + high) / 2) {
		if l.areAllBelow(middle) {
			high = middle
		} else {
			low = middle
		}
		t.Spend(10 * len(l.diagonal))
	}
	return low
}

// areAllBelow reports whether x is above every eigenvalue. It is if elimination, on x times the identity less the
// tridiagonal matrix, meets only positive pivots.
func (l *lanczos) areAllBelow(x float64) bool {
	carried := 0.0
	for k, entry := range l.diagonal {
		pivot := x - entry - carried
		if pivot <= 0 {
			return false
		}
		carried = l.besides[k] * l.besides[k] / pivot
	}
	return true
}
