package ordination

import (
	"math"
	"slices"

	"baberuth/core/base/numeric"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// search finds eigenvectors from the largest eigenvalue down, by the method of Lanczos. That meets only one vector
// of a repeated eigenvalue, and categorical traits often give those. So it starts afresh for each, at right angles
// to the ones that it has.
type search struct {
	*centred
	found  [][]float64 // unit vectors, starting with that of equal entries
	stream random.Stream
}

func newSearch(t *work.Task, m *centred) *search {
	equal := work.Make[float64](t, len(m.positions))
	for n := range equal {
		equal[n] = 1 / math.Sqrt(float64(len(equal)))
	}
	return &search{centred: m, found: [][]float64{equal}}
}

// next returns the largest eigenvalue that is left, and its vector. It may give up on one that is under least.
func (s *search) next(t *work.Task, least float64) (eigenvalue float64, eigenvector []float64) {
	const (
		shift      = 1  // added to the eigenvalues, so that bisection works on positive numbers of a known size
		leastSteps = 12 // before that, a small estimate says little
	)
	species, vector := len(s.positions), work.Make[float64](t, len(s.positions))
	if len(s.found) == species {
		return 0, nil
	}
	for n := range vector {
		vector[n] = s.stream.Float64()
	}
	var small numeric.Tridiagonal
	basis := slices.Clone(s.found)
	for length := orthogonalize(t, vector, basis); ; {
		numeric.Scale(vector, 1/length)
		basis, vector = append(basis, vector), work.Make[float64](t, species)
		s.multiply(t, basis[len(basis)-1], vector)
		small.Diagonal = append(small.Diagonal, shift+numeric.Dot(vector, basis[len(basis)-1]))
		length = orthogonalize(t, vector, basis)
		small.Besides = append(small.Besides, length)

		low, high := small.LargestEigenvalue(slices.Max(small.Diagonal))
		weights := small.LeadingEigenvector(high)
		t.Spend(500 * len(weights))
		residual := float64(length * math.Abs(weights[len(weights)-1]))
		if len(weights) >= leastSteps && low-shift+residual < least {
			return 0, nil
		}
		if residual <= numeric.Settled || len(basis) == species {
			return s.combine(t, basis[len(s.found):], weights)
		}
	}
}

// combine adds up an eigenvector, and measures its eigenvalue, which is then free of the shift's rounding.
func (s *search) combine(t *work.Task, basis [][]float64, weights []float64) (eigenvalue float64, sum []float64) {
	sum, product := work.Make[float64](t, len(s.positions)), work.Make[float64](t, len(s.positions))
	for n, weight := range weights {
		numeric.AddScaled(sum, weight, basis[n])
	}
	s.multiply(t, sum, product)
	s.found = append(s.found, sum)
	return numeric.Dot(sum, product), sum
}

// orthogonalize removes the parts of a vector that lie along some unit vectors, and returns the length that is left.
// A second pass removes what the rounding of the first has left.
func orthogonalize(t *work.Task, vector []float64, basis [][]float64) float64 {
	for range 2 {
		for _, unit := range basis {
			numeric.AddScaled(vector, -numeric.Dot(vector, unit), unit)
			t.Spend(2 * len(vector))
		}
	}
	return math.Sqrt(numeric.Dot(vector, vector))
}
