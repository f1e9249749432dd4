package traits

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/distances"
)

// Metric returns the distances among the species, whose table came from For. label names a species for an error.
func (table Table) Metric(t *work.Task, label func(species int) string) distances.Metric {
	isEuclidean, cells := table.IsEuclidean(), work.Make[float64](t, len(table)*table.Species())
	for n, trait := range table {
		values := trait.scaled(t)
		if isEuclidean {
			standardize(values)
		}
		for species, value := range values {
			cells[species*len(table)+n] = value
		}
	}
	if isEuclidean {
		return distances.NewEuclidean(t, len(table), cells)
	}
	return gower(t, slices.Collect(slices.Chunk(cells, len(table))), label)
}

// scaled returns values whose differences, if cut off at 1, are the trait's part in Gower's distance.
func (trait Trait) scaled(t *work.Task) []float64 {
	if trait.Kind == Nominal {
		return trait.Values
	}
	known, values := trait.Known(t), work.Append(t, nil, trait.Values...)
	if trait.Kind == Ordered {
		ranks := meanRanks(t, known, len(trait.Levels))
		for _, own := range [2][]float64{known, values} {
			for n, level := range own {
				if !math.IsNaN(level) {
					own[n] = ranks[int(level)]
				}
			}
		}
	}
	low, high := slices.Min(known), slices.Max(known)
	for n, value := range values {
		values[n] = (value - low) / (high - low)
	}
	return values
}

// meanRanks returns the rank of each level among the species, where those that tie get the mean of their ranks.
func meanRanks(t *work.Task, known []float64, levels int) []float64 {
	ranks, below := work.Make[float64](t, levels), 0.0
	for _, level := range known {
		ranks[int(level)]++
	}
	for level, count := range ranks {
		ranks[level], below = below+float64((count+1)/2), below+count
	}
	return ranks
}

func standardize(values []float64) {
	mean := numeric.Sum(values) / float64(len(values))
	for n := range values {
		values[n] -= mean
	}
	numeric.Scale(values, math.Sqrt(float64(len(values)-1)/numeric.Dot(values, values)))
}

// gower takes each species' scaled traits.
func gower(t *work.Task, species [][]float64, label func(int) string) distances.Metric {
	isKnown := func(value float64) bool { return !math.IsNaN(value) }
	unknown := slices.DeleteFunc(work.UpTo[int](t, len(species)), func(n int) bool {
		return slices.ContainsFunc(species[n], isKnown)
	})
	if len(unknown) > 0 {
		t.Fail(fault.Data, "`traits` has no value at all for %s; fill some in, or remove such species from the matrix",
			fault.List(unknown, label))
	}
	strangers := work.Make[int](t, len(species)) // for each, 1 more than the first with which it shares no trait
	const remedy = `; numeric traits with no missing values need no such table, and nor does "cwm"`
	metric := distances.Tabulate(t, len(species), remedy, func(t *work.Task, row uint32, found []float64) {
		for other := range slices.Backward(species) {
			found[other] = meanDifference(species[row], species[other])
			if math.IsNaN(found[other]) {
				strangers[row] = other + 1
			}
		}
		t.Spend(2 * len(species) * len(species[row]))
	})
	if first := slices.IndexFunc(strangers, func(other int) bool { return other > 0 }); first >= 0 {
		t.Fail(fault.Data, "%s and %s have no trait in common, so `traits` gives no distance between them; "+
			"fill in a value, or remove one of them from the matrix", label(first), label(strangers[first]-1))
	}
	return metric
}

func meanDifference(a, b []float64) float64 {
	sum, shared := 0.0, 0
	for n, value := range a {
		if difference := math.Abs(value - b[n]); !math.IsNaN(difference) {
			sum, shared = sum+min(difference, 1), shared+1
		}
	}
	return sum / float64(shared)
}
