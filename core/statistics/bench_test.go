package statistics_test

import (
	"testing"

	"baberuth/core/analysis"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

// BenchmarkWithDrawing is for profiling. The published figures come from bench/.
func BenchmarkWithDrawing(b *testing.B) {
	for _, file := range fixture.BenchmarkFiles {
		b.Run(file, func(b *testing.B) {
			task, data := fixture.Task(b, 1), fixture.Real(b, "matrices/"+file)
			s := sampler.New(task, data, sampler.Options{})
			timeOne := func(name string, species matrix.Side) {
				b.Run(name+"/"+species.Plural(), func(b *testing.B) {
					set := analysis.NewStatisticSet(task, statistics.Study{Data: data, Species: species}, statistics.PerMatrix, name)
					s.Each(task, sampler.Selection{Count: b.N}, set.Visitors(set.Grid(make([]float64, b.N))))
				})
			}
			for _, statistic := range statistics.Catalogue() {
				if statistic.Unit == statistics.PerMatrix && statistic.Needs == 0 {
					timeOne(statistic.Name, matrix.Cols)
					timeOne(statistic.Name, matrix.Rows)
				}
			}
		})
	}
}
