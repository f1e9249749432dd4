// Package ordination places species in a space of a few axes, by their principal coordinates.
//
// Take the squared distances among the species, halve and negate them, and centre the rows and the columns. Each
// axis is an eigenvector of that matrix, with a squared length equal to its eigenvalue. The eigenvalues add up to
// the spread of the species, which is their total squared distance from the centre.
package ordination

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/hull"
)

// Space holds the principal coordinates of some species.
type Space struct {
	Axes   int
	Points []hull.Point // of each species, by its line in the matrix
	// Quality is 1 less the error in the squared distances, as a share of their sum. If the distances are Euclidean,
	// that is the axes' share of the eigenvalues.
	Quality float64
	// IsArbitrary says that the next axis is as long as the last, so that the data does not decide between them.
	IsArbitrary bool
	Tolerance   float64 // a length that only rounding would give
}

const (
	// leastEigenvalue is the share of the first eigenvalue under which an axis is taken for rounding in the distances.
	leastEigenvalue = 1e-7
	// equalEigenvalues is the relative difference within which two are taken for equal.
	equalEigenvalues = 1e-6
	// roundingOfLength is the share of the largest coordinate that Tolerance is. It leaves five digits for the errors of
	// a long sum.
	roundingOfLength = 0x1p-35
)

// New returns the space of that many axes, or of fewer if the distances have fewer.
func New(t *work.Task, metric distances.Metric, axes int) *Space {
	order, m := metric.Order(), newCentred(t, metric)
	if m.spread == 0 {
		t.Fail(fault.Data, "all the distances between the species are 0, so they span no space")
	}
	space, search := &Space{Points: work.Make[hull.Point](t, len(order))}, newSearch(t, m)
	var least, last float64
	for ; ; space.Axes++ {
		share, vector := search.next(t, least)
		if share <= least {
			break
		}
		if space.Axes == axes {
			space.IsArbitrary = share >= last*(1-equalEigenvalues)
			break
		}
		least, last, space.Quality = max(least, leastEigenvalue*share), share, space.Quality+share
		// One more product gives species with the same distances exactly the same coordinate.
		coordinates := work.Make[float64](t, len(order))
		m.multiply(t, vector, coordinates)
		numeric.Scale(coordinates, math.Sqrt(m.spread/share))
		for position, species := range order {
			space.Points[species][space.Axes] = coordinates[position]
			space.Tolerance = max(space.Tolerance, roundingOfLength*math.Abs(coordinates[position]))
		}
	}
	if m.points == nil {
		space.Quality = 1 - space.meanError(t, m)
	}
	space.Quality = max(0, min(space.Quality, 1))
	return space
}

func (s *Space) meanError(t *work.Task, m *centred) float64 {
	order := m.metric.Order()
	errors := work.Make[float64](t, len(order))
	m.eachRow(t, errors, func(position int, row []float64) (sum float64) {
		own := s.Points[order[position]][:s.Axes]
		for other, distance := range row {
			sum += math.Abs(float64(distance*distance) - distances.SquaredBetween(own, s.Points[order[other]][:]))
		}
		return sum
	})
	return numeric.Sum(errors) / (2 * float64(len(order)) * m.spread)
}

// Among returns the same space with only some of the species.
func (s Space) Among(t *work.Task, species []uint32) *Space {
	s.Points = work.Pick(t, s.Points, species)
	return &s
}
