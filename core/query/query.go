// Package query answers the questions that need no matrix or sampler: what the library offers,
// and the rules and wording that R and Python must share. docs/c-abi.md lists their fields.
package query

import (
	"maps"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/names"
	"baberuth/core/record"
	"baberuth/core/sizes"
	"baberuth/core/work"
)

var questions = map[string]func(*work.Task, record.Record) record.Record{
	"catalogue": catalogue, "resolve": resolve, "output": output, "room": roomForNulls, "trace_room": roomForTrace,
	"own_values": ownValues, "check_saved": checkSaved, "report": report, "coordinates": coordinates, "graph": readGraph,
}

// Ask answers the question with that name.
func Ask(t *work.Task, question string, given record.Record) record.Record {
	if questions[question] == nil {
		work.Must(fault.Choose("question", question, slices.Sorted(maps.Keys(questions))))(t)
	}
	return questions[question](t, given)
}

// output returns the full name of a choice of output.
func output(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "output")
	kinds := []string{"array", "list", "sparse"}
	chosen := work.Must(fault.ChooseByPrefix("output", given.Text(t, "output", kinds[0]), kinds))(t)
	return record.Record{record.Of("output", kinds[chosen])}
}

// roomForNulls refuses "n" nulls unless they fit, and gives the bytes of each and how many to hold
// at a time. Dense ones have "cells", and sparse ones "lines" and "presences".
func roomForNulls(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "n", "cell_bytes", "cells", "lines", "presences")
	cellBytes := given.Number(t, "cell_bytes", 8)
	bytes := sizes.DenseBytes(given.Number(t, "cells", 0), cellBytes)
	if given.Has("lines") {
		bytes = sizes.SparseBytes(given.Number(t, "lines", 0), given.Number(t, "presences", 0), cellBytes)
	}
	sizes.Nulls.Check(t, given.Number(t, "n", 0), bytes)
	return record.Record{record.Of("bytes", bytes), record.Of("batch", int32(sizes.Batch(bytes)))}
}

func roomForTrace(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "chains", "points")
	sizes.Statistics.Check(t, float64(given.Number(t, "chains", 0)*given.Number(t, "points", 0)), sizes.TraceBytes)
	return nil
}

// coordinates returns the "positions" of some "sites" among that many "rows" of coordinates, which
// have "columns". They go by any "names" of the rows, unless no site has one of those.
func coordinates(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "sites", "rows", "columns", "names")
	sites, known := given.Texts(t, "sites"), names.Known{Names: given.Texts(t, "names")}
	byName := known.Found(t, sites) > 0
	if given.Whole(t, "columns", 0) != 2 || !byName && given.Whole(t, "rows", 0) != len(sites) {
		t.Fail(fault.New(fault.Argument, "`coordinates` must have two columns of numbers, and a row for each of the %s", fault.Count(len(sites), "site")))
	}
	if !byName {
		known.Names = sites
	}
	positions := work.Make[int64](t, len(sites))
	for site, position := range names.Positions(t, sites, known.Names, "coordinates", matrix.Rows, "site") {
		positions[site] = int64(position)
	}
	return record.Record{record.Of("positions", positions...)}
}
