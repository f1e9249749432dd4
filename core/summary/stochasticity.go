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
	// Limit is the upper end of the scale, unless a stored value passes it.
	Limit     *Largest
	OwnLimits bool   // whether a group's values then move only its own
	Seed      uint64 // of the resamples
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

// Part implements Summary.
func (s *Stochasticity) Part(t *work.Task) record.Record {
	return append(s.Stored.Part(t), record.Of("limit", s.Limit.value))
}

// Merge implements Summary.
func (s *Stochasticity) Merge(t *work.Task, ranges []Range, part record.Record) {
	s.Stored.Merge(t, ranges, part)
	s.Limit.Raise(part.Number(t, "limit", 0))
}

// Tabulate implements Summary. It also gives the "limit", unless the groups differ in that.
func (s *Stochasticity) Tabulate(t *work.Task, _ int) record.Record {
	nulls, count := s.inOrder(t), len(s.Groups)
	limits := work.Make[float64](t, count)
	for n, g := range s.Groups {
		limits[n] = max(s.Limit.value, g.largest(t, nulls), g.largest(t, [][]float64{s.Observed}))
	}
	if !s.OwnLimits {
		limits = slices.Repeat([]float64{slices.Max(limits)}, count)
	}
	rows, groups, pairs := work.Make[[5]float64](t, count), work.Make[int32](t, count), work.Make[int32](t, count)
	for n, g := range s.Groups {
		t.Within("in group "+fault.Quote(g.Label), func() { rows[n] = s.ofGroup(t, g, nulls, limits[n]) })
		groups[n], pairs[n] = g.Number, int32(len(g.Pairs))
	}
	table := record.Record{record.Of("group", groups...), record.Of("pairs", pairs...)}
	if slices.Min(limits) == slices.Max(limits) {
		table = append(table, record.Of("limit", limits[0]))
	}
	for k, name := range StochasticityColumns {
		column := record.Column{Length: count, At: func(n int) float64 { return rows[n][k] }}
		table = append(table, record.Field{Name: name, Value: column})
	}
	return table
}

// largest returns the group's largest value on those matrices. It fails on one that is no dissimilarity.
func (g PairGroup) largest(t *work.Task, matrices [][]float64) (largest float64) {
	for _, values := range matrices {
		for _, pair := range g.Pairs {
			value := values[pair]
			if value < -absoluteTolerance || math.IsInf(value, 0) {
				t.Fail(fault.Data, "stochasticity needs a dissimilarity, which is finite and not negative, but got %g", value)
			}
			if value > largest { // max would pass on a NaN
				largest = value
			}
		}
		t.Spend(2 * len(g.Pairs))
	}
	return largest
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
	count, nst := whole[laneOfCount], normalized(&whole, highest[len(highest)-1])
	return [5]float64{whole[laneOfST] / count, nst, whole[laneOfMST] / count, low, high}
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
