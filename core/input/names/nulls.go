package names

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// CheckNull compares the "null_shape" of one of the user's own nulls with the data's "shape", and any
// "null_row_names" and "null_column_names" with the data's names. The host adds the null's number to an error.
func CheckNull(t *work.Task, given record.Record) record.Record {
	given.Allow(t, append([]string{"shape", "null_shape", "null_row_names", "null_column_names"}, LineFields...)...)
	shapeOf := func(field string) [2]int {
		shape := given.Wholes(t, field)
		if len(shape) != 2 {
			t.Fail(fault.Argument, "`%s` must have two numbers", field)
		}
		return [2]int{int(shape[0]), int(shape[1])}
	}
	CheckNullShape(t, shapeOf("null_shape"), shapeOf("shape"))
	for side, lines := range ReadLines(t, given, shapeOf("shape")) {
		own := given.Texts(t, "null_"+matrix.Side(side).String()+"_names")
		if lines.Names == nil || len(own) != lines.Count || slices.Equal(own, lines.Names) {
			continue
		}
		line := 0
		for own[line] == lines.Names[line] {
			line++
		}
		t.Fail(fault.Data, "its %s names must be the data's, in the same order, or none; but it has %s where the data has %s",
			matrix.Side(side), fault.Quote(own[line]), fault.Quote(lines.Names[line]))
	}
	return nil
}

// CheckNullShape fails unless a null has the data's shape.
func CheckNullShape(t *work.Task, null, data [2]int) {
	advice := ""
	if null == [2]int{data[1], data[0]} {
		advice = "; transpose it"
	}
	if null != data {
		t.Fail(fault.Data, "its shape is %d x %d, but the data's is %d x %d%s", null[0], null[1], data[0], data[1], advice)
	}
}
