package model

import (
	"cmp"
	"slices"

	"baberuth/core/base/work"
)

// Strata returns the lines of each stratum, in ascending order. The strata are ordered by their
// first lines, so that the values of the labels do not matter. If labels is nil, all the lines form
// one stratum.
func Strata(t *work.Task, lines int, labels []int32) [][]uint32 {
	all := work.Make[uint32](t, lines)
	for i := range all {
		all[i] = uint32(i)
	}
	if labels == nil {
		return [][]uint32{all}
	}
	slices.SortFunc(all, func(i, j uint32) int {
		t.Spend(10)
		return cmp.Or(cmp.Compare(labels[i], labels[j]), cmp.Compare(i, j))
	})
	var strata [][]uint32
	for low, high := 0, 1; high <= lines; high++ {
		if high == lines || labels[all[high]] != labels[all[low]] {
			strata, low = append(strata, all[low:high]), high
		}
	}
	slices.SortFunc(strata, func(a, b []uint32) int { return cmp.Compare(a[0], b[0]) })
	return strata
}

// SameStrata reports whether two lists of labels group the lines in the same way. It ignores how the
// strata are numbered, since R counts from 1 and Python from 0.
func SameStrata(t *work.Task, a, b []int32) bool {
	return slices.EqualFunc(Strata(t, len(a), a), Strata(t, len(b), b), slices.Equal)
}
