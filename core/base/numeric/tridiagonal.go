package numeric

import (
	"math"
	"slices"
)

// Tridiagonal is a symmetric matrix, as the method of Lanczos builds it. Besides[k] joins rows k and k + 1, is not
// negative, and has an entry for the last row too. gonum's eigenvalues have digits that depend on the CPU.
type Tridiagonal struct{ Diagonal, Besides []float64 }

// Settled is the relative change in an eigenvalue that rounding alone can make.
const Settled = 1e-14

// LargestEigenvalue brackets that by bisection, given a number that it is not below.
func (m Tridiagonal) LargestEigenvalue(atLeast float64) (low, high float64) {
	low, high = atLeast, slices.Max(m.Diagonal)+float64(2*slices.Max(m.Besides)) // Gershgorin's bound
	if nearly := float64(low * (1 + Settled)); m.factor(nearly, nil) {
		high = nearly
	}
	for middle := float64((low + high) / 2); low < middle && middle < high; middle = float64((low + high) / 2) {
		if m.factor(middle, nil) {
			high = middle
		} else {
			low = middle
		}
	}
	return low, high
}

// factor eliminates on x times the identity less the matrix, and keeps the pivots unless that slice is nil. It
// reports whether all are positive, as they are if x is above every eigenvalue.
func (m Tridiagonal) factor(x float64, pivots []float64) bool {
	carried := 0.0
	for k, entry := range m.Diagonal {
		pivot := x - entry - carried
		if pivot <= 0 {
			return false
		}
		if pivots != nil {
			pivots[k] = pivot
		}
		carried = m.Besides[k] * m.Besides[k] / pivot
	}
	return true
}

// LeadingEigenvector returns the unit vector of the largest eigenvalue, by inverse iteration from the upper end of
// its bracket, which must be positive.
func (m Tridiagonal) LeadingEigenvector(high float64) []float64 {
	const iterations = 3 // each shrinks the other eigenvectors by about Settled over their distance
	pivots, vector := make([]float64, len(m.Diagonal)), slices.Repeat([]float64{1}, len(m.Diagonal))
	m.factor(float64(high*(1+Settled)), pivots)
	for range iterations {
		for k := 1; k < len(vector); k++ {
			vector[k] += float64(m.Besides[k-1] / pivots[k-1] * vector[k-1])
		}
		next := 0.0
		for k := range slices.Backward(vector) {
			vector[k] = (vector[k] + float64(m.Besides[k]*next)) / pivots[k]
			next = vector[k]
		}
		Scale(vector, 1/math.Sqrt(Dot(vector, vector)))
	}
	return vector
}
