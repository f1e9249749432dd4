// These functions compute and summarize statistics in the caller's own buffers. They only adapt
// those buffers to the same core. New features go into the baberuth_test functions, in tests.go.

package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

func studyOf(t *work.Task, data *matrix.Data, species *C.char) statistics.Study {
	return statistics.Study{Data: data, Species: matrix.ParseSpecies(t, textOr(species, "columns"))}
}

func statisticSetOf(t *work.Task, data *matrix.Data, given *C.baberuth_statistics) *analysis.StatisticSet {
	study := studyOf(t, data, required(t, given, "statistics").species)
	return analysis.NewStatisticSet(t, study, statistics.PerMatrix, textsOf(t, unsafe.Pointer(given.names), given.count, "names")...)
}

//export go_matrix_statistics
func go_matrix_statistics(h *C.baberuth_matrix, given *C.baberuth_statistics, values *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		set := statisticSetOf(t, matrixOf(t, h), given)
		copy(buffer[float64](t, unsafe.Pointer(values), length, float64(given.count), "values"), set.Observe(t))
	})
}

//export go_draw_statistics
func go_draw_statistics(h *C.baberuth_sampler, nulls *C.baberuth_selection, given *C.baberuth_statistics,
	values *C.double, length C.int64_t, call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		s, selection := samplerOf(t, h), selectionOf(t, nulls)
		set := statisticSetOf(t, s.Data(), given)
		target := buffer[float64](t, unsafe.Pointer(values), length, float64(selection.Count)*float64(given.count), "values")
		s.Each(t, selection, set.Visitors(set.Grid(target)))
	})
}

//export go_summarize
func go_summarize(given *C.baberuth_comparison, out *C.baberuth_summary, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		statistic := statistics.Statistic{Name: textOr(required(t, given, "comparison").name, "the statistic")}
		if given.built_in != 0 {
			statistic = statistics.Find(t, statistic.Name, statistics.PerMatrix)
		}
		alternative := summary.ParseAlternative(t, textOr(given.alternative, "two-sided"))
		simulated := wholeBuffer[float64](t, unsafe.Pointer(given.simulated), given.length, "simulated")
		s := summary.Compare(t, statistic, float64(given.observed), simulated, nil, alternative)
		if s.Missing > 0 {
			summary.NotifyOfMissing(t, []string{statistic.Name}, []int{s.Missing}, len(simulated))
		}
		*required(t, out, "summary") = C.baberuth_summary{
			mean: C.double(s.Mean), sd: C.double(s.SD), ses: C.double(s.SES), p_value: C.double(s.PValue), missing: C.int64_t(s.Missing),
		}
		setText(out.note[:], s.Note)
	})
}

// talliesOf views the caller's doubles as the tallies of each pair of species.
func talliesOf(t *work.Task, study statistics.Study, tally *C.double, length C.int64_t) (*analysis.StatisticSet, *summary.Tallies) {
	sums := buffer[float64](t, unsafe.Pointer(tally), length, summary.TallyFields*float64(study.Count(statistics.PerSpeciesPair)), "tally")
	return analysis.PairTallies(t, study, sums, summary.NoAdjustment)
}

//export go_tally_pairs
func go_tally_pairs(h *C.baberuth_sampler, nulls *C.baberuth_selection, species *C.char, tally *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		s, selection := samplerOf(t, h), selectionOf(t, nulls)
		set, tallies := talliesOf(t, studyOf(t, s.Data(), species), tally, length)
		s.Each(t, selection, set.Visitors(tallies.Expect(t, selection.First, selection.Count)))
	})
}

//export go_summarize_pairs
func go_summarize_pairs(h *C.baberuth_matrix, given *C.baberuth_pair_tally, results *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		study := studyOf(t, matrixOf(t, h), required(t, given, "tally").species)
		adjust := summary.ParseAdjustment(t, textOr(given.adjust, "BH"))
		adjust.RequireOnlyPValues(t)
		if given.nulls <= 0 {
			return
		}
		_, tallies := talliesOf(t, study, given.tally, given.length)
		tallies.Adjust = adjust
		target := buffer[float64](t, unsafe.Pointer(results), length, C.BABERUTH_PAIR_FIELDS*float64(len(tallies.Observed)), "results")
		columns := tallies.Tabulate(t, int(given.nulls))
		first, second := analysis.PairPositions(t, study.Lines(study.Species))
		for pair := range first {
			fields := target[pair*C.BABERUTH_PAIR_FIELDS:]
			fields[0], fields[1] = float64(first[pair]), float64(second[pair])
			for n, column := range columns {
				fields[2+n] = column.Value.(record.Column).At(pair)
			}
			t.Spend(100)
		}
	})
}
