package model

import (
	"cmp"

	"baberuth/core/base/fault"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// MaxSteps limits the length of a chain and the number of a null. R stores both as doubles, which
// hold every whole number up to 2^53.
const MaxSteps = 1 << 53

// Options say how to draw nulls. The zero value is the default model and method, with seed 0.
type Options struct {
	Model      string
	Abundances Abundances
	// SpeciesInRows matters only for resolving a model or abundances that are named by role. Resolve then
	// clears it.
	SpeciesInRows bool
	Seed          uint64
	Method        string
	Steps         int     // 0 for the method's default
	Strata        []int32 // a label for each row, or nil
	ColumnStrata  []int32 // a label for each column, or nil
	Pools         Pools
	// StreamVersion is the version of the random stream that a saved sampler was made with, or 0 to
	// let the model choose.
	StreamVersion int
}

// Pools divides the sites into groups, each of which gets nulls of its own sites and of the species in those.
// Package sampler sees to that, so a model is never given any.
type Pools struct {
	Of      []int32     // the group of each site, numbered from 0, or nil
	Side    matrix.Side // that of the sites
	Steps   []int       // the length of each group's chain, once it has been chosen
	Streams []int       // the version of each group's random stream, if they are not all the usual one
}

// Resolve returns the options with the model, the method and the abundances spelt out, and the
// model's Kind. It fails if the options are invalid or conflict.
func (o Options) Resolve(t *work.Task) (Options, Kind) {
	kind := Find(t, cmp.Or(o.Model, Default), o.Species())
	if o.Steps < 0 || o.Steps > MaxSteps {
		t.Fail(fault.Argument, "`steps` must be a whole number from 1 to %d, not %d", MaxSteps, o.Steps)
	}
	o.Model = cmp.Or(o.Model, Default) // messages call the model what the user did
	o.Method, o.Abundances = kind.resolveMethod(t, o), kind.resolveAbundances(t, o)
	o.Model, o.SpeciesInRows = kind.Name, false
	return o, kind
}

// Species returns the side that holds the species.
func (o Options) Species() matrix.Side {
	if o.SpeciesInRows {
		return matrix.Rows
	}
	return matrix.Cols
}

func (k Kind) resolveMethod(t *work.Task, o Options) string {
	const direct = "model %q draws each null directly and runs no chain, so it takes no `%s`"
	switch {
	case k.Methods != nil:
		return k.Method(t, cmp.Or(o.Method, k.Methods[0].Name)).Name
	case o.Method != "" && o.Method != DefaultMethod:
		t.Fail(fault.Argument, direct, o.Model, "method")
	case o.Steps != 0:
		t.Fail(fault.Argument, direct, o.Model, "steps")
	}
	return ""
}

// CheckStrata fails unless the labels fit a matrix with these margins.
func (o Options) CheckStrata(t *work.Task, m matrix.Margins) {
	for side := range matrix.Side(2) {
		labels, lines := o.Labels(side), len(m.Totals(side))
		if labels != nil && len(labels) != lines {
			t.Fail(fault.Argument, "%s", names.WrongCount(names.StrataArguments[side], side, lines, len(labels)))
		}
	}
}

// Labels returns the stratum label of each line of a side, or nil if that side has no strata.
func (o Options) Labels(side matrix.Side) []int32 { return [2][]int32{o.Strata, o.ColumnStrata}[side] }

// Purpose selects one of the independent families of random streams that a seed gives.
type Purpose uint64

// The purposes. Their values are part of the random stream.
const (
	ForSetUp     Purpose = iota // preparing what all the nulls start from, such as the hub
	ForNull                     // drawing the presences of a null
	ForTrace                    // a Walk
	ForValues                   // abundances, kept apart so that they do not change a null's presences
	ForResamples                // of the sites, for an interval
)

// Stream returns the random stream of that purpose and number.
func (o Options) Stream(purpose Purpose, number int) random.Stream {
	return random.Stream(o.Seed).Child(uint64(purpose)).Child(uint64(number))
}
