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
	// WestfallYoung is not in p.adjust, since it needs the nulls. See Extremes.
	WestfallYoung
)

// ParseAdjustment returns the adjustment with that name in p.adjust.
func ParseAdjustment(name string) (Adjustment, error) {
	if name == "fdr" {
		return BenjaminiHochberg, nil
	}
	i, err := fault.Choose("adjust", name, []string{"BH", "BY", "holm", "hochberg", "bonferroni", "none", "westfall_young"})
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

// RequireOnlyPValues fails for the adjustment that only a pair test can make.
func (a Adjustment) RequireOnlyPValues(t *work.Task) {
	if a == WestfallYoung {
		t.Fail(fault.New(fault.Argument, "the adjustment \"westfall_young\" is only for pair_test, since it scores counts of shared sites"))
	}
}

// adjusted is a family of p-values, after the adjustment.
type adjusted struct {
	at            func(i int) float64
	tests, passed int
}

// apply leaves out the p-values that are NaN, as p.adjust does. A Monte Carlo p-value takes
// few distinct values, so it sorts those and not the tests.
func (a Adjustment) apply(t *work.Task, count int, pOf func(i int) float64) adjusted {
	ties, tests := map[float64]int{}, 0
	for i := range count {
		if p := pOf(i); !math.IsNaN(p) {
			ties[p]++
			tests++
		}
		t.Spend(20)
	}
	values, factor, raised := slices.Sorted(maps.Keys(ties)), a.factors(tests), map[float64]float64{}
	if a == Holm { // the one step-down rule
		rank, bound := 1, 0.0
		for _, p := range values {
			bound = min(1, max(bound, factor(rank)*p))
			raised[p], rank = bound, rank+ties[p]
		}
	} else {
		rank, bound := tests, 1.0
		for _, p := range slices.Backward(values) {
			bound = min(bound, factor(rank)*p)
			raised[p], rank = bound, rank-ties[p]
		}
	}
	family := adjusted{tests: tests, at: func(i int) float64 {
		p := pOf(i)
		return max(p, raised[p]) // NaN stays NaN
	}}
	for p, count := range ties {
		if raised[p] <= Level {
			family.passed += count
		}
	}
	return family
}

// notifyOfFewNulls is for tests of which none passed. It tells the user if a lone extreme
// one could not have passed with n nulls, and how many could have passed together.
func (a Adjustment) notifyOfFewNulls(t *work.Task, tests int, noun string, n int, advice string) {
	factor := a.factors(tests)
	needed := int(math.Ceil(factor(1)*(1/Level))) - 1
	if n >= needed || tests == 0 {
		return
	}
	together := 1 + sort.Search(tests, func(i int) bool { return factor(i+1)*pValue(0, float64(n)) <= Level })
	finding := fmt.Sprintf("n = %d is too small for any %s to pass the adjustment", n, noun)
	if together <= tests && a != Holm { // which stops at the first that fails
		finding = fmt.Sprintf("no %s passed the adjustment, but with n = %d it would take at least %d extreme %[1]ss together", noun, n, together)
	}
	t.Notify(fault.FewNulls, "%s: among %s, one on its own needs n = %d to reach an adjusted p-value of %g%s",
		finding, fault.Count(tests, noun), needed, Level, advice)
}
