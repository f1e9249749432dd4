// Package sizes estimates the memory that results will take in the host (R, Python or C), and
// refuses those that would not fit before any work is done on them.
package sizes

import (
	"fmt"
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Kind is a kind of result, with the words for the error that refuses it.
type Kind struct {
	name string
	// What would not fit is put as: before, the number of items, their noun, after.
	before, noun, after string
	remedy              string // advice, which is appended to the message
}

// The kinds.
var (
	Nulls = Kind{
		name: "nulls", noun: "null",
		remedy: "; null_test() computes statistics without keeping the nulls, and a sampler draws them a few at a time",
	}
	Statistics = Kind{name: "statistics", before: "the statistics of ", noun: "null", remedy: "; use a smaller `n`"}
	Pairs      = Kind{
		name: "pairs", noun: "pair", after: " of species", remedy: "; check `species`, or leave out the rarest species",
	}
	// StoredPairs is for a test that keeps each pair's value on every null.
	StoredPairs = Kind{
		before: "the values on every null of ", noun: "pair", after: " of sites",
		remedy: "; check `species`, give `groups`, or use a smaller `n`",
	}
	AssemblyPairs = Kind{
		noun: "pair", after: " of sites",
		remedy: "; check `species`, give `groups` so that only the pairs within one count, or make any `bins` larger",
	}
	Cells = Kind{name: "cells", before: "a dense copy of ", noun: "cell"}
	Trace = Kind{before: "a trace of ", noun: "point", remedy: "; use fewer `chains` or `points`"}
)

// OfUnit returns the kind of a result that has a row for each of a statistic's units.
func OfUnit(unit string) Kind {
	switch unit {
	case "species pair":
		return Pairs
	case "site pair":
		return Kind{noun: "pair", after: " of sites", remedy: "; check `species`, or test their mean with null_test()"}
	}
	return Kind{before: "the results for ", noun: unit, remedy: "; test fewer statistics at a time"}
}

// Find returns the kind with that name, among those that baberuth_check_memory accepts.
func Find(t *work.Task, name string) Kind {
	return work.Find(t, "what", name, []Kind{Nulls, Statistics, Pairs, Cells}, func(k Kind) string { return k.name })
}

// Check fails the task unless that many items fit in the free memory.
func (k Kind) Check(t *work.Task, count, bytesEach float64) {
	bytes := float64(count * bytesEach)
	if math.IsNaN(bytes) || count < 0 || bytesEach < 0 {
		t.Fail(fault.Argument, "sizes must not be negative or NaN")
	}
	noun := k.noun
	if count != 1 { // it can be beyond an int
		noun = fault.Plural(noun)
	}
	t.CheckFits(bytes, fmt.Sprintf("%s%.0f %s%s", k.before, count, noun, k.after), k.remedy)
}

// DenseBytes returns the size of a dense matrix in the host.
func DenseBytes(cells, cellBytes float64) float64 { return float64(cells * cellBytes) }

// SparseBytes estimates the size of a compressed sparse matrix in the host, including the buffers
// that it is made from.
func SparseBytes(lines, presences, cellBytes float64) float64 {
	const (
		indexBytes  = 4    // an int32 for each presence
		startBytes  = 12   // for each line, the int64 start that the library writes and the host's int32 copy
		objectBytes = 1000 // a rough allowance for the host's object
	)
	return float64((indexBytes+cellBytes)*presences) + float64(startBytes*lines) + objectBytes
}

// Batch returns how many nulls of that size a host should draw and keep at a time. It aims for about
// 8 MB, but takes at least a few nulls to keep threads busy, unless one alone is that large.
func Batch(bytesEach float64) int {
	const targetBytes, minNulls, maxNulls = 1 << 23, 4, 1000
	if bytesEach >= targetBytes {
		return 1
	}
	return int(max(minNulls, min(maxNulls, targetBytes/bytesEach)))
}

// TraceBytes is a rough estimate of the bytes that one point of one chain takes in the host's table
// of a trace.
const TraceBytes = 64
