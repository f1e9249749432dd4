// Package distances says how far apart species are: along a tree, or by a table.
package distances

import (
	"baberuth/core/kernel"
	"baberuth/core/work"
)

// Metric is the distances among the species of a matrix. Goroutines may share it.
type Metric interface {
	// Order returns the species in the order that suits the metric. A species' place is its position there.
	Order() []uint32
	// Largest is at least every distance.
	Largest() float64
	NewRuler(t *work.Task) Ruler
}

// Community is the species of one site.
type Community struct {
	Places  []uint32 // ascending
	Weights []float64
	Total   float64 // of the weights
}

// Ruler measures communities for one goroutine.
type Ruler interface {
	// SumOverPairs adds up the distance of each pair of species, times both their weights.
	// It needs two species or more, as does SumOfNearest.
	SumOverPairs(t *work.Task, c Community) float64
	// SumOfNearest adds up each species' distance to the nearest other, times its weight.
	SumOfNearest(t *work.Task, c Community) float64

	// ToNearest writes a sum for each site, with a lane for each of a few communities. That adds up,
	// for the site's species, their weight times their distance to the community's nearest.
	ToNearest(t *work.Task, sums []kernel.Lanes, sites, few []Community)
	// ToAll is ToNearest with the weighted sum of the distances to all the community's species.
	ToAll(t *work.Task, sums []kernel.Lanes, sites, few []Community)
}

// SitesPerCall is the most communities that ToNearest and ToAll take.
const SitesPerCall = len(kernel.Lanes{})
