package ordination_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/ordination"
	"baberuth/internal/fixture"
)

// tableOf returns the Minkowski distances of that power among points. Only a power of 2 is Euclidean.
func tableOf(t *work.Task, points [][]float64, power float64) distances.Metric {
	return distances.Tabulate(t, len(points), "", func(_ *work.Task, row uint32, found []float64) {
		for n, other := range points {
			found[n] = floats.Distance(points[row], other, power)
		}
	})
}

// byGonum returns the eigenvalues in descending order, and the principal coordinates.
func byGonum(t *work.Task, metric distances.Metric) (values []float64, at func(species, axis int) float64) {
	n := len(metric.Order())
	halved, centring := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i, position := range metric.Order() {
		metric.From(t, position, metric.Order(), halved.RawRowView(i))
		floats.AddConst(-1/float64(n), centring.RawRowView(i))
		centring.RawRowView(i)[i]++
	}
	halved.Apply(func(_, _ int, d float64) float64 { return -d * d / 2 }, halved)
	var centred, vectors mat.Dense
	centred.Product(centring, halved, centring)
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(n, centred.RawMatrix().Data), true)
	eigen.VectorsTo(&vectors)
	values = eigen.Values(nil)
	slices.Reverse(values)
	return values, func(species, axis int) float64 { return vectors.At(species, n-1-axis) * math.Sqrt(values[axis]) }
}

func TestTheSpaceIsThatOfAFullDecomposition(t *testing.T) {
	r, task, arbitrary := rand.New(rand.NewPCG(1, 1)), fixture.Task(t, 2), 0
	for trial := range 600 {
		points, dimensions, axes := make([][]float64, 2+r.IntN(60)), 1+r.IntN(8), 1+r.IntN(6)
		for n := range points {
			for k := range dimensions {
				// The last kind is a cube if it has all the corners, and then has equal eigenvalues.
				points[n] = append(points[n], [3]float64{r.NormFloat64(), float64(r.IntN(3) + n%2), float64(n >> k & 1)}[trial%3])
			}
		}
		metric := []distances.Metric{
			tableOf(task, points, 1), tableOf(task, points, 2),
			distances.NewEuclidean(task, dimensions, slices.Concat(points...)),
		}[trial/3%3]
		values, at := byGonum(task, metric)
		if values[0] < 1e-9 {
			continue
		}
		space := ordination.New(task, metric, axes)
		axes = min(axes, slices.IndexFunc(values, func(value float64) bool { return value <= 1e-7*values[0] }))
		if isTied := values[axes] > values[axes-1]*(1-1e-6); space.Axes != axes || space.IsArbitrary != isTied {
			t.Fatalf("trial %d: %d axes, arbitrary %t, for the eigenvalues %v", trial, space.Axes, space.IsArbitrary, values)
		}
		if kept := floats.Sum(values[:axes]) / floats.Sum(values); trial/3%3 > 0 && math.Abs(space.Quality-kept) > 1e-9 {
			t.Fatalf("trial %d: the quality is %g, want %g", trial, space.Quality, kept)
		}
		if space.IsArbitrary {
			arbitrary++
			continue
		}
		for species := range points {
			got, want := distances.SquaredBetween(space.Points[0][:], space.Points[species][:]), 0.0
			for axis := range axes {
				want += math.Pow(at(0, axis)-at(species, axis), 2)
			}
			if math.Abs(got-want) > 1e-10*values[0] {
				t.Fatalf("trial %d: species %d is at a squared distance of %g, want %g", trial, species, got, want)
			}
		}
	}
	if arbitrary == 0 {
		t.Error("no trial had equal eigenvalues")
	}
}
