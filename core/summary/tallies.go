package summary

import (
	"math"
	"sync"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Tallies is the summary for one statistic that gives many values, all of them counts. It keeps a few
// sums over the nulls for each value, called its tally. The sums are whole numbers too, so they are
// exact in any order. Its receivers must be given only the values above 0.
type Tallies struct {
	Observed []float64
	Sums     []float64 // TallyFields numbers for each value
	Adjust   Adjustment
	Noun     string    // what notices call the thing that a value belongs to, such as "pair"
	Extremes *Extremes // must be set before Tabulate if Adjust is WestfallYoung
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

// Expect implements Summary. The goroutines share the sums, since a copy for each could exhaust memory.
func (s *Tallies) Expect(*work.Task, int, int) func() Receiver {
	receiver := &tallier{Tallies: s}
	return func() Receiver { return receiver }
}

// offsetLocks guards sums that goroutines share. A call to Put takes the lock for its offset, so a
// statistic must always put any given value with the same offset.
type offsetLocks [lockCount]sync.Mutex

// lockCount is prime, so that evenly spaced offsets spread over all the locks.
const lockCount = 251

func (l *offsetLocks) of(offset int) *sync.Mutex { return &l[uint(offset)%uint(len(l))] }

// tallier is the receiver of a Tallies. All the goroutines use the same one.
type tallier struct {
	*Tallies
	locks offsetLocks
}

func (*tallier) Select(int, int) {}

func (s *tallier) Put(offset int, indices []uint32, values []float64) {
	lock := s.locks.of(offset)
	lock.Lock()
	defer lock.Unlock()
	for n, index := range indices {
		at := offset + int(index)
		tally, value, observed := (*[TallyFields]float64)(s.Sums[at*TallyFields:]), values[n], s.Observed[at]
		tally[sumOfValues] += value
		tally[sumOfSquares] += float64(value * value)
		// These compare by the sign bit of a difference, which avoids a branch that the CPU would often
		// mispredict.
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
		t.Fail(fault.Argument, "the part has %d `values`, but this test needs %d", len(sums), len(s.Sums))
	}
	for i, sum := range sums {
		s.Sums[i] += sum
		t.Spend(1)
	}
}

// Tabulate implements Summary. Each tail is adjusted as one family of tests over all the values.
func (s *Tallies) Tabulate(t *work.Task, nulls int) record.Record {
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
	if s.Adjust == WestfallYoung || s.Adjust == NoAdjustment {
		return ""
	}
	return `; adjust = "westfall_young" can find one with n = 999`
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
