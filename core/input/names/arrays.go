package names

import (
	"slices"
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Array describes one piece of what a user's statistic returned: a vector, a matrix or a table, or the
// distances among some things.
type Array struct {
	Path   []string   // the names of the lists that it was in
	Shape  []int      // for distances, the number of things
	Labels [][]string // along each dimension; nil or blank where there are none
	Pairs  bool       // whether it is distances
}

// OfArray returns the "names" of the values of an Array, whose "labels" are given along each dimension in turn.
func OfArray(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "path", "shape", "labels", "pairs", "count_from")
	a, labels := Array{Path: given.Texts(t, "path"), Pairs: given.Flag(t, "pairs")}, given.Texts(t, "labels")
	for _, length := range given.Wholes(t, "shape") {
		if length < 0 || length > int64(len(labels)) {
			t.Fail(fault.Argument, "`labels` must have an entry for each place along each dimension")
		}
		a.Shape, a.Labels, labels = append(a.Shape, int(length)), append(a.Labels, labels[:length]), labels[length:]
	}
	return record.Record{record.Of("names", a.Names(t, given.Whole(t, "count_from", 0))...)}
}

// Title joins the path and a last label, leaving out blanks.
func (a Array) Title(last string) string {
	return strings.Join(slices.DeleteFunc(slices.Concat(a.Path, []string{last}), isBlank), nameSeparator)
}

// IsNamed reports whether Names gives anything but blanks.
func (a Array) IsNamed() bool {
	hasText := func(labels []string) bool {
		return slices.ContainsFunc(labels, func(label string) bool { return !isBlank(label) })
	}
	return a.Pairs || hasText(a.Path) || slices.ContainsFunc(a.Labels, hasText)
}

// Names returns a name for each value, with the first dimension varying fastest. Places without a label are
// numbered from first.
func (a Array) Names(t *work.Task, first int) []string {
	size := 1.0
	for _, length := range a.Shape {
		size *= float64(length)
	}
	if a.Pairs {
		size *= size / 2
	}
	const nameBytes = 100
	t.Claim(nameBytes*size, "the names of the statistic's values", "")
	if !a.IsNamed() {
		return work.Make[string](t, int(size))
	}
	dimensions, path := slices.Clone(a.Labels), a.Title("")
	for n, labels := range dimensions {
		if labels == nil {
			dimensions[n] = work.Make[string](t, a.Shape[n])
		}
	}
	if path == "" && len(dimensions) == 1 && !a.Pairs { // a plain vector, whose blanks are numbered later
		return dimensions[0]
	}
	// A dimension of length 1 tells no values apart, so it is left out unless nothing else names them.
	longer := slices.DeleteFunc(slices.Clone(dimensions), func(d []string) bool { return len(d) == 1 })
	if len(longer) > 0 || path != "" {
		dimensions = longer
	} else {
		dimensions = dimensions[max(len(dimensions)-1, 0):]
	}
	names := []string{path}
	for _, dimension := range dimensions {
		dimension = numbered(dimension, first)
		if a.Pairs {
			dimension = eachPair(t, dimension)
		}
		names = eachJoined(t, names, dimension)
	}
	return names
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
			t.Spend(100)
			if !isBlank(start) {
				start += nameSeparator
			}
			names = append(names, start+end)
		}
	}
	return names
}
