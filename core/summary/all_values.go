package summary

import (
	"slices"
	"sort"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/statistics"
)

// AllValues is the summary that stores every value on every null. It is for statistics that give one
// number for the whole matrix.
type AllValues struct {
	Stored
	Statistics  []statistics.Statistic // for the user's own statistics, only Name is set
	Alternative Alternative
	Adjust      Adjustment // of the p-values of all the statistics together
	// IsFixed, if it is not nil, says whether the model is known to be unable to change a statistic.
	IsFixed func(statistics.Statistic) bool
	weights []float64
}

// AllValuesBytes is a rough estimate of the memory that one value needs, including its copies on the
// way to the user's result.
const AllValuesBytes = 40

// SetWeights implements Weighted.
func (s *AllValues) SetWeights(weights []float64) {
	scaleToMeanOfOne(weights)
	s.weights = weights
}

// Tabulate implements Summary. Its field "simulated" holds all the values of the first statistic, then
// all those of the second, and so on.
func (s *AllValues) Tabulate(t *work.Task, nulls int) record.Record {
	count := len(s.Statistics)
	simulated := s.byStatistic(t, nulls)
	names, notes := make([]string, count), make([]string, count)
	var numbers [5][]float64
	var incomplete []string
	var missing []int
	comparisons := make([]Comparison, count)
	for i, statistic := range s.Statistics {
		c := Compare(t, statistic, s.Observed[i], simulated[i*nulls:][:nulls], s.weights, s.Alternative)
		if c.noteFor != nil && s.IsFixed != nil && s.IsFixed(statistic) {
			c.SES, c.PValue, c.noteFor = 0, 1, nil
			c.Note = "constant: the model cannot change this statistic, and the nulls differ only by the luck of its search"
		}
		names[i], notes[i], comparisons[i] = statistic.Name, c.Note, c
		if c.Missing > 0 {
			incomplete, missing = append(incomplete, statistic.Name), append(missing, c.Missing)
		}
		for column, number := range [5]float64{c.Mean, c.SD, c.SES, c.PValue, float64(c.Missing)} {
			numbers[column] = append(numbers[column], number)
		}
	}
	NotifyOfMissing(t, incomplete, missing, nulls)
	table := record.Record{
		record.Of("statistic", names...), record.Of("observed", s.Observed...),
		record.Of("mean", numbers[0]...), record.Of("sd", numbers[1]...), record.Of("ses", numbers[2]...),
		record.Of("p_value", numbers[3]...), record.Of("missing", numbers[4]...),
		record.Of("note", notes...), record.Of("simulated", simulated...),
	}
	if s.Adjust != NoAdjustment {
		table = append(table, record.Of("p_adjusted", s.adjust(t, comparisons, notes, nulls)...))
	}
	if s.weights != nil {
		table = append(table, record.Of("weights", s.weights...))
	}
	return table
}

// adjust returns the adjusted p-values, and rewrites the notes to follow them.
func (s *AllValues) adjust(t *work.Task, comparisons []Comparison, notes []string, nulls int) []float64 {
	family := s.Adjust.apply(t, len(comparisons), func(i int) float64 { return comparisons[i].PValue })
	if family.passed == 0 {
		s.Adjust.notifyOfFewNulls(t, family.tests, "statistic", nulls, "")
	}
	adjusted := work.Make[float64](t, len(comparisons))
	for i, c := range comparisons {
		adjusted[i] = family.at(i)
		if c.noteFor != nil {
			notes[i] = c.noteFor(adjusted[i])
		}
	}
	return adjusted
}

// byStatistic returns all the values, ordered by statistic and then by the number of the null.
func (s *AllValues) byStatistic(t *work.Task, nulls int) []float64 {
	count, null := len(s.Statistics), 0
	simulated := work.Make[float64](t, nulls*count)
	for _, r := range s.sorted() {
		for values := range slices.Chunk(r.values, count) {
			for i, value := range values {
				simulated[i*nulls+null] = value
			}
			null++
			t.Spend(5 * count)
		}
	}
	return simulated
}

// Rewrite lets change alter the values of each null in some ranges. It is told which of the ranges the null is in.
func (s *AllValues) Rewrite(t *work.Task, ranges []Range, change func(n int, values []float64)) {
	count := len(s.Statistics)
	runs := s.sorted()
	for n, r := range ranges {
		// The first run that ends after the start of the range.
		at := sort.Search(len(runs), func(k int) bool { return runs[k].first+len(runs[k].values)/count > r.First })
		for ; at < len(runs) && runs[at].first < r.First+r.Count; at++ {
			own := runs[at]
			for null := max(r.First, own.first); null < min(r.First+r.Count, own.first+len(own.values)/count); null++ {
				change(n, own.values[(null-own.first)*count:][:count])
				t.Spend(20 + 5*count)
			}
		}
	}
}
