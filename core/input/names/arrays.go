package names

import (
	"slices"
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// OfArray returns the "names" of the values in one piece of what a user's statistic returned: a
// vector, a matrix or a table with that "shape", or with "pairs" the distances among that many things.
// "labels" has the names along each dimension in turn, blank where there are none. A piece
// that was inside lists has their names as its "path". The first dimension varies fastest.
func OfArray(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "path", "shape", "labels", "pairs", "count_from")
	path := slices.DeleteFunc(slices.Clone(given.Texts(t, "path")), isBlank)
	labels, first, pairs := given.Texts(t, "labels"), given.Whole(t, "count_from", 0), given.Flag(t, "pairs")
	named := len(path) > 0 || pairs || slices.ContainsFunc(labels, func(label string) bool { return !isBlank(label) })
	var dimensions [][]string
	size := 1.0
	for _, length := range given.Wholes(t, "shape") {
		if length < 0 || length > int64(len(labels)) {
			t.Fail(fault.Argument, "`labels` must have an entry for each place along each dimension")
		}
		dimensions, labels, size = append(dimensions, labels[:length]), labels[length:], size*float64(length)
	}
	if pairs {
		size *= size / 2
	}
	const nameBytes = 100
	t.Claim(nameBytes*size, "the names of the statistic's values", "")
	if !named {
		return record.Record{record.Of("names", work.Make[string](t, int(size))...)}
	}
	if len(path) == 0 && len(dimensions) == 1 && !pairs { // a plain vector, whose blanks are numbered later
		return record.Record{record.Of("names", dimensions[0]...)}
	}
	// A dimension of length 1 tells no values apart, so it is left out unless nothing else names them.
	longer := slices.DeleteFunc(slices.Clone(dimensions), func(d []string) bool { return len(d) == 1 })
	if len(longer)+len(path) > 0 {
		dimensions = longer
	} else {
		dimensions = dimensions[max(len(dimensions)-1, 0):]
	}
	names := []string{strings.Join(path, nameSeparator)}
	for _, dimension := range dimensions {
		if dimension = numbered(dimension, first); pairs {
			dimension = eachPair(t, dimension)
		}
		names = eachJoined(t, names, dimension)
	}
	return record.Record{record.Of("names", names...)}
}

// nameSeparator is rarer in the names of species and sites than a dot, a dash or an underscore.
const nameSeparator = ":"

func isBlank(label string) bool { return label == "" }

// numbered puts its number in the place of each blank label.
func numbered(labels []string, first int) []string {
	labels = slices.Clone(labels)
	for i, label := range labels {
		if isBlank(label) {
			labels[i] = strconv.Itoa(first + i)
		}
	}
	return labels
}

// eachPair names the pairs in the order of R's dist and SciPy's pdist.
func eachPair(t *work.Task, labels []string) (pairs []string) {
	for i := range labels {
		pairs = append(pairs, eachJoined(t, labels[i:i+1], labels[i+1:])...)
	}
	return pairs
}

// eachJoined returns every start joined to every end, with the starts varying fastest.
func eachJoined(t *work.Task, starts, ends []string) (names []string) {
	for _, end := range ends {
		for _, start := range starts {
			if t.Spend(100); !isBlank(start) {
				start += nameSeparator
			}
			names = append(names, start+end)
		}
	}
	return names
}
