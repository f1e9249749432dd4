package summary

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Stochasticity says how near the dissimilarities of each group's sites come to their means on the nulls (Zhou et al.
// 2014; Ning et al. 2019). Its scale ends at the null that comes nearest, which is known only once the means are. So
// it stores the values, which is faster than drawing every null twice.
type Stochasticity struct {
	Stored
	Groups []PairGroup
	// Limit is the statistic's upper limit. It is raised to the largest value, so 0 stands for none.
	Limit float64
	Seed  uint64 // of the resamples
}

// PairGroup is a group of sites that has pairs.
type PairGroup struct {
	Number int32
	Label  string
	Sites  int
	Pairs  []uint32 // the place of each among the values, in the order of a dist
}

// StochasticityColumns names the numbers of each group.
var StochasticityColumns = []string{"st", "nst", "mst", "nst_low", "nst_high"}

// EvenStochasticity is the NST that, by convention, parts mostly stochastic assembly from mostly deterministic.
const EvenStochasticity = 0.5

// Tabulate implements Summary. It also gives the "limit" that was used.
func (s *Stochasticity) Tabulate(t *work.Task, _ int) record.Record {
	nulls, limit := s.inOrder(t), s.Limit
	for _, values := range append(nulls, s.Observed) {
		for _, value := range values {
			if value < -absoluteTolerance || math.IsInf(value, 0) {
				t.Fail(fault.Data, "stochasticity needs a dissimilarity, which is finite and not negative, but got %g", value)
			}
			if value > limit { // max would pass on a NaN
				limit = value
			}
		}
		t.Spend(2 * len(values))
	}
	rows := work.Make[[5]float64](t, len(s.Groups))
	groups, pairs := work.Make[int32](t, len(s.Groups)), work.Make[int32](t, len(s.Groups))
	for n, g := range s.Groups {
		t.Within("in group "+fault.Quote(g.Label), func() { rows[n] = s.ofGroup(t, g, nulls, limit) })
		groups[n], pairs[n] = g.Number, int32(len(g.Pairs))
	}
	table := record.Record{record.Of("group", groups...), record.Of("pairs", pairs...), record.Of("limit", limit)}
	for k, name := range StochasticityColumns {
		column := record.Column{Length: len(rows), At: func(n int) float64 { return rows[n][k] }}
		table = append(table, record.Field{Name: name, Value: column})
	}
	return table
}

// The lanes in which ofGroup sums each pair's values on the data.
const (
	laneOfCount = iota
	laneOfST
	laneOfLeast
	laneOfMST
)

// ofGroup returns the StochasticityColumns.
func (s *Stochasticity) ofGroup(t *work.Task, g PairGroup, nulls [][]float64, limit float64) [5]float64 {
	nulls, nan := s.usable(t, g, nulls), math.NaN()
	if len(nulls) == 0 {
		return [5]float64{nan, nan, nan, nan, nan}
	}
	scales, ofData := g.scales(t, nulls, limit), work.Make[kernel.Lanes](t, len(g.Pairs))
	var whole kernel.Lanes
	for n, pair := range g.Pairs {
		d, own := s.Observed[pair], scales[n]
		ofData[n] = kernel.Lanes{laneOfCount: 1, laneOfST: own.st(d), laneOfLeast: own.least(d), laneOfMST: own.mst(d)}
		numeric.AddScaled(whole[:], 1, ofData[n][:])
	}
	resamples := NewResamples(t, s.Seed, g.Sites)
	highest := g.highestSums(t, nulls, scales, resamples)
	estimates := work.Make[float64](t, resamples.Count())
	resamples.Sum(t, ofData, func(n int, sums *kernel.Lanes) { estimates[n] = normalized(sums, highest[n]) })
	low, high := Interval(estimates)
	count := whole[laneOfCount]
	return [5]float64{whole[laneOfST] / count, normalized(&whole, highest[len(highest)-1]), whole[laneOfMST] / count, low, high}
}

// normalized is NST, given the sums over some pairs on the data, and the highest sum of ST on any null.
func normalized(sums *kernel.Lanes, highest float64) float64 {
	st, least := sums[laneOfST], sums[laneOfLeast]
	switch {
	case sums[laneOfCount] == 0:
		return math.NaN()
	case st <= least:
		return 0
	}
	return (st - least) / (max(highest, st) - least)
}

