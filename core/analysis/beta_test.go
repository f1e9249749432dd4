package analysis_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

// The data has empty sites, and under some models so do the nulls.
func TestBetaSummariesMatchThoseOfEveryValue(t *testing.T) {
	const nulls, tie = 300, 1e-9
	task, names := fixture.Task(t, 1), []string{"turnover", "jaccard", "bray_curtis"}
	data := fixture.ParseCells("3100201 0000000 0720010 0000000 1000090 2111141 0050000").Load(t)
	for _, kind := range fixture.MatrixModels() {
		s := newSampler(t, data, sampler.Options{Model: kind.Name, Abundances: model.Natural})
		got := runInParts(task, s, record.Record{record.Of("test", "beta_test"), record.Of("statistic", names...)},
			summary.Range{Count: nulls})
		observed, simulated := everyValue(task, s, nulls, statistics.PerSitePair, names...)
		for i, own := range observed {
			var known []float64
			var below, above float64
			for _, null := range simulated {
				if !math.IsNaN(null[i] - own) {
					known = append(known, null[i])
				}
				if null[i] < own-tie {
					below++
				} else if null[i] > own+tie {
					above++
				}
			}
			n := float64(len(known))
			if n == 0 {
				n = math.NaN()
			}
			mean, sd := stat.MeanStdDev(known, nil)
			want := map[string]float64{
				"mean": mean, "sd": sd, "p_less": (n - above + 1) / (n + 1), "p_greater": (n - below + 1) / (n + 1),
				"raup_crick": 2 * ((below+(n-below-above)/2)/n - 0.5),
			}
			for name, value := range want {
				if math.Abs(got[name][i]-value) > 1e-9 || math.IsNaN(got[name][i]) != math.IsNaN(value) {
					t.Fatalf("%s, row %d: %s is %g, want %g", kind.Name, i, name, got[name][i], value)
				}
			}
		}
	}
}

func TestAbundancesMustMatchThoseOfTheSampler(t *testing.T) {
	data := fixture.ParseCells("310 072 109").Load(t)
	_, err := work.Run(work.Host{}, func(task *work.Task) {
		test, _ := analysis.NewTest(task, data, record.Record{
			record.Of("test", "beta_test"), record.Of("statistic", "bray_curtis"),
		})
		test.Run(task, newSampler(t, data, sampler.Options{}), summary.Range{Count: 1})
	})
	if err == nil || !strings.Contains(err.Error(), "abundances") {
		t.Errorf("got %v", err)
	}
}
