package names

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// ValueLabels returns the label in a result of each value of a user's statistic. Values with no name
// are numbered from first, which is 1 in R and 0 in Python.
func ValueLabels(t *work.Task, count int, given []string, first int) []string {
	if count == 0 || given != nil && len(given) != count {
		t.Fail(fault.Argument, "a statistic needs at least one value, and a name for each or for none")
	}
	labels := make([]string, count)
	copy(labels, given)
	for i, label := range labels {
		if label == "" && count == 1 {
			labels[i] = "statistic"
		} else if label == "" {
			labels[i] = fmt.Sprintf("statistic_%d", first+i)
		}
	}
	return labels
}

// Values matches the values that a user's statistic returned on a null to those that it returned on
// the data. For each observed value, it writes to positions the index of the matching returned one.
// If the returned values have no names, they are matched by position. Messages call the null by the
// words in where.
func Values(t *work.Task, observed, returned Lines, where string, positions []int64) {
	if returned.Count != observed.Count {
		t.Fail(fault.Argument, "the statistic returned %d values on %s but %d on the observed matrix",
			returned.Count, where, observed.Count)
	}
	if observed.Names == nil {
		observed.Names = work.Make[string](t, observed.Count)
	}
	if !slices.ContainsFunc(returned.Names, func(name string) bool { return name != "" }) {
		returned.Names = observed.Names
	}
	const differ = "the statistic's names on %s differ from those on the observed matrix"
	const remedy = "; return the same names each time, or none"
	if unknown := find(t, returned.Names, observed.Names).missing; unknown != nil {
		t.Fail(fault.Argument, differ+", which had no %s"+remedy, where, quoted(unknown))
	}
	m := find(t, observed.Names, returned.Names)
	if repeated := slices.Concat(m.givenTwice, m.wantedTwice); repeated != nil {
		t.Fail(fault.Argument, differ+", and cannot be matched because %s is repeated"+remedy, where,
			fault.Quote(repeated[0]))
	}
	for i, position := range m.positions {
		positions[i] = int64(position)
	}
}

// AreAnotherSet reports whether a statistic named as many values as on the data, but not with the same names.
func AreAnotherSet(t *work.Task, observed, returned []string) bool {
	if len(returned) != len(observed) || slices.Equal(observed, returned) || slices.Max(returned) == "" {
		return false
	}
	t.Spend(200 * len(observed))
	return !slices.Equal(slices.Sorted(slices.Values(observed)), slices.Sorted(slices.Values(returned)))
}
