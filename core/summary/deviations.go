package summary

import (
	"math"
	"math/bits"
	"sync"
	"unsafe"

	"baberuth/core/fault"
	"baberuth/core/numeric"
	"baberuth/core/record"
	"baberuth/core/work"
)

// Deviations is the summary for statistics with many values, each from 0 to 1 or NaN. It keeps a
// few sums of how far each value lies from the observed one. Sums of floats would depend on their
// order, so a deviation is first rounded to a whole number of units.
type Deviations struct {
	statistics []string
	observed   []float64 // statistic after statistic
	adjust     Adjustment
	noun       string // what a value belongs to

	sums  []deviationSums
	nulls int
	// Goroutines share the sums under locks, unless those are few enough for each to have a copy.
	locks  offsetLocks
	adding sync.Mutex // guards copies
	copies [][]deviationSums
}

const (
	// unitsInOne and MaxDeviationNulls together keep every sum within its bits.
	unitsInOne = 1 << 31
	// MaxDeviationNulls is the most nulls that Deviations can take.
	MaxDeviationNulls = 1<<31 - 1
	// mostCopied is how many sums fit in a core's own cache.
	mostCopied = 1 << 15
)

// deviationSums are those of one value.
type deviationSums struct {
	sum                   int64
	squares               uint64 // the low bits
	highSquares           uint32
	above, below, missing uint32 // nulls
}

const (
	// DeviationPartBytes is what one value takes in a part.
	DeviationPartBytes = int(unsafe.Sizeof(deviationSums{}))
	// DeviationBytes is about what one value takes on its way from Deviations to the user's result.
	DeviationBytes = 200
)

func (d *deviationSums) add(other deviationSums) {
	var carry uint64
	d.squares, carry = bits.Add64(d.squares, other.squares, 0)
	d.sum, d.highSquares = d.sum+other.sum, d.highSquares+other.highSquares+uint32(carry)
	d.above, d.below, d.missing = d.above+other.above, d.below+other.below, d.missing+other.missing
}

// NewDeviations returns a summary with no nulls. Each statistic has as many of the observed values.
func NewDeviations(t *work.Task, statistics []string, observed []float64, adjust Adjustment, noun string) *Deviations {
	return &Deviations{statistics: statistics, observed: observed, adjust: adjust, noun: noun, sums: work.Make[deviationSums](t, len(observed))}
}

// CheckDeviationNulls fails if there are too many.
func CheckDeviationNulls(t *work.Task, nulls float64) {
	if nulls > MaxDeviationNulls {
		t.Fail(fault.New(fault.Argument, "this test takes at most 2^31 - 1 nulls, not %.0f", nulls))
	}
}

func (s *Deviations) count(t *work.Task, more int) {
	s.nulls += more
	CheckDeviationNulls(t, float64(s.nulls))
}

// Expect implements Summary.
func (s *Deviations) Expect(t *work.Task, _, count int) func() Receiver {
	s.count(t, count)
	s.gatherCopies()
	return func() Receiver {
		if len(s.sums) > mostCopied {
			return &deviationAdder{of: s, sums: s.sums, shared: true}
		}
		own := work.Make[deviationSums](t, len(s.sums))
		s.adding.Lock()
		defer s.adding.Unlock()
		s.copies = append(s.copies, own)
		return &deviationAdder{of: s, sums: own}
	}
}

func (s *Deviations) gatherCopies() {
	for _, own := range s.copies {
		for i, sums := range own {
			s.sums[i].add(sums)
		}
	}
	s.copies = nil
}

type deviationAdder struct {
	of     *Deviations
	sums   []deviationSums
	shared bool
	first  int      // of the current statistic's values
	_      [64]byte // keeps the adders of two goroutines off one cache line
}

func (a *deviationAdder) Turn(_, statistic int) { a.first = statistic * a.of.each() }

func (s *Deviations) each() int { return len(s.observed) / len(s.statistics) }

func (a *deviationAdder) Put(offset int, places []uint32, values []float64) {
	offset += a.first
	if a.shared {
		lock := a.of.locks.of(offset)
		lock.Lock()
		defer lock.Unlock()
	}
	all, observed := a.sums, a.of.observed
	for n, place := range places {
		at := offset + int(place)
		deviation, d := values[n]-observed[at], &all[at]
		if math.IsNaN(deviation) {
			d.missing++
			continue
		}
		units, tie := int64(math.RoundToEven(deviation*unitsInOne)), tieWithin(observed[at])
		var carry uint64
		d.squares, carry = bits.Add64(d.squares, uint64(units*units), 0)
		d.sum, d.highSquares = d.sum+units, d.highSquares+uint32(carry)
		// The sign bit of a difference compares with no branch to mispredict.
		d.above += uint32(math.Float64bits(tie-deviation) >> 63)
		d.below += uint32(math.Float64bits(tie+deviation) >> 63)
	}
}

