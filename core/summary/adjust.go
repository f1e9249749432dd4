package summary

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"

	"baberuth/core/fault"
	"baberuth/core/work"
)

// Adjustment corrects p-values for multiple tests, as R's p.adjust does.
type Adjustment int

// The adjustments.
const (
	BenjaminiHochberg Adjustment = iota
	BenjaminiYekutieli
	Holm
	Hochberg
	Bonferroni
	NoAdjustment
)

// ParseAdjustment returns the adjustment with that name in p.adjust.
func ParseAdjustment(name string) (Adjustment, error) {
	if name == "fdr" {
		return BenjaminiHochberg, nil
	}
	i, err := fault.Choose("adjust", name, []string{"BH", "BY", "holm", "hochberg", "bonferroni", "none"})
	return Adjustment(i), err
}

// factors returns the multiplier for each rank, from 1, among that many p-values.
func (a Adjustment) factors(tests int) func(rank int) float64 {
	m := float64(tests)
	switch a {
	case BenjaminiYekutieli:
		harmonic := 0.0
		for i := 1; i <= tests; i++ {
			harmonic += 1 / float64(i)
		}
		return func(rank int) float64 { return harmonic * m / float64(rank) }
	case BenjaminiHochberg:
		return func(rank int) float64 { return m / float64(rank) }
	case Holm, Hochberg:
		return func(rank int) float64 { return m + 1 - float64(rank) }
	case Bonferroni:
		return func(int) float64 { return m }
	default:
		return func(int) float64 { return 1 }
	}
}

// apply returns each test's adjusted p-value, and how many then pass. A Monte
// Carlo p-value takes few distinct values, so it sorts those and not the tests.
func (a Adjustment) apply(t *work.Task, tests int, pOf func(i int) float64) (adjustedOf func(i int) float64, passed int) {
	ties := map[float64]int{}
	for i := range tests {
		ties[pOf(i)]++
		t.Spend(20)
	}
	values, factor, adjusted := slices.Sorted(maps.Keys(ties)), a.factors(tests), map[float64]float64{}
	if a == Holm { // the one step-down rule
		rank, bound := 1, 0.0
		for _, p := range values {
			bound = min(1, max(bound, factor(rank)*p))
			adjusted[p], rank = bound, rank+ties[p]
		}
	} else {
		rank, bound := tests, 1.0
		for _, p := range slices.Backward(values) {
			bound = min(bound, factor(rank)*p)
			adjusted[p], rank = bound, rank-ties[p]
		}
	}
	for p, count := range ties {
		if adjusted[p] <= Level {
			passed += count
		}
	}
	return func(i int) float64 { return adjusted[pOf(i)] }, passed
}

// notifyOfFewNulls is for tests of which none passed. It tells the user if a lone extreme
// one could not have passed with n nulls, and how many could have passed together.
func (a Adjustment) notifyOfFewNulls(t *work.Task, tests int, noun string, n int) {
	factor := a.factors(tests)
	needed := int(math.Ceil(factor(1)*(1/Level))) - 1
	if n >= needed {
		return
	}
	together := 1 + sort.Search(tests, func(i int) bool { return factor(i+1)*pValue(0, float64(n)) <= Level })
	finding := fmt.Sprintf("n = %d is too small for any %s to pass the adjustment", n, noun)
	if together <= tests && a != Holm { // which stops at the first that fails
		finding = fmt.Sprintf("no %s passed the adjustment, but with n = %d it would take at least %d extreme %[1]ss together", noun, n, together)
	}
	t.Notify(fault.FewNulls, "%s: among %s, one on its own needs n = %d to reach an adjusted p-value of %g",
		finding, fault.Count(tests, noun), needed, Level)
}
