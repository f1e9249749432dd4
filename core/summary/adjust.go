package summary

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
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
	// These are not in p.adjust, since they need the nulls as well as the p-values. See SecondPass.
	WestfallYoung
	EmpiricalFDR
)

var adjustmentNames = []string{"BH", "BY", "holm", "hochberg", "bonferroni", "none", "westfall_young", "empirical_fdr"}

// ReadsNullsTwice reports whether it needs a SecondPass.
func (a Adjustment) ReadsNullsTwice() bool { return a >= WestfallYoung }

// ParseAdjustment returns the adjustment with that name, which for most is that in p.adjust.
func ParseAdjustment(t *work.Task, name string) Adjustment {
	if name == "fdr" {
		return BenjaminiHochberg
	}
	return Adjustment(t.Choose("adjust", name, adjustmentNames))
}

// factors returns the function that gives the multiplier of a p-value from its rank among that many
// tests. The smallest p-value has rank 1.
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

// RequireOnlyPValues fails unless the adjustment can be computed from the p-values alone. Only the test of
// species pairs supports the others.
func (a Adjustment) RequireOnlyPValues(t *work.Task) {
	if a.ReadsNullsTwice() {
		t.Fail(fault.Argument, "the adjustment %q is only for pair_test, since it scores counts of shared sites",
			adjustmentNames[a])
	}
}

// adjustedFamily holds the adjusted p-values of one family of tests.
type adjustedFamily struct {
	at     func(i int) float64 // returns the adjusted p-value of test i
	tests  int                 // the number of tests whose p-value is not NaN
	passed int                 // the number of those that are significant at Level
}

// apply adjusts the p-values pOf(0) to pOf(count - 1). Those that are NaN do not count as tests, as in
// p.adjust. Monte Carlo p-values take few distinct values, so it sorts the distinct values instead of
// all the tests.
func (a Adjustment) apply(t *work.Task, count int, pOf func(i int) float64) adjustedFamily {
	countOf, tests := map[float64]int{}, 0
	for i := range count {
		if p := pOf(i); !math.IsNaN(p) {
			countOf[p]++
			tests++
		}
		t.Spend(20)
	}
	values, factor, adjustedOf := slices.Sorted(maps.Keys(countOf)), a.factors(tests), map[float64]float64{}
	if a == Holm { // the only step-down procedure, which starts from the smallest p-value
		rank, bound := 1, 0.0
		for _, p := range values {
			bound = min(1, max(bound, factor(rank)*p))
			adjustedOf[p], rank = bound, rank+countOf[p]
		}
	} else {
		rank, bound := tests, 1.0
		for _, p := range slices.Backward(values) {
			bound = min(bound, factor(rank)*p)
			adjustedOf[p], rank = bound, rank-countOf[p]
		}
	}
	family := adjustedFamily{tests: tests, at: func(i int) float64 {
		p := pOf(i)
		return max(p, adjustedOf[p]) // NaN stays NaN
	}}
	for p, count := range countOf {
		if adjustedOf[p] <= Level {
			family.passed += count
		}
	}
	return family
}

// notifyOfFewNulls is called when no test was significant. If n nulls are too few for a single test to
// be significant after the adjustment, however extreme it is, it tells the user how many nulls that
// would take. Where several extreme tests could still be significant together, it says how many.
func (a Adjustment) notifyOfFewNulls(t *work.Task, tests int, noun string, n int, advice string) {
	factor := a.factors(tests)
	needed := int(math.Ceil(factor(1)*(1/Level))) - 1
	if n >= needed || tests == 0 {
		return
	}
	together := 1 + sort.Search(tests, func(i int) bool { return factor(i+1)*pValue(0, float64(n)) <= Level })
	finding := fmt.Sprintf("n = %d is too small for any %s to pass the adjustment", n, noun)
	// Holm's procedure stops at the first p-value that fails, so under it tests cannot pass together.
	if together <= tests && a != Holm {
		finding = fmt.Sprintf("no %s passed the adjustment, but with n = %d it would take at least %d extreme %s "+
			"together", noun, n, together, fault.Plural(noun))
	}
	t.Notify(fault.FewNulls, "%s: among %s, one on its own needs n = %d to reach an adjusted p-value of %g%s",
		finding, fault.Count(tests, noun), needed, Level, advice)
}