const partWords = DeviationPartBytes / 4

// Part implements Summary. The sums travel as 32-bit words, which every host can hold exactly.
// All the CPUs that the library is built for store those in the same order.
func (s *Deviations) Part(*work.Task) record.Record {
	s.gatherCopies()
	return record.Record{record.Of("values", unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(s.sums))), partWords*len(s.sums))...)}
}

// Merge implements Summary.
func (s *Deviations) Merge(t *work.Task, ranges []Range, part record.Record) {
	words := part.Words(t, "values")
	if len(words) != partWords*len(s.sums) {
		t.Fail(fault.New(fault.Argument, "the part has %d `values`, but this test needs %d", len(words), partWords*len(s.sums)))
	}
	for _, r := range ranges {
		s.count(t, r.Count)
	}
	for i := range s.sums {
		var other deviationSums
		*(*[partWords]int32)(unsafe.Pointer(&other)) = [partWords]int32(words[partWords*i:])
		s.sums[i].add(other)
		t.Spend(5)
	}
}

// known returns on how many nulls a value could be set against the data's, or NaN if on none.
func (s *Deviations) known(i int) float64 {
	if int(s.sums[i].missing) == s.nulls {
		return math.NaN()
	}
	return float64(s.nulls - int(s.sums[i].missing))
}

func (s *Deviations) mean(i int) float64 {
	if d := &s.sums[i]; d.above+d.below == 0 && !math.IsNaN(s.known(i)) {
		return s.observed[i]
	}
	return s.observed[i] + float64(float64(s.sums[i].sum)/s.known(i)/unitsInOne)
}

func (s *Deviations) sd(i int) float64 {
	d, n := &s.sums[i], s.known(i)
	squares := numeric.Int128{High: uint64(d.highSquares), Low: d.squares}
	spread := squares.Times(numeric.Widen(int64(s.nulls) - int64(d.missing))).Plus(numeric.Widen(d.sum).Times(numeric.Widen(-d.sum)))
	units := math.Sqrt(spread.Float() / n / (n - 1))
	if units < 1 || d.above+d.below == 0 && n > 1 { // rounding, or ties
		return 0
	}
	return units / unitsInOne
}

// RaupCrick names the column that Deviations has beyond TailColumns.
const RaupCrick = "raup_crick"

// Tabulate implements Summary. Each tail is adjusted within each statistic.
func (s *Deviations) Tabulate(t *work.Task, _ int) record.Record {
	s.gatherCopies()
	s.notifyOfMissing(t)
	pLess := func(i int) float64 { return pValue(s.known(i)-float64(s.sums[i].above), s.known(i)) }
	pGreater := func(i int) float64 { return pValue(s.known(i)-float64(s.sums[i].below), s.known(i)) }
	each, tests, passed := s.each(), 0, 0
	adjustEach := func(pOf column) column {
		families := make([]adjusted, len(s.statistics))
		for n := range families {
			families[n] = s.adjust.apply(t, each, func(i int) float64 { return pOf(n*each + i) })
			tests, passed = max(tests, families[n].tests), passed+families[n].passed
		}
		return func(i int) float64 { return families[i/each].at(i % each) }
	}
	table := tailColumns(s.observed, s.mean, s.sd, pLess, pGreater, adjustEach(pLess), adjustEach(pGreater))
	if passed == 0 {
		s.adjust.notifyOfFewNulls(t, tests, s.noun, s.nulls, "")
	}
	// That is 2 ((below + ties / 2) / n - 1/2).
	raupCrick := func(i int) float64 { return (float64(s.sums[i].below) - float64(s.sums[i].above)) / s.known(i) }
	return append(table, record.Field{Name: RaupCrick, Value: record.Column{Length: len(s.observed), At: raupCrick}})
}

// notifyOfMissing passes over values that are undefined on the data, since the result shows those.
func (s *Deviations) notifyOfMissing(t *work.Task) {
	values, most := 0, uint32(0)
	for i, d := range s.sums {
		if d.missing > 0 && !math.IsNaN(s.observed[i]) {
			values, most = values+1, max(most, d.missing)
		}
	}
	if values > 0 {
		t.Notify(fault.Undefined, "for %s the statistic was missing (NA) on up to %d of %s, which were left out",
			fault.Count(values, s.noun), most, fault.Count(s.nulls, "null"))
	}
}
