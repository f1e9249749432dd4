package summary

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"
	"unsafe"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Deviations is the summary for statistics that give many values, with a few sums for each.
// Its receivers must be given every value, even those that are 0.
//
// A floating-point sum would depend on the order of the nulls. So if the values are NaN or between 0 and a
// known bound, the sums are in fixed point: each deviation of a null from the observed value is rounded to a
// whole number of units, and those are added exactly. Values without a bound go into binnedSums, which are
// slower.
type Deviations struct {
	perStatistic int       // the number of values that each statistic gives
	units        []float64 // the fixed-point unit of each statistic, a power of 2
	observed     []float64 // all the values of one statistic, then all those of the next
	adjust       Adjustment
	noun         string // what notices call the thing that a value belongs to, such as "site"

	sums       []deviationSums
	binned     []binnedSums // nil if there are bounds; otherwise sums holds only the counts
	nulls      int
	overflowed atomic.Bool // whether a value lay far beyond its bound
	// If there are few sums, each goroutine adds to its own copy of them, and the copies are merged
	// later. Otherwise the goroutines share the sums, under these locks.
	locks      offsetLocks
	copiesLock sync.Mutex // guards copies
	copies     [][]deviationSums
}

const (
	// deviationBits sets the unit: a deviation is at most 2^47 units in size. With under 2^31 nulls, a
	// sum is then under 2^78 and a sum of squares under 2^125, so both fit in deviationSums.
	deviationBits = 47
	// noiseUnits is a standard deviation, in units, that rounding errors could produce among values
	// that should be equal. Anything smaller is reported as 0.
	noiseUnits = 16
	// MaxDeviationNulls is the most nulls that Deviations can take.
	MaxDeviationNulls = 1<<31 - 1
	// maxCopiedSums is the most values for which each goroutine gets its own copy of the sums. That is
	// 1.25 MiB, or about what one core's cache holds.
	maxCopiedSums = 1 << 15
)

// deviationSums holds the sums over the nulls for one value. Part passes on its bytes as they are.
type deviationSums struct {
	squares numeric.Int128 // the sum of the squared deviations
	lowSum  uint64         // the low 64 bits of the sum of the deviations
	highSum int32          // the high 32 bits of that sum
	// These count the nulls above and below the observed value by more than the tolerance for ties,
	// and those on which the deviation is NaN.
	above, below, missing uint32
}

