// Package traits holds the species' traits, and turns them into distances.
//
// If every trait is a number that every species has, the distances are Euclidean, on traits that are standardized
// to a standard deviation of 1. Otherwise they are Gower's: the mean, over the traits that both species have, of a
// difference between 0 and 1.
package traits

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Kind says what a trait's values mean.
type Kind int

// The kinds of trait.
const (
	Numeric Kind = iota
	Logical      // 0 or 1
	Nominal      // the index of a level
	Ordered      // the index of a level, where those are in order
)

// Trait is one column of a table.
type Trait struct {
	Name   string
	Kind   Kind
	Values []float64 // one for each species, or NaN
	Levels []string  // nil for numbers and logical values
}

// Table has the same species in each of its traits.
type Table []Trait

// Species returns how many there are.
func (table Table) Species() int { return len(table[0].Values) }

// Among returns the table for some of its species.
func (table Table) Among(t *work.Task, species []uint32) Table {
	table = slices.Clone(table)
	for n := range table {
		table[n].Values = work.Pick(t, table[n].Values, species)
		t.Spend(2 * len(species))
	}
	return table
}

// Known returns the values that are not missing.
func (trait Trait) Known(t *work.Task) []float64 {
	t.Spend(3 * len(trait.Values))
	return slices.DeleteFunc(work.Append(t, nil, trait.Values...), math.IsNaN)
}

// WithUsedLevels returns the trait without the levels that none of its species has. It renumbers the values in place.
func (trait Trait) WithUsedLevels(t *work.Task) Trait {
	if trait.Levels == nil {
		return trait
	}
	used, levels := trait.Known(t), []string{}
	slices.Sort(used)
	used = slices.Compact(used)
	for _, level := range used {
		levels = append(levels, trait.Levels[int(level)])
	}
	for n, level := range trait.Values {
		if index, found := slices.BinarySearch(used, level); found {
			trait.Values[n] = float64(index)
		}
		t.Spend(100)
	}
	trait.Levels = levels
	return trait
}

// For returns the table for the species of a matrix, which are at those positions. It fails if a trait tells none of
// them apart.
func (table Table) For(t *work.Task, positions []int) Table {
	species := work.Make[uint32](t, len(positions))
	for n, position := range positions {
		species[n] = uint32(position)
	}
	table = table.Among(t, species)
	var missing, constant []string
	for n, trait := range table {
		table[n] = trait.WithUsedLevels(t)
		if known := trait.Known(t); len(known) == 0 {
			missing = append(missing, trait.Name)
		} else if slices.Min(known) == slices.Max(known) {
			constant = append(constant, trait.Name)
		}
	}
	if missing != nil {
		t.Fail(fault.Data, "in `traits`, none of the matrix's species has a value of %s; remove such columns",
			fault.List(missing, fault.Quote))
	}
	if constant != nil {
		t.Fail(fault.Data, "in `traits`, the matrix's species do not differ in %s; remove such constant columns",
			fault.List(constant, fault.Quote))
	}
	return table
}

// IsEuclidean reports whether all the traits are numeric and complete.
func (table Table) IsEuclidean() bool {
	return !slices.ContainsFunc(table, func(trait Trait) bool {
		return trait.Kind != Numeric || slices.ContainsFunc(trait.Values, math.IsNaN)
	})
}

// Describe says which distances the traits give. It counts the missing values, since one of them changes the
// metric, and file readers take words such as "None" for missing.
func (table Table) Describe(t *work.Task) string {
	if table.IsEuclidean() {
		return "Euclidean distances from " + fault.Count(len(table), "standardized trait")
	}
	return "Gower's distances from " + fault.Count(len(table), "trait") + table.Gaps(t)
}

// Gaps returns a clause that counts the missing values, or "".
func (table Table) Gaps(t *work.Task) string {
	type gap struct {
		trait   string
		missing int
	}
	var gaps []gap
	for _, trait := range table {
		if missing := len(trait.Values) - len(trait.Known(t)); missing > 0 {
			gaps = append(gaps, gap{trait.Name, missing})
		}
	}
	if gaps == nil {
		return ""
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(b.missing, a.missing) })
	return ", with values missing in " +
		fault.List(gaps, func(g gap) string { return fmt.Sprintf("%s (%d)", g.trait, g.missing) })
}
