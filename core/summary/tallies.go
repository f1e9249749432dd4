package summary

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Tallies is the summary for one statistic that gives many values, all of them counts. It keeps a few
// sums over the nulls for each value, called its tally. The sums are whole numbers too, so they are
// exact in any order. Its receivers take a value that they are not given for 0.
type Tallies struct {
	Observed []float64
	Sums     []float64 // TallyFields numbers for each value; see Settle
	Adjust   Adjustment
	Noun     string     // what notices call the thing that a value belongs to, such as "pair"
	Second   SecondPass // must be set before Tabulate if Adjust reads the nulls twice

	packed []uint64 // see packed_tallies.go
}

// The sums of a tally. The C ABI fixes their order.
const (
	sumOfValues = iota
	sumOfSquares
	nullsAbove   // the number of nulls whose value is greater than the observed one
	nullsAtLeast // the number whose value is at least the observed one, and is not 0
	TallyFields  // the number of sums in a tally
)

// TallyBytes is a rough estimate of the memory that one value needs, including its columns in the
// user's result.
const TallyBytes = 256

// Part implements Summary.
func (s *Tallies) Part(t *work.Task) record.Record {
	s.Settle(t)
	return record.Record{record.Of("values", s.Sums...)}
}

// Merge implements Summary.
func (s *Tallies) Merge(t *work.Task, _ []Range, part record.Record) {
	sums := part.Numbers(t, "values")
	if len(sums) != len(s.Sums) {
		t.Fail(fault.Argument, "the part has %d `values`, but this test needs %d", len(sums), len(s.Sums))
	}
	for i, sum := range sums {
		s.Sums[i] += sum
		t.Spend(1)
	}
}

// Tabulate implements Summary. Each tail is adjusted as one family of tests over all the values.
func (s *Tallies) Tabulate(t *work.Task, nulls int) record.Record {
	s.Settle(t)
	n, count := float64(nulls), len(s.Observed)
	sum := func(i, field int) float64 { return s.Sums[i*TallyFields+field] }
	mean := func(i int) float64 { return sum(i, sumOfValues) / n }
	sd := func(i int) float64 {
		return math.Sqrt(squaredDeviations(sum(i, sumOfValues), sum(i, sumOfSquares), n) / (n - 1))
	}
	pLess := func(i int) float64 { return pValue(n-sum(i, nullsAbove), n) }
	pGreater := func(i int) float64 {
		if s.Observed[i] == 0 { // every null has at least 0, but nullsAtLeast does not count the zeros
			return 1
		}
		return pValue(sum(i, nullsAtLeast), n)
	}
	var less, greater adjustedFamily
	if s.Adjust.ReadsNullsTwice() {
		less, greater = s.Second.adjust(t, Less), s.Second.adjust(t, Greater)
	} else {
		less, greater = s.Adjust.apply(t, count, pLess), s.Adjust.apply(t, count, pGreater)
	}
	if less.passed+greater.passed == 0 {
		s.Adjust.notifyOfFewNulls(t, count, s.Noun, nulls, s.advice())
	}
	return tailColumns(s.Observed, mean, sd, pLess, pGreater, less.at, greater.at)
}

// squaredDeviations returns the sum of squared deviations from the mean, for n integers with that sum
// and sum of squares. It centres them on an integer near the mean, so that the large terms cancel in
// exact arithmetic.
func squaredDeviations(sum, squares, n float64) float64 {
	centre := math.Round(sum / n)
	rest := sum - float64(centre*n)
	return max(0, squares-float64(centre*(sum+rest))-rest*rest/n)
}

// advice returns the suggestion, if any, that ends the notice about too few nulls.
func (s *Tallies) advice() string {
	if s.Adjust.ReadsNullsTwice() || s.Adjust == NoAdjustment {
		return ""
	}
	return `; adjust = "empirical_fdr" or "westfall_young" can find one with n = 999`
}

// TailColumns names the columns that Tallies and Deviations both give, with a row for each value.
var TailColumns = []string{
	"observed", "mean", "sd", "ses", "p_less", "p_greater", "p_less_adjusted", "p_greater_adjusted",
}

type column = func(i int) float64

// tailColumns returns the columns that TailColumns names. Their entries are computed only when they are
// read.
func tailColumns(
	observed []float64, mean, sd, pLess, pGreater, lessAdjusted, greaterAdjusted column,
) (table record.Record) {
	data := func(i int) float64 { return observed[i] }
	ses := func(i int) float64 { return effectSize(observed[i], mean(i), sd(i)) }
	for n, at := range []column{data, mean, sd, ses, pLess, pGreater, lessAdjusted, greaterAdjusted} {
		table = append(table, record.Field{Name: TailColumns[n], Value: record.Column{Length: len(observed), At: at}})
	}
	return table
}
