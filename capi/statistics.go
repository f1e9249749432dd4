package main

// #include "entry.h"
import "C"

import (
	"math"
	"unsafe"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
	"baberuth/core/work"
)

func speciesOf(t *work.Task, name *C.char) matrix.Side {
	return must(statistics.ParseSpecies(textOr(name, "columns")))(t)
}

func requestOf(t *work.Task, given *C.baberuth_statistics) statistics.Request {
	request := statistics.Request{Species: speciesOf(t, required(t, given, "statistics").species)}
	for _, name := range whole[*C.char](t, unsafe.Pointer(given.names), given.count, "names") {
		request.Statistics = append(request.Statistics, must(statistics.Find(C.GoString(name)))(t))
	}
	if request.Statistics == nil {
		t.Fail(fault.New(fault.Argument, "`statistic` must name at least one statistic"))
	}
	return request
}

//export go_matrix_statistics
func go_matrix_statistics(h *C.baberuth_matrix, given *C.baberuth_statistics, values *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		data, request := matrixOf(t, h), requestOf(t, given)
		statistics.Observe(t, data, request, buffer[float64](t, unsafe.Pointer(values), length, float64(given.count), "values"))
		return nil
	})
}

//export go_draw_statistics
func go_draw_statistics(h *C.baberuth_sampler, nulls *C.baberuth_selection, given *C.baberuth_statistics,
	values *C.double, length C.int64_t, call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		s, selection, request := samplerOf(t, h), selectionOf(t, nulls), requestOf(t, given)
		needed := float64(selection.Count) * float64(given.count)
		statistics.Simulate(t, s, selection, request, buffer[float64](t, unsafe.Pointer(values), length, needed, "values"))
		return nil
	})
}

//export go_summarize
func go_summarize(given *C.baberuth_comparison, out *C.baberuth_summary, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		statistic := statistics.Statistic{Name: textOr(required(t, given, "comparison").name, "the statistic")}
		if given.built_in != 0 {
			statistic = must(statistics.Find(statistic.Name))(t)
		}
		alternative := must(statistics.ParseAlternative(textOr(given.alternative, "two-sided")))(t)
		simulated := whole[float64](t, unsafe.Pointer(given.simulated), given.length, "simulated")
		s := statistics.Summarize(t, statistic, float64(given.observed), simulated, alternative)
		*required(t, out, "summary") = C.baberuth_summary{
			mean: C.double(s.Mean), sd: C.double(s.SD), ses: C.double(s.SES), p_value: C.double(s.PValue), missing: C.int64_t(s.Missing),
		}
		setText(out.note[:], s.Note)
		return nil
	})
}

// perPair views a buffer of doubles as one T for each pair of species.
func perPair[T any](t *work.Task, start *C.double, length C.int64_t, data *matrix.Data, side matrix.Side, name string) []T {
	pairs, fields := statistics.Pairs(len(data.Margins.Totals(side))), unsafe.Sizeof(*new(T))/8
	doubles := buffer[float64](t, unsafe.Pointer(start), length, float64(pairs)*float64(fields), name)
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(doubles))), pairs)
}

//export go_tally_pairs
func go_tally_pairs(h *C.baberuth_sampler, nulls *C.baberuth_selection, species *C.char, tally *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		s, side := samplerOf(t, h), speciesOf(t, species)
		statistics.TallyPairs(t, s, selectionOf(t, nulls), side, perPair[statistics.Tally](t, tally, length, s.Data(), side, "tally"))
		return nil
	})
}

//export go_summarize_pairs
func go_summarize_pairs(h *C.baberuth_matrix, given *C.baberuth_pair_tally, results *C.double, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		data, side := matrixOf(t, h), speciesOf(t, required(t, given, "tally").species)
		adjust := must(statistics.ParseAdjustment(textOr(given.adjust, "BH")))(t)
		if given.nulls > 0 {
			statistics.SummarizePairs(t, data, side, perPair[statistics.Tally](t, given.tally, given.length, data, side, "tally"),
				int(given.nulls), adjust, perPair[statistics.PairResult](t, results, length, data, side, "results"))
		}
		return nil
	})
}

//export go_mixing_trace
func go_mixing_trace(h *C.baberuth_sampler, trace *C.baberuth_trace, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		s, room := samplerOf(t, h), whole[float64](t, unsafe.Pointer(required(t, trace, "trace").steps), trace.points, "steps")
		steps := must(statistics.TraceSteps(t, s, int(trace.length), len(room)))(t)
		needed := 2 * float64(len(steps)) * float64(trace.chains)
		statistics.Trace(t, s, int(trace.chains), steps, buffer[float64](t, unsafe.Pointer(trace.values), math.MaxInt64, needed, "values"))
		for point, taken := range steps {
			room[point] = float64(taken)
		}
		trace.points = C.int64_t(len(steps))
		return nil
	})
}
