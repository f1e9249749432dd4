package distances

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
)

// Metric gives the distances among the species of a matrix. Goroutines may share it.
type Metric interface {
	// Order lists the species in the order that suits the metric. A Community refers to a species by
	// its position in this list.
	Order() []uint32
	// MaxDistance returns an upper bound on the distance between two species.
	MaxDistance() float64
	// From writes the distances from the species at one position to those at the others.
	From(t *work.Task, position uint32, others []uint32, distances []float64)
	// NewCalculator returns a calculator with its own scratch space.
	NewCalculator(t *work.Task) Calculator
}

// Community lists the species of one site.
type Community struct {
	Positions []uint32  // of the species in Metric.Order, ascending
	Weights   []float64 // one for each species
	Total     float64   // the sum of the weights
}

// Calculator sums distances within and between communities. One goroutine uses it at a time.
type Calculator interface {
	// SumOverPairs returns the sum, over unordered pairs of species, of their distance times both their
	// weights. The community must have at least two species.
	SumOverPairs(t *work.Task, c Community) float64
	// SumOfNearest returns the weighted sum of each species' distance to the nearest other species. The
	// community must have at least two species.
	SumOfNearest(t *work.Task, c Community) float64

	// SumsToNearest compares each of the sites with each community of a batch. It sets sums[i][k] to
	// the weighted sum, over the species of sites[i], of the distance to the nearest species of
	// batch[k].
	SumsToNearest(t *work.Task, sums []kernel.Lanes, sites, batch []Community)
	// SumsToAll is like SumsToNearest, but in place of the distance to the nearest species of batch[k]
	// it takes the weighted sum of the distances to all of them.
	SumsToAll(t *work.Task, sums []kernel.Lanes, sites, batch []Community)
}

// BatchSize is the largest batch that SumsToNearest and SumsToAll take: one community for each lane of
// a vector.
const BatchSize = len(kernel.Lanes{})
