// Package sizes refuses results that would not fit in memory, before any work is done on them.
package sizes

import (
	"fmt"
	"math"

	"baberuth/core/fault"
	"baberuth/core/work"
)

// Kind is a kind of result.
type Kind struct{ name, subject, remedy string }

// The kinds.
var (
	Nulls = Kind{
		"nulls", "%.0f nulls", "; null_test() computes statistics without keeping the nulls, and a sampler draws them a few at a time",
	}
	Statistics = Kind{"statistics", "the statistics of %.0f nulls", "; use a smaller `n`"}
	Pairs      = Kind{"pairs", "%.0f pairs of species", "; check `species`, or leave out the rarest species"}
	Sites      = Kind{"sites", "the results for %.0f sites", "; test fewer statistics at a time"}
	SitePairs  = Kind{"site pairs", "%.0f pairs of sites", "; check `species`, or test their mean with null_test()"}
)

// Find returns the kind with that name.
func Find(name string) (Kind, error) {
	return fault.Find("what", name, []Kind{Nulls, Statistics, Pairs}, func(k Kind) string { return k.name })
}

// Check fails the task unless that many items fit.
func (k Kind) Check(t *work.Task, count, bytesEach float64) {
	bytes := float64(count * bytesEach)
	if math.IsNaN(bytes) || count < 0 || bytesEach < 0 {
		t.Fail(fault.New(fault.Argument, "sizes must not be negative or NaN"))
	}
	t.Foresee(bytes, fmt.Sprintf(k.subject, count), k.remedy)
}

// DenseBytes returns what a host's matrix takes.
func DenseBytes(cells, cellBytes float64) float64 { return float64(cells * cellBytes) }

// SparseBytes returns about what a host's compressed matrix takes, with the buffers that it is made from.
func SparseBytes(lines, presences, cellBytes float64) float64 {
	const index, start, object = 4, 12, 1000
	return float64((index+cellBytes)*presences) + float64(start*lines) + object
}

// Batch returns how many nulls of that size to hold at a time: about 8 MB, but enough to keep threads busy.
func Batch(bytesEach float64) int {
	const bytes, fewest, most = 1 << 23, 4, 1000
	if bytesEach >= bytes {
		return 1
	}
	return int(max(fewest, min(most, bytes/bytesEach)))
}

// TraceBytes is about what one point of one chain takes in a host's table.
const TraceBytes = 64
