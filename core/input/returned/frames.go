package returned

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// FindNamesColumn applies the rule for a data frame that the function returned: its first column "has_names" if it is
// text, and no other may be. The host gives the "headers", and says of each column whether it "is_text". Unlike a
// table from a file, it keeps its blank lines, which are missing values.
func FindNamesColumn(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "headers", "is_text")
	headers, isText := given.Texts(t, "headers"), given.Wholes(t, "is_text")
	if len(headers) != len(isText) {
		t.Fail(fault.Argument, "a table needs one of the `headers` for each of its columns")
	}
	for column, flag := range slices.Backward(isText) {
		if flag != 0 && (column > 0 || len(headers) == 1) {
			t.Fail(fault.Data, "the statistic must return numbers, but the column %s of its data frame has text; "+
				"return only the columns of numbers, after any first column of names", fault.Quote(headers[column]))
		}
	}
	return record.Record{record.Of("has_names", len(headers) > 1 && isText[0] != 0)}
}
