package analysis_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

// anyGroups draws groups for the sites, of which some may have one site or no species.
func anyGroups(t *rapid.T, sites int) (options record.Record, codes []int32) {
	codes = rapid.SliceOfN(rapid.Int32Range(0, 2), sites, sites).Draw(t, "groups")
	return record.Record{record.Of("groups", codes...), record.Of("groups_levels", "a", "b", "c")}, codes
}

// tableOf runs a test as a host does, and returns its numbers. The sampler takes the way through saved state.
func tableOf(task *work.Task, data *matrix.Data, o sampler.Options, options record.Record) map[string][]float64 {
	test, plan := analysis.NewTest(task, data, options)
	if plan.Has("pools") {
		o.Pools.Of, o.Pools.Side = plan.Words(task, "pools"), matrix.ParseSpecies(task, plan.Text(task, "side", ""))
	}
	s := sampler.Restore(task, sampler.New(task, data, o).Save(task))
	test.Run(task, s, summary.Range{Count: 6})
	return numbersOf(task, test, s)
}

func numbersOf(task *work.Task, test *analysis.Test, s *sampler.Sampler) map[string][]float64 {
	columns := map[string][]float64{}
	test.Tabulate(task, s, func(table record.Record) {
		for _, field := range table {
			if column, isLong := field.Value.(record.Column); isLong {
				columns[field.Name] = make([]float64, column.Length)
				column.Write(task, columns[field.Name])
			} else if !table.HasText(field.Name) {
				columns[field.Name] = slices.Clone(table.Numbers(task, field.Name))
			}
		}
	})
	return columns
}

func sitesWith(codes []int32, code int32) (sites []uint32) {
	for site, own := range codes {
		if own == code {
			sites = append(sites, uint32(site))
		}
	}
	return sites
}

func TestEachGroupIsMeasuredAsAMatrixOfItsOwn(t *testing.T) {
	var names []string
	for _, statistic := range statistics.OfUnit(statistics.PerMatrix) {
		if statistic.Needs == 0 {
			names = append(names, statistic.Name)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		task, species := fixture.Task(t, 1), matrix.Side(rapid.IntRange(0, 1).Draw(t, "species"))
		data, o := fixture.AnyModel(t)
		if data.Fixed != nil || data.Shape()[0]*data.Shape()[1] > 5000 { // larger ones only take longer
			t.Skip()
		}
		s := sampler.New(task, data, o)
		if s.Data().IsOneMode() {
			t.Skip()
		}
		options, codes := anyGroups(t, data.Shape()[species.Other()])
		options = append(options, record.Of("statistic", names...), record.Of("species", species.Plural()))
		got := tableOf(task, s.Data(), o, options)["simulated"]
		s.Each(task, sampler.Selection{Count: 1}, func(*work.Task) sampler.Visitor {
			return func(task *work.Task, _ int, null model.Null) {
				whole := fixture.CellsOf(task, null.View(task), matrix.Rows).Load(t)
				for _, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
					part := whole.Take(task, whole.PartWith(task, species.Other(), sitesWith(codes, code)))
					study := statistics.Study{Data: part, Species: species}
					for n, want := range analysis.NewStatisticSet(task, study, statistics.PerMatrix, names...).Observe(task) {
						differs := math.Abs(got[0]-want) > 1e-9 || math.IsNaN(got[0]) != math.IsNaN(want)
						if differs && names[n] != statistics.Perturbation {
							t.Fatalf("%s of group %d is %g, want %g", names[n], code, got[0], want)
						}
						got = got[6:]
					}
				}
			}
		})
	})
}

func TestAPoolForEachGroupAgreesWithALoop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, species := fixture.Task(t, 1), matrix.Side(rapid.IntRange(0, 1).Draw(t, "species"))
		data, o := fixture.AnyModel(t)
		data = sampler.New(task, data, o).Data()
		if data.IsOneMode() || data.Shape()[species.Other()] < 4 {
			t.Skip()
		}
		groups, codes := anyGroups(t, data.Shape()[species.Other()])
		options := record.Record{
			record.Of("test", "beta_test"), record.Of("statistic", "bray_curtis"), record.Of("species", species.Plural()),
		}
		pooled := tableOf(task, data, o, slices.Concat(options, groups, record.Record{record.Of("pool", "group")}))
		for group, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
			part, own := data.Pools(task, species.Other(), [][]uint32{sitesWith(codes, code)})[0], o
			if o.Strata != nil {
				own.Strata = work.Pick(task, o.Strata, part[matrix.Rows])
			}
			if o.ColumnStrata != nil {
				own.ColumnStrata = work.Pick(task, o.ColumnStrata, part[matrix.Cols])
			}
			alone := tableOf(task, data.Take(task, part), own, options)
			for _, name := range []string{"observed", "mean", "sd", "p_less", "p_greater"} {
				var got []float64
				for row, value := range pooled[name] {
					if int(pooled["group"][row]) == group {
						got = append(got, value)
					}
				}
				if !floats.Same(got, alone[name]) {
					t.Fatalf("%s of group %d is %v, want %v", name, code, got, alone[name])
				}
			}
		}
	})
}

// A host in C can describe what its function returned in any way at all.
func TestAnyLayoutIsReadOrRefused(t *testing.T) {
	data, read := fixture.Parse(t, "110 011 101"), 0
	rapid.Check(t, func(t *rapid.T) {
		numbers := func(name string, most int) record.Field {
			return record.Of(name, rapid.SliceOfN(rapid.Int64Range(-1, 3), 1, most).Draw(t, name)...)
		}
		labels := rapid.SliceOfN(rapid.SampledFrom([]string{"", "0", "1", "2"}), 6, 6).Draw(t, "labels")
		for _, kind := range []string{"null_test", "site_test", "beta_test"} {
			returned := record.Record{
				numbers("rank", 2), numbers("shape", 3), numbers("labelled", 3), numbers("pairs", 2),
				record.Of("labels", labels...),
			}
			for size := range 13 {
				err := fixture.Failure(func(task *work.Task) {
					test, _ := analysis.NewTest(task, data, record.Record{record.Of("test", kind), record.Of("own", true)})
					test.Observe(task, append(returned, record.Of("values", make([]float64, size)...)))
					read++
				})
				var refusal *fault.Error
				if errors.As(err, &refusal) && refusal.Code != fault.Argument {
					t.Fatal(err)
				}
			}
		}
	})
	if read == 0 {
		t.Error("no layout was well formed")
	}
}
