package sampler_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// These are for profiling. The published figures come from bench/.

func timeNulls(b *testing.B, data *matrix.Data) {
	s, task := newSampler(b, data, sampler.Options{}), fixture.Task(b, 1)
	b.ResetTimer()
	s.Each(task, sampler.Selection{Count: b.N}, func(*work.Task) sampler.Visitor {
		return func(t *work.Task, _ int, null model.Null) { null.(interface{ Overlap(*work.Task) int }).Overlap(t) }
	})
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
