package sampler_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// moments are the sums of many measures over the nulls, and of their squares.
type moments struct{ sums, squares []float64 }

// measureLines measures each site and species by the totals of the lines that it crosses, and by what it shares with
// itself in the data. It also counts what each pair of them shares, among that many at each end of the ranking.
func measureLines(t *testing.T, s *sampler.Sampler, atEachEnd, n int) (all moments) {
	task, data := fixture.Task(t, 2), s.Data()
	observed := [2]*matrix.Bits{data.Matrix.(*matrix.Bits), data.Transposed(task).Matrix.(*matrix.Bits)}
	var lock sync.Mutex
	s.Each(task, sampler.Selection{Count: n}, func(*work.Task) sampler.Visitor {
		var values []uint32
		return func(t *work.Task, _ int, null model.Null) {
			values = values[:0]
			shared := func(a, b []uint64) {
				values = append(values, 0)
				kernel.Overlaps(values[len(values)-1:], a, b)
			}
			for side := range matrix.Side(2) {
				lines, crossing := null.View(t).Lines(t, side).(*matrix.Bits), data.Margins.Totals(side.Other())
				order, buffer := matrix.Descending(t, data.Margins.Totals(side)), make([]uint32, len(crossing))
				for i := range order {
					shared(lines.Words(i, i+1), observed[side].Words(i, i+1))
					values = append(values, 0)
					for _, j := range lines.Row(i, buffer) {
						values[len(values)-1] += uint32(crossing[j])
					}
				}
				if 2*atEachEnd < len(order) {
					order = slices.Delete(order, atEachEnd, len(order)-atEachEnd)
				}
				for k, i := range order {
					for _, j := range order[:k] {
						shared(lines.Words(int(i), int(i)+1), lines.Words(int(j), int(j)+1))
					}
				}
			}
			lock.Lock()
			defer lock.Unlock()
			if all.sums == nil {
				all = moments{sums: make([]float64, len(values)), squares: make([]float64, len(values))}
			}
			for k, value := range values {
				all.sums[k], all.squares[k] = all.sums[k]+float64(value), all.squares[k]+float64(value)*float64(value)
			}
		}
	})
	return all
}

// largestDifference returns that between the means of two samples of n nulls, in standard deviations.
func largestDifference(a, b moments, n float64) (largest float64) {
	for k := range a.sums {
		first, second := a.sums[k]/n, b.sums[k]/n
		if variance := (a.squares[k]/n - first*first + b.squares[k]/n - second*second) / 2; first != second {
			largest = max(largest, math.Abs(first-second)/math.Sqrt(max(variance, 0)))
		}
	}
	return largest
}

// In full, the reference is the chain without extra trades, at the length that its slowest lines need.
func TestEverySiteAndPairOfTheMexicanGridMixes(t *testing.T) {
	data := fixture.Real(t, "matrices/mexico_vertebrate_grid.csv.gz")
	atEachEnd, n, long := 20, 300, sampler.Options{Seed: 2, Steps: 80}
	if *allReferences {
		atEachEnd, n, long = math.MaxInt32, 6000, sampler.Options{Seed: 2, Steps: 3000, StreamVersion: sampler.UsualStream}
	}
	reference := measureLines(t, newSampler(t, data, long), atEachEnd, n)
	// This is about the largest that sampling error gives among so many measures.
	noise := math.Sqrt(2/float64(n)) * math.Sqrt(2*math.Log(float64(len(reference.sums))))
	for stream, mixes := range map[int]bool{0: true, sampler.UsualStream: false} {
		s, notices := build(t, data, sampler.Options{Seed: 1, StreamVersion: stream})
		worst := largestDifference(measureLines(t, s, atEachEnd, n), reference, float64(n))
		t.Logf("stream %d, %d rounds: the worst of %d measures is %.3f sd off, where noise gives %.3f",
			s.Options().StreamVersion, s.Options().Steps, len(reference.sums), worst, noise)
		if worst <= 0.1+noise != mixes || (notices == nil) != mixes {
			t.Errorf("stream %d: notices %v", stream, notices)
		}
	}
}
