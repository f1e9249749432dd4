package sampler

import (
	"slices"
	"strings"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// With the strata taken out of the table, they stand for a new option that nobody has declared.
func TestAnOptionThatNoFormatHoldsCannotBeSaved(t *testing.T) {
	defer func(all []option) { declared = all }(declared)
	declared = slices.DeleteFunc(slices.Clone(declared), func(o option) bool { return o.name == "strata" })
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		New(t, matrix.Diagonal(t, 4), Options{Strata: []int32{0, 0, 1, 1}}).Save(t)
	})
	if err == nil || !strings.Contains(err.Error(), "holds its option Strata") {
		t.Errorf("got %v", err)
	}
}
