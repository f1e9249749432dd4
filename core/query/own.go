package query

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/names"
	"baberuth/core/record"
	"baberuth/core/work"
)

// ownNames returns the "names" of the values in one piece of what a user's statistic returned: a
// vector, a matrix or a table with that "shape", or with "pairs" the distances among that many things.
// "labels" has the names along each dimension in turn, blank where there are none. A piece
// that was inside lists has their names as its "path". The first dimension varies fastest.
func ownNames(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "path", "shape", "labels", "pairs", "count_from")
	path := slices.DeleteFunc(slices.Clone(given.Texts(t, "path")), isBlank)
	labels, first, pairs := given.Texts(t, "labels"), given.Whole(t, "count_from", 0), given.Flag(t, "pairs")
	named := len(path) > 0 || pairs || slices.IndexFunc(labels, func(label string) bool { return !isBlank(label) }) >= 0
	var dimensions [][]string
	size := 1.0
	for _, length := range given.Wholes(t, "shape") {
		if length < 0 || length > int64(len(labels)) {
			t.Fail(fault.New(fault.Argument, "`labels` must have an entry for each place along each dimension"))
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
	if telling := slices.DeleteFunc(slices.Clone(dimensions), func(d []string) bool { return len(d) == 1 }); len(telling)+len(path) > 0 {
		dimensions = telling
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

// ownValues checks what a user's statistic returned. For messages, the host says "where" it was
// called and describes what it "returned". If that was numbers, it gives their "values" and any
// "names". For a null it adds the "observed" values and "observed_names", and gets the null's
// values back in that order.
func ownValues(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "where", "returned", "values", "names", "observed", "observed_names")
	values, where := given.Numbers(t, "values"), given.Text(t, "where", "a null")
	returned := names.Lines{Count: len(values), Names: given.Texts(t, "names")}
	if len(values) == 0 || returned.Names != nil && len(returned.Names) != len(values) {
		t.Fail(fault.New(fault.Argument, "the statistic must return numbers, or a list or object with `statistic`, but on %s it returned %s",
			where, given.Text(t, "returned", "something else")))
	}
	if !given.Has("observed") {
		return record.Record{record.Of("values", values...)}
	}
	observed := names.Lines{Count: len(given.Numbers(t, "observed")), Names: given.Texts(t, "observed_names")}
	if observed.Names != nil && len(observed.Names) != observed.Count {
		t.Fail(fault.New(fault.Argument, "`observed_names` must have a name for each observed value"))
	}
	// One missing value stands for all of them, so that a statistic can simply give up on a null.
	positions, ordered := work.Make[int64](t, observed.Count), work.Make[float64](t, observed.Count)
	if len(values) > 1 || !math.IsNaN(values[0]) {
		t.Require(names.Values(t, observed, returned, where, positions))
	}
	for i, position := range positions {
		ordered[i] = values[position]
	}
	return record.Record{record.Of("values", ordered...)}
}
