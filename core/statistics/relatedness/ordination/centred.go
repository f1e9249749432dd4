package ordination

import (
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/distances"
)

// centred is the matrix whose eigenvectors are the axes, divided by the spread. It is never stored.
type centred struct {
	metric    distances.Metric
	points    *distances.Euclidean // the same, or nil
	positions []uint32             // 0, 1, 2 and so on
	spread    float64
}

func newCentred(t *work.Task, metric distances.Metric) *centred {
	m := &centred{metric: metric, positions: work.UpTo[uint32](t, len(metric.Order()))}
	count, squares := float64(len(m.positions)), work.Make[float64](t, len(m.positions))
	if m.points, _ = metric.(*distances.Euclidean); m.points == nil {
		m.eachRow(t, squares, func(_ int, row []float64) float64 { return numeric.Dot(row, row) })
		m.spread = numeric.Sum(squares) / (2 * count)
		return m
	}
	centre := work.Make[float64](t, m.points.Dimensions)
	for _, position := range m.positions {
		numeric.AddScaled(centre, 1/count, m.points.Point(position))
	}
	for _, position := range m.positions {
		m.spread += distances.SquaredBetween(centre, m.points.Point(position))
	}
	return m
}

// eachRow computes a result from each species' distances to all of them.
func (m *centred) eachRow(t *work.Task, results []float64, compute func(position int, row []float64) float64) {
	rows := make([][]float64, t.Threads())
	t.Each(len(results), work.Grain(3*len(results)), func(t *work.Task, worker, low, high int) {
		rows[worker] = work.Resize(t, rows[worker], len(results))
		for position := low; position < high; position++ {
			m.metric.From(t, uint32(position), m.positions, rows[worker])
			results[position] = compute(position, rows[worker])
		}
	})
}

// multiply takes a vector whose mean is 0.
func (m *centred) multiply(t *work.Task, vector, product []float64) {
	if m.points == nil {
		m.eachRow(t, product, func(_ int, row []float64) (sum float64) {
			for other, distance := range row {
				sum -= float64(distance * distance * vector[other])
			}
			return sum / 2
		})
	} else { // the matrix is then the points times their transpose
		loadings := work.Make[float64](t, m.points.Dimensions)
		for _, position := range m.positions {
			numeric.AddScaled(loadings, vector[position], m.points.Point(position))
			t.Spend(5 + len(loadings))
		}
		for _, position := range m.positions {
			product[position] = numeric.Dot(loadings, m.points.Point(position))
			t.Spend(5 + len(loadings))
		}
	}
	mean := numeric.Sum(product) / float64(len(product))
	for n := range product {
		product[n] = (product[n] - mean) / m.spread
	}
}
