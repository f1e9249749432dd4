package analysis_test

import (
	"flag"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

var isLong = flag.Bool("all", false, "simulate enough communities for the figures in the manual")

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

func newSampler(t *testing.T, data *matrix.Data, options sampler.Options) *sampler.Sampler {
	s := sampler.New(fixture.Task(t, 1), data, options)
	return s
}

// runInParts runs each range of nulls in a test of its own, merges those tests, and returns the long
// columns of the result.
func runInParts(
	task *work.Task, s *sampler.Sampler, options record.Record, ranges ...summary.Range,
) map[string][]float64 {
	test, plan := analysis.NewTest(task, s.Data(), options)
	test.Run(task, s, ranges[0])
	for _, nulls := range ranges[1:] {
		other, _ := analysis.NewTest(task, s.Data(), options)
		other.Run(task, s, nulls)
		other.Part(task, func(part record.Record) { test.Merge(task, part) })
	}
	columns := map[string][]float64{}
	test.Tabulate(task, s, func(table record.Record) {
		for _, name := range plan.Texts(task, "long_columns") {
			columns[name] = make([]float64, plan.Whole(task, "rows", 0))
			table.Column(task, name).Write(task, columns[name])
		}
	})
	return columns
}

// everyValue returns the values of the statistics on the data, and their values on each null.
func everyValue(
	task *work.Task, s *sampler.Sampler, nulls int, unit statistics.Unit, names ...string,
) ([]float64, [][]float64) {
	set := analysis.NewStatisticSet(task, statistics.Study{Data: s.Data(), Species: matrix.Cols}, unit, names...)
	observed := set.Observe(task)
	values := make([]float64, nulls*len(observed))
	s.Each(task, sampler.Selection{Count: nulls}, set.Visitors(set.Grid(values)))
	return observed, slices.Collect(slices.Chunk(values, len(observed)))
}

func TestSplittingTheNullsChangesNoDigit(t *testing.T) {
	beta := record.Record{record.Of("test", "beta_test"), record.Of("statistic", "jaccard", "bray_curtis")}
	pairs := record.Record{record.Of("test", "pair_test"), record.Of("adjust", "westfall_young")}
	for _, sites := range []int{20, 300} { // with few pairs each thread has its own sums; with many they share them
		data := fixture.Random(t, sites, 40, 0.1, 1)
		for n := range data.Margins.Presences() {
			data.Values = append(data.Values, 1/float64(1+n%13))
		}
		s := newSampler(t, data, sampler.Options{Model: "fill", Abundances: model.Anywhere})
		for _, options := range []record.Record{beta, pairs} {
			requireSameInParts(t, s, options)
		}
	}
}

func requireSameInParts(t *testing.T, s *sampler.Sampler, options record.Record) {
	whole := runInParts(fixture.Task(t, 1), s, options, summary.Range{Count: 200})
	parts := fixture.Compute(t, 4, func(task *work.Task) map[string][]float64 {
		return runInParts(task, s, options, summary.Range{First: 70, Count: 130}, summary.Range{Count: 69},
			summary.Range{First: 69, Count: 1})
	})
	for name, column := range whole {
		if !floats.Same(column, parts[name]) {
			t.Errorf("%v on %d sites: %s differs", options[0], len(s.Data().Margins.Rows), name)
		}
	}
}
