package analysis

import (
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// division sorts the lines of a side into labelled sets: the sites into groups, or the species into bins.
type division struct {
	labels  []string
	codes   []int32    // the host's code for each
	of      []int32    // the set of each line
	members [][]uint32 // the lines of each set
}

// readDivision numbers the sets in the order of the host's codes, which may follow the levels of a factor.
func readDivision(t *work.Task, given record.Record, argument string, side matrix.Side, lines [2]names.Lines) division {
	labels, found := names.ReadLabels(t, given, argument)
	if !found || len(labels.Codes) > 0 && int(slices.Max(labels.Codes)) >= len(labels.Levels) {
		t.Fail(fault.Argument, "`%s` needs the text of each of its codes, as `%[1]s_levels`", argument)
	}
	numbers, codes := labels.Match(t, side, lines)
	d := division{codes: slices.Sorted(slices.Values(codes)), of: numbers}
	for line, number := range numbers {
		set, _ := slices.BinarySearch(d.codes, codes[number])
		d.of[line] = int32(set)
		if strings.TrimSpace(labels.Levels[codes[number]]) == "" { // as R reads an empty cell of a file
			t.Fail(fault.Argument, "`%s` must not have missing labels, but that of %s #%d is blank", argument, side, line)
		}
	}
	for _, code := range d.codes {
		d.labels = append(d.labels, labels.Levels[code])
	}
	d.members = names.RowsByCode(t, d.of, len(codes), len(numbers))
	return d
}
