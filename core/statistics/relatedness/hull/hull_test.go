package hull

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/base/work"
	"baberuth/internal/fixture"
)

const tolerance = 0x1p-35

// turned rotates and moves the points, which leaves coplanar ones so only up to rounding.
func turned(r *rand.Rand, points []Point, dimensions int) []Point {
	points = slices.Clone(points)
	for a := range dimensions {
		for b := range a {
			sin, cos := math.Sincos(r.Float64() * 2 * math.Pi)
			for n, p := range points {
				points[n][a], points[n][b] = cos*p[a]-sin*p[b], sin*p[a]+cos*p[b]
			}
		}
		for n := range points {
			points[n][a] += 0.3
		}
	}
	return points
}

// box returns the corners of a box, and then other points of its lattice, some of them repeated.
func box(r *rand.Rand, sides []float64, others int) (points []Point) {
	for n := range 1<<len(sides) + others {
		var p Point
		for axis, side := range sides {
			p[axis] = side * float64(r.IntN(4)) / 3
			if n < 1<<len(sides) {
				p[axis] = side * float64(n>>axis&1)
			}
		}
		points = append(points, p)
	}
	r.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	return points
}

// requireClosed checks that each ridge has two facets, which face the same way.
func requireClosed(t *testing.T, task *work.Task, h *Hull) {
	t.Helper()
	turns := map[[MaxDimensions]int32][]bool{}
	for _, f := range h.facets {
		for _, r := range h.horizon.of(task, []facet{f}, h.dimensions) {
			turns[r.corners] = append(turns[r.corners], r.isTurned)
		}
	}
	for corners, own := range turns {
		if len(own) != 2 || own[0] == own[1] {
			t.Fatalf("the ridge %v has the facets %v", corners, own)
		}
	}
}

func TestALatticeHasTheVolumeAndVerticesOfItsBox(t *testing.T) {
	r, task := rand.New(rand.NewPCG(1, 1)), fixture.Task(t, 1)
	for dimensions := 1; dimensions <= MaxDimensions; dimensions++ {
		h := New(dimensions, tolerance)
		for trial := range 192 >> (dimensions - 1) {
			sides, want := make([]float64, dimensions), 1.0
			for axis := range sides {
				sides[axis] = []float64{1, 0.7, 1e-2, 1e-5}[r.IntN(2+trial%3)]
				want *= sides[axis]
			}
			points := box(r, sides, r.IntN(100))
			if trial%2 == 0 {
				points = turned(r, points, dimensions)
			}
			volume, vertices := h.Measure(task, points)
			requireClosed(t, task, h)
			if !(math.Abs(volume/want-1) < 1e-9) || len(vertices) != 1<<dimensions {
				t.Fatalf("a box of %v has the volume %g and %d vertices", sides, volume, len(vertices))
			}
		}
	}
}

// Noise near the tolerance is what makes a hull in plain floats tear.
func TestNoiseOfAnySizeLeavesTheHullClosed(t *testing.T) {
	r, task := rand.New(rand.NewPCG(2, 2)), fixture.Task(t, 1)
	for dimensions := 2; dimensions <= MaxDimensions; dimensions++ {
		h := New(dimensions, tolerance)
		for noise := 1e-16; noise < 1e-6; noise *= float64(dimensions * 2) {
			points := turned(r, box(r, slices.Repeat([]float64{1}, dimensions), 40), dimensions)
			for n := range points {
				for axis := range dimensions {
					points[n][axis] += noise * r.NormFloat64()
				}
			}
			volume, vertices := h.Measure(task, points)
			requireClosed(t, task, h)
			if !(math.Abs(volume-1) < 1e-9+50*noise) || len(vertices) < 1<<dimensions {
				t.Errorf("in %d dimensions with noise %g: volume %.12f, %d vertices", dimensions, noise, volume, len(vertices))
			}
		}
	}
}

func TestPointsThatDoNotFillTheDimensionsHaveNoVolume(t *testing.T) {
	r, task := rand.New(rand.NewPCG(3, 3)), fixture.Task(t, 1)
	for dimensions := 1; dimensions <= MaxDimensions; dimensions++ {
		flat := turned(r, box(r, slices.Repeat([]float64{1}, dimensions-1), 20), dimensions)
		for _, points := range [][]Point{nil, flat[:1], flat} {
			if volume, vertices := New(dimensions, tolerance).Measure(task, points); !math.IsNaN(volume) || vertices != nil {
				t.Errorf("%d points in %d dimensions have the volume %g", len(points), dimensions, volume)
			}
		}
	}
}

func BenchmarkMeasure(b *testing.B) {
	for _, size := range [][2]int{{3, 18}, {3, 500}, {6, 18}, {6, 100}} {
		b.Run(fmt.Sprintf("%d dimensions, %d points", size[0], size[1]), func(b *testing.B) {
			r, task, h := rand.New(rand.NewPCG(4, 4)), fixture.Task(b, 1), New(size[0], tolerance)
			points := make([]Point, 100*size[1])
			for n := range points {
				for axis := range size[0] {
					points[n][axis] = r.NormFloat64()
				}
			}
			for n := 0; b.Loop(); n++ {
				h.Measure(task, points[n%100*size[1]:][:size[1]])
			}
		})
	}
}
