package summary

import "baberuth/core/base/work"

// A tally and its observed value take 40 bytes, and the time would go in fetching those. So a value first adds to a
// word that packs them all, and that passes its sums on when one has reached its field's highest bit.
const (
	// Where the fields start, from the lowest bit.
	aboveAt, atLeastAt, sumAt, squaresAt, observedAt = 0, 9, 18, 32, 53
	// There are never more nulls above than at least at the observed value, so the first field needs no check.
	nearlyFull = 1<<(sumAt-1) | 1<<(squaresAt-1) | 1<<(observedAt-1)
	// Values below packedLimit, and their squares, fit any word that is not nearly full.
	packedLimit = 1 << 10
)

// Expect implements Summary.
func (s *Tallies) Expect(t *work.Task, _, _ int) func() Receiver {
	if s.packed == nil {
		s.packed = work.Make[uint64](t, len(s.Observed))
		for i, observed := range s.Observed {
			s.packed[i] = uint64(min(observed, packedLimit)) << observedAt
		}
	}
	return sharedCounter(s)
}

// step returns what a value adds to a word. It compares by the sign bit of a difference, which avoids a branch that the
// CPU would often mispredict.
func step(observed, value uint64) uint64 {
	return (observed-value)>>63<<aboveAt | (observed-value-1)>>63<<atLeastAt | value<<sumAt | value*value<<squaresAt
}

// smallSteps has those of small values, by the observed value and then the null's.
var smallSteps = func() (steps [small * small]uint64) {
	for n := range uint64(len(steps)) {
		steps[n] = step(n/small, n%small)
	}
	return steps
}()

const small = 32

func (s *Tallies) add(at int, count uint32) {
	if count >= packedLimit {
		s.addLarge(at, float64(count))
	} else if s.packed[at] += step(s.packed[at]>>observedAt, uint64(count)); s.packed[at]&nearlyFull != 0 {
		s.unpack(at)
	}
}

func (s *Tallies) addWhileEasy(first int, counts []uint32) int {
	// The second part finds an observed value that is not small.
	const stops = nearlyFull | (2*packedLimit-small)<<observedAt
	packed := s.packed[first:][:len(counts)]
	for n, count := range counts {
		word := packed[n]
		word += smallSteps[(word>>observedAt*small+uint64(count))%(small*small)]
		if count >= small || word&stops != 0 {
			return n
		}
		packed[n] = word
	}
	return len(counts)
}

func (s *Tallies) addLarge(at int, value float64) {
	tally := s.Sums[at*TallyFields:]
	tally[sumOfValues] += value
	tally[sumOfSquares] += float64(value * value)
	if value > s.Observed[at] {
		tally[nullsAbove]++
	}
	if value >= s.Observed[at] {
		tally[nullsAtLeast]++
	}
}

// unpack moves the sums in a word to its tally.
func (s *Tallies) unpack(at int) {
	word, tally := s.packed[at], s.Sums[at*TallyFields:]
	field := func(from, to int) float64 { return float64(int64(word & (1<<to - 1) >> from)) }
	tally[nullsAbove] += field(aboveAt, atLeastAt)
	if word>>observedAt > 0 {
		tally[nullsAtLeast] += field(atLeastAt, sumAt)
	} else { // that sum leaves out the zeros
		tally[nullsAtLeast] += field(aboveAt, atLeastAt)
	}
	tally[sumOfValues] += field(sumAt, squaresAt)
	tally[sumOfSquares] += field(squaresAt, observedAt)
	s.packed[at] = word >> observedAt << observedAt
}

// Settle brings Sums up to date with the values that were put.
func (s *Tallies) Settle(t *work.Task) {
	for at := range s.packed {
		s.unpack(at)
		t.Spend(5)
	}
}
