package statistics_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

func naiveOfGraph(a fixture.Cells, undirected bool) map[string]float64 {
	joined := func(i, j int) float64 { return max(a[i][j], a[j][i]) }
	out, in := make([]float64, len(a)), make([]float64, len(a))
	var from, to []int
	var edges, mutual, paths, closed float64
	for i := range a {
		for j := range a {
			times := a[i][j]
			if undirected && i == j {
				times *= 2
			}
			for range int(times) {
				out[i], in[j], from, to = out[i]+1, in[j]+1, append(from, i), append(to, j)
			}
			if i != j {
				edges, mutual = edges+a[i][j], mutual+a[i][j]*a[j][i]
			}
			for k := 0; k < len(a) && i != j && joined(i, j) > 0; k++ {
				if k != i && k != j {
					paths, closed = paths+joined(j, k), closed+joined(j, k)*joined(i, k)
				}
			}
		}
	}
	var x, y []float64
	for n := range from {
		x, y = append(x, out[from[n]]), append(y, in[to[n]])
	}
	values := map[string]float64{
		"transitivity": closed / paths, "reciprocity": mutual / edges, "assortativity": math.NaN(),
	}
	if len(x) > 0 {
		values["assortativity"] = stat.Correlation(x, y, nil)
	}
	if undirected {
		values["reciprocity"] = 1
	}
	return values
}

func TestGraphStatisticsMatchTheirDefinitions(t *testing.T) {
	const nulls = 3
	task := fixture.Task(t, 1)
	for _, c := range []struct {
		vertices int
		fill     float64
	}{{1, 1}, {4, 0}, {4, 1}, {9, 0.3}, {70, 0.6}, {600, 0.002}} {
		for _, name := range []string{"directed", "undirected", "fill"} {
			drawn := fixture.Random(t, c.vertices, c.vertices, c.fill, 1).Matrix
			s := sampler.New(task, fixture.FromCells(t, c.vertices, c.vertices, func(i, j int) bool {
				return name != "undirected" && drawn.Has(i, j) || name == "undirected" && drawn.Has(min(i, j), max(i, j))
			}), sampler.Options{Model: name})
			set := analysis.NewStatisticSet(task, statistics.Study{Data: s.Data()}, statistics.PerMatrix, "transitivity",
				"assortativity", "reciprocity")
			values := make([]float64, 3*nulls)
			s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(values)))
			s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
				return func(task *work.Task, i int, null model.Null) {
					compare(t, set, values[3*i:],
						naiveOfGraph(fixture.CellsOf(task, null.View(task), matrix.Rows), name == "undirected"))
				}
			})
		}
	}
}
