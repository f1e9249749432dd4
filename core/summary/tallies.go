package summary

import (
	"math"
	"sync"

	"baberuth/core/fault"
	"baberuth/core/record"
	"baberuth/core/work"
)

// Tallies is the summary for one statistic with many values, all whole numbers from 0. It keeps
// a few sums for each value. Those are whole too, so they add up exactly in any order.
type Tallies struct {
	Observed []float64
	Sums     []float64 // TallyFields for each value
	Adjust   Adjustment
	Noun     string    // what a value belongs to
	Extremes *Extremes // which WestfallYoung needs before Tabulate
}

// The sums of a tally. The C ABI fixes their order.
const (
	sumOfValues = iota
	sumOfSquares
	nullsAbove   // with a larger value than was observed
	nullsAtLeast // with as large a value, and one above 0
	TallyFields
)

// TallyBytes is about what one value takes on its way from a Tallies to the user's result.
const TallyBytes = 256

// Expect implements Summary. The goroutines share the sums, since a copy for each could exhaust memory.
func (s *Tallies) Expect(*work.Task, int, int) func() Receiver {
	receiver := &tallier{Tallies: s}
	return func() Receiver { return receiver }
}

// offsetLocks guard sums by the offset of a Put, so values that are put with one offset must not be put with another.
type offsetLocks [251]sync.Mutex // a prime, so that regular offsets spread over them

func (l *offsetLocks) of(offset int) *sync.Mutex { return &l[uint(offset)%uint(len(l))] }

type tallier struct {
	*Tallies
	locks offsetLocks
}

func (*tallier) Turn(int, int) {}

func (s *tallier) Put(offset int, places []uint32, values []float64) {
	lock := s.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	for n, place := range places {
		at := offset + int(place)
		tally, value, observed := (*[TallyFields]float64)(s.Sums[at*TallyFields:]), values[n], s.Observed[at]
		tally[sumOfValues] += value
		tally[sumOfSquares] += float64(value * value)
		// The sign bit of a difference compares with no branch to mispredict.
		tally[nullsAbove] += float64(int64(math.Float64bits(observed-value) >> 63))
		tally[nullsAtLeast] += float64(int64(^math.Float64bits(value-observed) >> 63))
	}
}

// Part implements Summary.
func (s *Tallies) Part(*work.Task) record.Record {
	return record.Record{record.Of("values", s.Sums...)}
}

// Merge implements Summary.
func (s *Tallies) Merge(t *work.Task, _ []Range, part record.Record) {
	sums := part.Numbers(t, "values")
	if len(sums) != len(s.Sums) {
		t.Fail(fault.New(fault.Argument, "the part has %d `values`, but this test needs %d", len(sums), len(s.Sums)))
	}
	for i, sum := range sums {
		s.Sums[i] += sum
		t.Spend(1)
	}
}

// Tabulate implements Summary. Each tail is adjusted over all the values.
func (s *Tallies) Tabulate(t *work.Task, nulls int) record.Record {
	n, count := float64(nulls), len(s.Observed)
	sum := func(i, field int) float64 { return s.Sums[i*TallyFields+field] }
	mean := func(i int) float64 { return sum(i, sumOfValues) / n }
	sd := func(i int) float64 {
		return math.Sqrt(squaredDeviations(sum(i, sumOfValues), sum(i, sumOfSquares), n) / (n - 1))
	}
	pLess := func(i int) float64 { return pValue(n-sum(i, nullsAbove), n) }
	pGreater := func(i int) float64 {
		if s.Observed[i] == 0 {
			return 1
		}
		return pValue(sum(i, nullsAtLeast), n)
	}
	var less, greater adjusted
	if s.Adjust == WestfallYoung {
		less, greater = s.Extremes.adjust(t, Less), s.Extremes.adjust(t, Greater)
	} else {
		less, greater = s.Adjust.apply(t, count, pLess), s.Adjust.apply(t, count, pGreater)
	}
	if less.passed+greater.passed == 0 {
		s.Adjust.notifyOfFewNulls(t, count, s.Noun, nulls, s.advice())
	}
	return tailColumns(s.Observed, mean, sd, pLess, pGreater, less.at, greater.at)
}

// squaredDeviations returns their sum, for n whole numbers with that sum and sum of squares.
// Centring on a whole number near the mean keeps the sums exact.
func squaredDeviations(sum, squares, n float64) float64 {
	centre := math.Round(sum / n)
	rest := sum - float64(centre*n)
	return max(0, squares-float64(centre*(sum+rest))-rest*rest/n)
}

func (s *Tallies) advice() string {
	if s.Adjust == WestfallYoung || s.Adjust == NoAdjustment {
		return ""
	}
	return `; adjust = "westfall_young" can find one with n = 999`
}

// TailColumns names the long columns of a summary that tests each value in both tails.
var TailColumns = []string{"observed", "mean", "sd", "ses", "p_less", "p_greater", "p_less_adjusted", "p_greater_adjusted"}

type column = func(i int) float64

func tailColumns(observed []float64, mean, sd, pLess, pGreater, lessAdjusted, greaterAdjusted column) (table record.Record) {
	data, ses := func(i int) float64 { return observed[i] }, func(i int) float64 { return effectSize(observed[i], mean(i), sd(i)) }
	for n, at := range []column{data, mean, sd, ses, pLess, pGreater, lessAdjusted, greaterAdjusted} {
		table = append(table, record.Field{Name: TailColumns[n], Value: record.Column{Length: len(observed), At: at}})
	}
	return table
}
