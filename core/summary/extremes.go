package summary

import (
	"cmp"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// extremes computes the single-step adjustment of Westfall & Young (1993). The adjusted p-value of an observed value
// is the share of the nulls whose highest score, over all their values, is at least as high as its own.
type extremes struct {
	scores
	highest [Greater + 1][]float64 // the highest score of each null, indexed by tail (Less or Greater)

	// Once a null has scored floor in both tails, as it soon does, its usual values need no score.
	floor float64
	usual []usualValues
	zeros []zero // the values that score if they are 0, from the highest score down
}

// usualValues are count whole numbers from low on, none of which scores over the floor.
type usualValues struct{ low, count uint32 }

func (u usualValues) has(count uint32) bool { return count-u.low < u.count }

type zero struct {
	index int
	score float64
}

func newExtremes(t *work.Task, all scores) *extremes {
	// A null's highest score is near the logarithm of the number of values.
	e := &extremes{scores: all, floor: numeric.Log(float64(1+len(all.observed))) / 3}
	e.usual = work.Make[usualValues](t, len(all.observed))
	t.Each(len(e.usual), work.Grain(4*scoreCost), func(t *work.Task, _, low, high int) {
		for i := low; i < high; i++ {
			e.usual[i] = all.moments[i].within(t, e.floor)
		}
	})
	for i, m := range all.moments {
		if score := m.score(0, Less); score > 0 {
			e.zeros = work.Append(t, e.zeros, zero{index: i, score: score})
		}
		t.Spend(scoreCost)
	}
	slices.SortFunc(e.zeros, func(a, b zero) int {
		t.Spend(5)
		return cmp.Compare(b.score, a.score)
	})
	return e
}

// within returns some values that score at most that much. Scores rise with the distance from the mean.
func (m moments) within(t *work.Task, score float64) usualValues {
	reach := math.Sqrt(score * m.variance) // see squaredZ
	low, high := max(0, math.Ceil(m.mean-reach)), math.Floor(m.mean+reach)
	for ; m.variance > 0 && low > 0 && m.score(low-1, Less) <= score; low-- {
		t.Spend(scoreCost)
	}
	for ; m.variance > 0 && m.score(high+1, Greater) <= score; high++ {
		t.Spend(scoreCost)
	}
	t.Spend(2 * scoreCost)
	return usualValues{low: uint32(low), count: uint32(max(0, high+1-low))}
}

func (e *extremes) Expect(t *work.Task, _, count int) func() Receiver {
	before := len(e.highest[Less])
	for _, tail := range []Alternative{Less, Greater} {
		e.highest[tail] = work.Resize(t, e.highest[tail], before+count)
	}
	return func() Receiver {
		s := &scorer{extremes: e, before: before, given: work.Make[uint64](t, kernel.Words(len(e.observed)))}
		s.to = s
		return s
	}
}

func (e *extremes) Part(t *work.Task) record.Record {
	return record.Record{record.Of("values", work.Append(t, slices.Clip(e.highest[Less]), e.highest[Greater]...)...)}
}

func (e *extremes) Merge(t *work.Task, ranges []Range, part record.Record) {
	scores, nulls := part.Numbers(t, "values"), NullsIn(ranges)
	if len(scores) != 2*nulls {
		t.Fail(fault.Argument, "the part has %d `values`, but its nulls need %d", len(scores), 2*nulls)
	}
	e.highest[Less] = work.Append(t, e.highest[Less], scores[:nulls]...)
	e.highest[Greater] = work.Append(t, e.highest[Greater], scores[nulls:]...)
}

// scorer is the receiver of an extremes. It finds the highest score of each null in each tail.
type scorer struct {
	countReceiver
	*extremes
	before, position int
	given            []uint64             // a bit for each value, set once it is put; values never put are 0
	best             [Greater + 1]float64 // the current null's highest score so far in each tail
	skips            bool                 // whether both have reached the floor
	_                cacheLinePadding
}

func (s *scorer) Select(position, _ int) { s.position = position }

func (s *scorer) add(at int, count uint32) {
	s.given[at/64] |= 1 << (at % 64)
	if s.skips && s.usual[at].has(count) {
		return
	}
	m, value := s.moments[at], float64(count)
	if tail := m.tailOf(value); m.squaredZ(value) > s.best[tail] {
		s.best[tail] = max(s.best[tail], m.score(value, tail))
		s.skips = min(s.best[Less], s.best[Greater]) >= s.floor
	}
}

func (s *scorer) addWhileEasy(first int, counts []uint32) (added int) {
	if !s.skips {
		return 0
	}
	for usual := s.usual[first:][:len(counts)]; added < len(counts) && usual[added].has(counts[added]); {
		added++
	}
	for at, end := first, first+added; at < end; at += 64 - at%64 {
		s.given[at/64] |= (1<<min(end-at, 64) - 1) << (at % 64)
	}
	return added
}

// Finish scores the values that were not put, which are 0, and records the null's highest scores.
func (s *scorer) Finish(t *work.Task) {
	for _, z := range s.zeros {
		if z.score <= s.best[Less] {
			break
		} else if s.given[z.index/64]>>(z.index%64)&1 == 0 {
			s.best[Less] = z.score
		}
		t.Spend(2)
	}
	s.highest[Less][s.before+s.position], s.highest[Greater][s.before+s.position] = s.best[Less], s.best[Greater]
	s.best, s.skips = [Greater + 1]float64{}, false
	clear(s.given)
	t.Spend(len(s.given))
}

func (e *extremes) adjust(t *work.Task, tail Alternative) adjustedFamily {
	highest := work.Append(t, nil, e.highest[tail]...)
	slices.Sort(highest)
	return e.family(t, func(i int) float64 {
		lower, _ := slices.BinarySearch(highest, e.moments[i].score(e.observed[i], tail))
		return pValue(float64(len(highest)-lower), float64(len(highest)))
	})
}