// usable returns the nulls on which all a group's pairs have a value. It returns none if they are all like the data,
// which would read as pure chance.
func (s *Stochasticity) usable(t *work.Task, g PairGroup, all [][]float64) (nulls [][]float64) {
	varies := false
	for _, values := range all {
		if !slices.ContainsFunc(g.Pairs, func(pair uint32) bool { return math.IsNaN(values[pair]) }) {
			nulls = work.Append(t, nulls, values)
			varies = varies ||
				slices.ContainsFunc(g.Pairs, func(pair uint32) bool { return !AreTied(values[pair], s.Observed[pair]) })
		}
		t.Spend(3 * len(g.Pairs))
	}
	if len(nulls) < len(all) {
		t.Notify(fault.Undefined, "the statistic was missing (NA) for some pair on %d of %s, which were left out",
			len(all)-len(nulls), fault.Count(len(all), "null"))
	}
	if len(nulls) > 0 && !varies {
		t.Notify(fault.Undefined, "every null has the observed dissimilarities, so stochasticity has no meaning (NaN); "+
			"use a model that can change this statistic")
		return nil
	}
	return nulls
}

func (g PairGroup) scales(t *work.Task, nulls [][]float64, limit float64) []scale {
	scales := work.Make[scale](t, len(g.Pairs))
	for _, values := range nulls {
		for n, pair := range g.Pairs {
			scales[n].mean += values[pair]
		}
		t.Spend(2 * len(g.Pairs))
	}
	for n := range scales {
		scales[n].limit = limit
		scales[n].mean = scales[n].within(scales[n].mean / float64(len(nulls)))
	}
	return scales
}

// highestSums returns the highest sum of ST on any null: over the pairs of each resample, and last over all. It takes
// the nulls eight at a time.
func (g PairGroup) highestSums(t *work.Task, nulls [][]float64, scales []scale, resamples Resamples) []float64 {
	const width = len(kernel.Lanes{})
	ratios, highest := make([][]kernel.Lanes, t.Threads()), make([][]float64, t.Threads())
	t.Each(len(nulls), width, func(t *work.Task, worker, low, high int) {
		if ratios[worker] == nil {
			ratios[worker] = work.Make[kernel.Lanes](t, len(g.Pairs))
			highest[worker] = work.Make[float64](t, resamples.Count()+1)
		}
		own, best := ratios[worker], highest[worker]
		for lane, values := range nulls[low:high] {
			sum := 0.0
			for n, pair := range g.Pairs {
				own[n][lane] = scales[n].st(values[pair])
				sum += own[n][lane]
			}
			best[len(best)-1] = max(best[len(best)-1], sum)
			t.Spend(10 * len(g.Pairs))
		}
		resamples.Sum(t, own, func(n int, sums *kernel.Lanes) {
			for _, sum := range sums[:high-low] {
				if sum > best[n] { // this seldom holds, so it is faster than max
					best[n] = sum
				}
			}
		})
	})
	all := work.Make[float64](t, resamples.Count()+1)
	for _, own := range highest {
		for n, sum := range own {
			all[n] = max(all[n], sum)
		}
	}
	return all
}

// scale sets a pair's dissimilarities against their mean on the nulls, and their upper limit.
type scale struct{ mean, limit float64 }

// within moves a value that only rounding parts from an end of the scale to that end, where ratios are 0 / 0.
func (s scale) within(d float64) float64 {
	switch noise := float64(relativeTolerance * s.limit); {
	case d < noise:
		return 0
	case d > s.limit-noise:
		return s.limit
	}
	return d
}

// st is the stochasticity ratio: 1 at the mean, and less on either side.
func (s scale) st(d float64) float64 {
	d = s.within(d)
	if d <= s.mean {
		return quotient(s.limit-s.mean, s.limit-d)
	}
	return s.mean / d
}

// least is st at the end of the scale that lies on the same side of the mean.
func (s scale) least(d float64) float64 {
	if s.within(d) <= s.mean {
		return (s.limit - s.mean) / s.limit
	}
	return s.mean / s.limit
}

// mst is the modified ratio, which falls to 0 at either end.
func (s scale) mst(d float64) float64 {
	d = s.within(d)
	odds := float64(quotient(d, s.mean) * quotient(s.limit-s.mean, s.limit-d))
	return min(odds, 1/odds)
}

// quotient takes 0 / 0 for 1.
func quotient(a, b float64) float64 {
	if a == b {
		return 1
	}
	return a / b
}
