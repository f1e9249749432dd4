package input

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// FindNamesColumn applies the rule for a data frame of numbers that is not the data, such as distances or a
// mask: its first column "has_names" if it is text, or if there is one column more than the "width" that the
// "argument" should have. The host gives the "headers", and says of each column whether it "is_text".
func FindNamesColumn(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "argument", "width", "headers", "is_text")
	headers, isText := given.Texts(t, "headers"), given.Wholes(t, "is_text")
	if len(headers) != len(isText) {
		t.Fail(fault.Argument, "a table needs one of the `headers` for each of its columns")
	}
	for column, flag := range slices.Backward(isText) {
		if flag != 0 && (column > 0 || len(headers) == 1) {
			refuseTextColumn(t, given.Text(t, "argument", ""), headers[column])
		}
	}
	hasNames := len(headers) > 1 && (isText[0] != 0 || len(headers) == given.Whole(t, "width", 0)+1)
	return record.Record{record.Of("has_names", hasNames)}
}

func refuseTextColumn(t *work.Task, argument, header string) {
	if argument == "statistic" {
		t.Fail(fault.Data, "the statistic must return numbers, but the column %s of its data frame has text; "+
			"return only the columns of numbers, after any first column of names", fault.Quote(header))
	}
	t.Fail(fault.Data, "`%s` must hold only numbers after any first column of names, but the column %s has "+
		"text; check how the file was read", argument, fault.Quote(header))
}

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
