package relatedness

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// Rao's entropy (rao) is the mean squared distance from a site's species to their centroid, and functional
// dispersion (fdis) is the mean distance.
func init() {
	registerForCommunities(functional("rao"), aroundCentroid(func(square float64) float64 { return square }))
	registerForCommunities(functional("fdis"), aroundCentroid(func(square float64) float64 {
		return math.Sqrt(math.Abs(square)) // a square can be negative if the distances are not Euclidean
	}))
}

// functional describes an index of functional diversity. Those declare no bound, since one outlying species can put
// it too far above the values.
func functional(name string) statistics.Statistic {
	return statistics.Statistic{Name: name, Unit: statistics.PerSite, ReadsValues: true, Needs: statistics.Distances}
}

// aroundCentroid returns the formula for the weighted mean of a function of each species' squared distance to the
// centroid.
func aroundCentroid(of func(square float64) float64) func(*work.Task, statistics.Study) communityFormula {
	return func(t *work.Task, study statistics.Study) communityFormula {
		squares, measure := work.Make[float64](t, study.Lines(study.Species)), squaresFromDistances(t, study.Distances)
		if points, hasPoints := study.Distances.(*distances.Euclidean); hasPoints {
			measure = squaresFromPoints(t, points)
		}
		return func(t *work.Task, c distances.Community) (sum float64) {
			if len(c.Positions) == 0 {
				return math.NaN()
			}
			measure(t, c, squares[:len(c.Positions)])
			for n, weight := range c.Weights {
				sum += float64(weight * of(squares[n]))
			}
			return sum / c.Total
		}
	}
}

type centroidMeasure func(t *work.Task, c distances.Community, squares []float64)

func squaresFromPoints(t *work.Task, points *distances.Euclidean) centroidMeasure {
	centroid := work.Make[float64](t, points.Dimensions)
	return func(t *work.Task, c distances.Community, squares []float64) {
		// Going by the differences from the first species leaves identical ones exactly at their centroid.
		first := points.Point(c.Positions[0])
		copy(centroid, first)
		for n, position := range c.Positions {
			share := c.Weights[n] / c.Total
			for k, x := range points.Point(position) {
				centroid[k] += float64(share * (x - first[k]))
			}
		}
		for n, position := range c.Positions {
			squares[n] = distances.SquaredBetween(centroid, points.Point(position))
		}
		t.Spend(len(squares) * (5 + 2*len(centroid)))
	}
}

// squaresFromDistances needs no coordinates: a species' squared distance to the centroid is its mean squared
// distance to the species, less half the mean of that.
func squaresFromDistances(t *work.Task, metric distances.Metric) centroidMeasure {
	row := work.Make[float64](t, len(metric.Order()))
	return func(t *work.Task, c distances.Community, squares []float64) {
		for n, position := range c.Positions {
			metric.From(t, position, c.Positions[:n], row)
			own, sum := c.Weights[n], 0.0
			for k, weight := range c.Weights[:n] {
				square := row[k] * row[k]
				sum, squares[k] = sum+float64(weight*square), squares[k]+float64(own*square)
			}
			squares[n] = sum
		}
		numeric.Scale(squares, 1/c.Total)
		half := numeric.Dot(squares, c.Weights) / (2 * c.Total)
		for n := range squares {
			squares[n] -= half
			if math.Abs(squares[n]) <= numeric.Settled*half { // a square root would magnify this rounding
				squares[n] = 0
			}
		}
	}
}
