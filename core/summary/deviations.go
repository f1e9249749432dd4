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

// Deviations is the summary for statistics with many values, each from 0 to a known bound or NaN.
// It keeps a few sums of how far each value lies from the observed one. Sums of floats would
// depend on their order, so a deviation is first rounded to a whole number of units.
type Deviations struct {
	units    []float64 // that of each statistic, a power of 2
	observed []float64 // statistic after statistic
	adjust   Adjustment
	noun     string // what a value belongs to

	sums  []deviationSums
	nulls int
	// Goroutines share the sums under locks, unless those are few enough for each to have a copy.
	locks  offsetLocks
	adding sync.Mutex // guards copies
	copies [][]deviationSums
}

const (
	// deviationBits and MaxDeviationNulls together keep every sum within its bits.
	deviationBits = 47
	// noiseUnits is an sd that the rounding of equal values could give.
	noiseUnits = 16
	// MaxDeviationNulls is the most nulls that Deviations can take.
	MaxDeviationNulls = 1<<31 - 1
	// mostCopied is how many sums fit in a core's own cache.
	mostCopied = 1 << 15
)

// deviationSums are those of one value.
type deviationSums struct {
	squares               numeric.Int128
	lowSum                uint64 // with highSum, the 96 bits of the sum
	highSum               int32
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
	d.lowSum, carry = bits.Add64(d.lowSum, other.lowSum, 0)
	d.squares, d.highSum = d.squares.Plus(other.squares), d.highSum+other.highSum+int32(carry)
	d.above, d.below, d.missing = d.above+other.above, d.below+other.below, d.missing+other.missing
}

func (d *deviationSums) sum() numeric.Int128 {
	return numeric.Int128{High: uint64(d.highSum), Low: d.lowSum}
}

// NewDeviations returns a summary with no nulls. Each statistic has a largest possible value,
// and as many of the observed ones.
func NewDeviations(t *work.Task, largest, observed []float64, adjust Adjustment, noun string) *Deviations {
	s := &Deviations{observed: observed, adjust: adjust, noun: noun, sums: work.Make[deviationSums](t, len(observed))}
	for _, bound := range largest {
		_, exponent := math.Frexp(max(bound, roundingNoise))
		s.units = append(s.units, math.Ldexp(1, exponent-deviationBits))
	}
	return s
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
	of      *Deviations
	sums    []deviationSums
	shared  bool
	first   int // of the current statistic's values
	perUnit float64
	_       [64]byte // keeps the adders of two goroutines off one cache line
}

func (a *deviationAdder) Turn(_, statistic int) {
	a.first, a.perUnit = statistic*a.of.each(), 1/a.of.units[statistic]
}

func (s *Deviations) each() int { return len(s.observed) / len(s.units) }

func (a *deviationAdder) Put(offset int, places []uint32, values []float64) {
	offset += a.first
	if a.shared {
		lock := a.of.locks.of(offset)
		lock.Lock()
		defer lock.Unlock()
	}
	all, observed, perUnit := a.sums, a.of.observed, a.perUnit
	for n, place := range places {
		at := offset + int(place)
		deviation, d := values[n]-observed[at], &all[at]
		if math.IsNaN(deviation) {
			d.missing++
			continue
		}
		units, tie := nearestWhole(float64(deviation*perUnit)), tieWithin(observed[at])
		size := uint64(max(units, -units))
		high, low := bits.Mul64(size, size)
		lowSum, carry := bits.Add64(d.lowSum, uint64(units), 0)
		d.squares, d.lowSum, d.highSum = d.squares.Plus(numeric.Int128{High: high, Low: low}), lowSum, d.highSum+int32(units>>63)+int32(carry)
		// The sign bit of a difference compares with no branch to mispredict.
		d.above += uint32(math.Float64bits(tie-deviation) >> 63)
		d.below += uint32(math.Float64bits(tie+deviation) >> 63)
	}
}

// nearestWhole is faster than math.RoundToEven, for numbers under 2^51 in size. Floats
// near the shift are one apart, so the sum rounds, and leaves the number in its low bits.
func nearestWhole(x float64) int64 {
	const shift = 0x1.8p52
	return int64(math.Float64bits(x+shift) - math.Float64bits(shift))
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