const (
	// DeviationPartBytes is the size of one value's sums in a part.
	DeviationPartBytes = int(unsafe.Sizeof(deviationSums{}))
	// DeviationBytes is a rough estimate of the memory that one value needs, including its columns in
	// the user's result.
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

// NewDeviations returns a summary with no nulls yet. observed holds the values on the data, that many for each
// statistic. bounds holds an upper bound on the values of each, or is nil.
func NewDeviations(t *work.Task, bounds, observed []float64, each int, adjust Adjustment, noun string) *Deviations {
	s := &Deviations{observed: observed, adjust: adjust, noun: noun, perStatistic: each}
	s.sums = work.Make[deviationSums](t, len(observed))
	if bounds == nil {
		s.binned = work.Make[binnedSums](t, len(observed))
	}
	for _, bound := range bounds {
		_, exponent := math.Frexp(max(bound, roundingNoise))
		s.units = append(s.units, math.Ldexp(1, exponent-deviationBits))
	}
	return s
}

// CheckDeviationNulls fails if that is more nulls than Deviations can take.
func CheckDeviationNulls(t *work.Task, nulls float64) {
	if nulls > MaxDeviationNulls {
		t.Fail(fault.Argument, "this test takes at most 2^31 - 1 nulls, not %.0f", nulls)
	}
}

func (s *Deviations) addNulls(t *work.Task, more int) {
	s.nulls += more
	CheckDeviationNulls(t, float64(s.nulls))
}

// Expect implements Summary.
func (s *Deviations) Expect(t *work.Task, _, count int) func() Receiver {
	s.addNulls(t, count)
	s.mergeCopies()
	return func() Receiver {
		if s.binned != nil {
			return &unboundedAdder{of: s}
		}
		if len(s.sums) > maxCopiedSums {
			return &deviationAdder{of: s, sums: s.sums, shared: true}
		}
		own := work.Make[deviationSums](t, len(s.sums))
		s.copiesLock.Lock()
		defer s.copiesLock.Unlock()
		s.copies = append(s.copies, own)
		return &deviationAdder{of: s, sums: own}
	}
}

// mergeCopies adds the goroutines' copies to the main sums, and discards them.
func (s *Deviations) mergeCopies() {
	for _, own := range s.copies {
		for i, sums := range own {
			s.sums[i].add(sums)
		}
	}
	s.copies = nil
}

// deviationAdder is the receiver of a Deviations.
type deviationAdder struct {
	of      *Deviations
	sums    []deviationSums
	shared  bool    // whether other goroutines write to sums too
	first   int     // the index of the current statistic's first value
	perUnit float64 // 1 over the current statistic's unit
	_       cacheLinePadding
}

func (a *deviationAdder) Select(_, statistic int) {
	a.first, a.perUnit = statistic*a.of.perStatistic, 1/a.of.units[statistic]
}

func (a *deviationAdder) Put(offset int, indices []uint32, values []float64) {
	offset += a.first
	if a.shared {
		lock := a.of.locks.of(offset)
		lock.Lock()
		defer lock.Unlock()
	}
	all, observed, perUnit := a.sums, a.of.observed, a.perUnit
	var sizes uint64
	for n, index := range indices {
		at := offset + int(index)
		deviation, d := values[n]-observed[at], &all[at]
		if math.IsNaN(deviation) {
			d.missing++
			continue
		}
		units, tie := roundToInt(float64(deviation*perUnit)), tieTolerance(observed[at])
		size := uint64(max(units, -units))
		sizes |= size
		high, low := bits.Mul64(size, size)
		lowSum, carry := bits.Add64(d.lowSum, uint64(units), 0)
		d.squares, d.lowSum, d.highSum = d.squares.Plus(numeric.Int128{High: high, Low: low}), lowSum,
			d.highSum+int32(units>>63)+int32(carry)
		// These compare by the sign bit of a difference, which avoids a branch that the CPU would often
		// mispredict.
		d.above += uint32(math.Float64bits(tie-deviation) >> 63)
		d.below += uint32(math.Float64bits(tie+deviation) >> 63)
	}
	if sizes>>(deviationBits+1) != 0 {
		a.of.overflowed.Store(true)
	}
}

// settle gets the sums ready to be read.
func (s *Deviations) settle(t *work.Task) {
	s.mergeCopies()
	if s.overflowed.Load() {
		t.Fail(fault.Internal, "a statistic has values beyond the MaxValue that it declares")
	}
}

// roundToInt rounds to the nearest integer, faster than math.RoundToEven does. It requires |x| < 2^51.
// The floats near shift are 1 apart, so adding shift rounds x, and leaves the integer in the low bits
// of the sum.
func roundToInt(x float64) int64 {
	const shift = 0x1.8p52
	return int64(math.Float64bits(x+shift) - math.Float64bits(shift))
}

// Part implements Summary.
func (s *Deviations) Part(t *work.Task) record.Record {
	s.settle(t)
	part := record.Record{record.Of("values", asWords(s.sums)...)}
	if s.binned != nil {
		part = append(part, record.Of("binned", asWords(s.binned)...))
	}
	return part
}

// partSums are the sums that a part holds as they lie in memory.
type partSums interface {
	deviationSums | binnedSums | rankCounts
}

// asWords returns the bytes of some sums as 32-bit integers, which every host language can hold exactly. All
// the CPUs that the library is built for have the same byte order.
func asWords[T partSums](sums []T) []int32 {
	return unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(sums))), len(sums)*int(unsafe.Sizeof(*new(T)))/4)
}

// Merge implements Summary.
func (s *Deviations) Merge(t *work.Task, ranges []Range, part record.Record) {
	mergeWords(t, s.sums, part, "values", (*deviationSums).add)
	if s.binned != nil {
		mergeWords(t, s.binned, part, "binned", (*binnedSums).merge)
	}
	for _, r := range ranges {
		s.addNulls(t, r.Count)
	}
}

func mergeWords[T partSums](t *work.Task, sums []T, part record.Record, field string, add func(*T, T)) {
	words, other := part.Words(t, field), make([]T, 1) // the host's words may not be aligned for T
	if len(words) != len(asWords(sums)) {
		t.Fail(fault.Argument, "the part has %d `%s`, but this test needs %d", len(words), field, len(asWords(sums)))
	}
	for i := range sums {
		words = words[copy(asWords(other), words):]
		add(&sums[i], other[0])
		t.Spend(10)
	}
}
