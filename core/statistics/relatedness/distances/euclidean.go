package distances

import (
	"math"
	"sync"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
)

// Euclidean is the metric of straight lines between the species' points. Statistics that can work from the points
// need no table of distances, so it builds one only for a Calculator.
type Euclidean struct {
	Dimensions  int
	coordinates []float64 // species after species
	order       []uint32  // 0, 1, 2 and so on

	lock  sync.Mutex // guards table
	table Metric
}

// NewEuclidean takes the coordinates of one species after another.
func NewEuclidean(t *work.Task, dimensions int, coordinates []float64) *Euclidean {
	order := work.UpTo[uint32](t, len(coordinates)/dimensions)
	return &Euclidean{Dimensions: dimensions, coordinates: coordinates, order: order}
}

// Point returns the coordinates of a species.
func (m *Euclidean) Point(position uint32) []float64 {
	return m.coordinates[int(position)*m.Dimensions:][:m.Dimensions]
}

// Order implements Metric.
func (m *Euclidean) Order() []uint32 { return m.order }

// MaxDistance implements Metric.
func (m *Euclidean) MaxDistance() float64 {
	largest := 0.0
	for _, position := range m.order {
		largest = max(largest, numeric.Dot(m.Point(position), m.Point(position)))
	}
	return 2 * math.Sqrt(largest)
}

// From implements Metric.
func (m *Euclidean) From(t *work.Task, position uint32, others []uint32, distances []float64) {
	own := m.Point(position)
	for n, other := range others {
		distances[n] = math.Sqrt(SquaredBetween(own, m.Point(other)))
	}
	t.Spend(5 + len(others)*(3+len(own)))
}

// SquaredBetween returns the squared distance between two points.
func SquaredBetween(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for n, x := range a {
		sum += float64((x - b[n]) * (x - b[n]))
	}
	return sum
}

// NewCalculator implements Metric.
func (m *Euclidean) NewCalculator(t *work.Task) Calculator {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.table == nil {
		m.table = tabulateAmong(t, m, m.order, `; "rao", "fdis", "feve", "fric", "fdiv" and "cwm" need no such table`)
	}
	return m.table.NewCalculator(t)
}
