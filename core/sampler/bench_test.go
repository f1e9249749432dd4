package sampler_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// These are for profiling. The published figures come from bench/.

var benchmarkTier = flag.String("kernel", "avx512", "the highest tier of kernels to time")

func timeNulls(b *testing.B, data *matrix.Data) {
	fixture.Must(b, kernel.Limit(*benchmarkTier))
	s, task := newSampler(b, data, sampler.Options{}), fixture.Task(b, 1)
	overlap := func(*work.Task) sampler.Visitor {
		return func(t *work.Task, _ int, null model.Null) { null.(interface{ Overlap(*work.Task) int }).Overlap(t) }
	}
	s.Each(task, sampler.Selection{Count: 1}, overlap) // the first null makes the buffers
	b.ResetTimer()
	s.Each(task, sampler.Selection{Count: b.N}, overlap)
	b.ReportMetric(float64(s.Options().Steps), "rounds")
}

func BenchmarkReal(b *testing.B) {
	for _, file := range fixture.BenchmarkFiles {
		data := fixture.Real(b, "matrices/"+file)
		b.Run(file, func(b *testing.B) { timeNulls(b, data) })
	}
}

func BenchmarkHalfFull(b *testing.B) { timeNulls(b, fixture.Random(b, 10_000, 10_000, 0.5, 1)) }

func BenchmarkSparse(b *testing.B) {
	const cols = 100_000
	task, r := fixture.Task(b, 1), rand.New(rand.NewPCG(1, 1))
	rows, totals := make([][]uint32, 1_000_000), make([]int, 1_000_000)
	for i := range rows {
		for range 1 + int(9*r.ExpFloat64()) {
			rows[i] = append(rows[i], uint32(cols*r.Float64()*r.Float64()))
		}
		slices.Sort(rows[i])
		rows[i] = slices.Compact(rows[i])
		totals[i] = len(rows[i])
	}
	lists := matrix.NewLists(task, totals, cols)
	for i, row := range rows {
		lists.SetRow(i, row)
	}
	timeNulls(b, matrix.NewData(task, lists))
}

// BenchmarkSetUp times what comes before the first null, except for calibration, which is cached.
func BenchmarkSetUp(b *testing.B) {
	for _, file := range fixture.BenchmarkFiles {
		data := fixture.Real(b, "matrices/"+file)
		b.Run(file, func(b *testing.B) {
			for b.Loop() {
				newSampler(b, data, sampler.Options{})
			}
		})
	}
}

// BenchmarkGrid has large sparse matrices with log-normal totals.
func BenchmarkGrid(b *testing.B) {
	for _, size := range [][3]int{{20_000, 5000, 300_000}, {20_000, 5000, 1_100_000}, {100_000, 20_000, 2_000_000}} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			r := rand.New(rand.NewPCG(1, 1))
			var sums [2][]float64 // of the lines' weights so far
			for side := range sums {
				sum := 0.0
				for range size[side] {
					sum += math.Exp(r.NormFloat64())
					sums[side] = append(sums[side], sum)
				}
			}
			pick := func(sums []float64) int { return sort.SearchFloat64s(sums, r.Float64()*sums[len(sums)-1]) }
			cells := make([]int64, size[2])
			for n := range cells {
				cells[n] = int64(pick(sums[1])*size[0] + pick(sums[0]))
			}
			slices.Sort(cells)
			timeNulls(b, matrix.FromCells(fixture.Task(b, 1), [2]int{size[0], size[1]}, slices.Compact(cells)))
		})
	}
}

func BenchmarkStrata(b *testing.B) {
	data, strata := fixture.Random(b, 240_000, 36, 0.4, 1), make([]int32, 240_000)
	for i := range strata {
		strata[i] = int32(i / 2)
	}
	for b.Loop() {
		newSampler(b, data, sampler.Options{Strata: strata}).Each(fixture.Task(b, 1), sampler.Selection{Count: 1},
			func(*work.Task) sampler.Visitor { return func(t *work.Task, _ int, null model.Null) { null.View(t) } })
	}
}
