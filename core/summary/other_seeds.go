package summary

import (
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/numeric"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// These say what another seed could have given. They take the number of nulls that are as extreme as the data
// for a Poisson count, whose mean is the number that was seen.

// expectedExtremes returns that mean. Where no null was as extreme, only the effect size can tell a near miss.
func expectedExtremes(seen, ses float64, nulls int) float64 {
	const nearMiss = 0.5
	if seen > 0 {
		return seen
	}
	if math.IsNaN(ses) {
		return nearMiss
	}
	return min(nearMiss, float64(nulls)*math.Erfc(math.Abs(ses)/math.Sqrt2)/2)
}

// poissonQuantile returns the count that lies z standard normal deviates from the middle.
func poissonQuantile(mean, z float64) (count float64) {
	const nearlyNormal = 30
	if mean > nearlyNormal {
		return math.Round(mean + float64(z*math.Sqrt(mean)))
	}
	left := math.Erfc(-z/math.Sqrt2) / 2
	for chance := numeric.Exp(-mean); left > chance && chance > 0; chance = float64(chance*mean) / count {
		left, count = left-chance, count+1
	}
	return count
}

// largerCounts returns the usual numbers of nulls, such as 9999, that are about 10 and 100 times that many.
func largerCounts(nulls int) []int {
	next := 1000
	for next < 3*(nulls+1) {
		next *= 10
	}
	return []int{next - 1, 10*next - 1}
}

// settledBy ends a doubt with the first number of nulls that is enough.
func settledBy(nulls int, isEnough func(more int) bool) string {
	counts := largerCounts(nulls)
	if enough := slices.IndexFunc(counts, isEnough); enough >= 0 {
		return fmt.Sprintf("n = %d should settle it", counts[enough])
	}
	return fmt.Sprintf("it would take n = %d or more to settle it", counts[1])
}

// verdict is the outcome of a test of one value.
type verdict struct {
	nulls, tails int
	extreme      float64 // the nulls in the nearer tail
	ses          float64
	level        float64 // that the p-value must reach before any adjustment
}

// oneInTwenty is the normal deviate that is passed that often.
const oneInTwenty = 1.645

// couldChange reports whether one run in twenty with that many nulls would go either way.
func (v verdict) couldChange(nulls int) bool {
	mean := float64(expectedExtremes(v.extreme, v.ses, v.nulls)*float64(nulls)) / float64(v.nulls)
	passes := func(z float64) bool {
		return pValue(float64(float64(v.tails)*poissonQuantile(mean, z)), float64(nulls)) <= v.level
	}
	return passes(-oneInTwenty) != passes(oneInTwenty)
}

// doubt returns the words to add to the verdict, if any.
func (v verdict) doubt() string {
	const farOff = 4 // times the level: with very few nulls such a result could pass, but only as a fluke
	switch {
	case v.extreme == 0 && pValue(0, float64(v.nulls)) > Level:
		return fmt.Sprintf("; but n = %d is too few for any result to be, so use n = %d", v.nulls, largerCounts(v.nulls)[0])
	case pValue(float64(float64(v.tails)*v.extreme), float64(v.nulls)) > farOff*v.level:
	case v.couldChange(v.nulls):
		isEnough := func(nulls int) bool { return !v.couldChange(nulls) }
		return "; another seed could well change this, and " + settledBy(v.nulls, isEnough)
	}
	return ""
}

// Family is the tests of one tail that were adjusted together.
type Family struct {
	Adjust Adjustment
	Nulls  int
	Rows   []uint32 // those of its tests, in these columns:
	// the p-value, which is NaN if there is none, and the effect size and mean on the nulls, which may be nil.
	P, SES, Mean []float64
}

// candidate is a test that some seed could find significant.
type candidate struct {
	extremes float64
	luck     random.Stream
}

// Doubt returns the words for a count of findings that another seed could well change, or "". It also gives none
// unless the p-values lead to that count, which they may not if they are only some of the family's.
func (f Family) Doubt(t *work.Task, found int, what string) string {
	if !f.leadsTo(t, found) {
		return ""
	}
	isSteady := func(low, high int) bool { return high-low <= max(1, (low+high)/10) }
	low, high := f.likelyCounts(t, f.Nulls)
	if isSteady(low, high) {
		return ""
	}
	return fmt.Sprintf("another seed could well give from %d to %d %s, and %s", min(low, found), max(high, found), what,
		settledBy(f.Nulls, func(n int) bool { return isSteady(f.likelyCounts(t, n)) }))
}

func (f Family) leadsTo(t *work.Task, found int) bool {
	return f.Adjust.apply(t, len(f.Rows), func(n int) float64 { return f.P[f.Rows[n]] }).passed == found
}

// likelyCounts returns the range that holds nine in ten of the counts of findings from that many nulls.
func (f Family) likelyCounts(t *work.Task, nulls int) (low, high int) {
	const runs = 60
	candidates, standsFor, tests := f.candidates(t)
	factor, scale := f.Adjust.factors(tests), float64(nulls)/float64(f.Nulls)
	counts, p := make([]int, runs), make([]float64, len(candidates))
	for run := range counts {
		for n := range candidates {
			z := math.Sqrt2 * math.Erfinv(max(2*(float64(candidates[n].luck.Float64())-0.5), -1+1e-9))
			p[n] = pValue(poissonQuantile(float64(candidates[n].extremes*scale), z), float64(nulls))
			t.Spend(200)
		}
		slices.Sort(p)
		for n := range p {
			if rank := min((n+1)*standsFor, tests); factor(rank)*p[n] <= Level {
				counts[run] = rank
			} else if f.Adjust == Holm {
				break
			}
		}
	}
	slices.Sort(counts)
	return counts[runs/20], counts[runs-1-runs/20]
}

// candidates returns the tests that could be significant. Of very many it returns a sample, in which each stands
// for several. It also counts all the tests.
func (f Family) candidates(t *work.Task) (sample []candidate, standsFor, tests int) {
	const most = 2000
	var near []uint32
	for _, i := range f.Rows {
		p := f.P[i]
		if !math.IsNaN(p) {
			tests++
		}
		if p <= Level+float64(3*math.Sqrt(Level/float64(f.Nulls))) {
			near = work.Append(t, near, i)
		}
		t.Spend(5)
	}
	standsFor = 1 + len(near)/most
	for n := 0; n < len(near); n += standsFor {
		i, ses, key := near[n], math.NaN(), uint64(n)
		if f.SES != nil {
			// Tests with the same mean most often share their null values, as do sites of one richness when labels are
			// shuffled. Then their luck is the same too.
			ses, key = f.SES[i], uint64(math.Float32bits(float32(f.Mean[i])))
		}
		seen := math.Round(float64(f.P[i]*float64(f.Nulls+1))) - 1
		sample = append(sample, candidate{expectedExtremes(seen, ses, f.Nulls), random.Stream(0).Child(key)})
	}
	return sample, standsFor, tests
}
