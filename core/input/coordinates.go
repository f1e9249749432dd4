package input

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// PlaceSites finds each of the "sites" in a table of coordinates, which has that many "rows" and
// "columns". Sites are matched to the "names" of the rows, or by position if none has such a name.
func PlaceSites(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "sites", "rows", "columns", "names")
	sites, known := given.Texts(t, "sites"), names.Known{Names: given.Texts(t, "names")}
	byName := known.Found(t, sites) > 0
	if given.Whole(t, "columns", 0) != 2 || !byName && given.Whole(t, "rows", 0) != len(sites) {
		t.Fail(fault.Argument, "`coordinates` must have two columns of numbers, and a row for each of the %s",
			fault.Count(len(sites), "site"))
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
