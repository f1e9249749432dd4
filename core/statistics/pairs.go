package statistics

import (
	"math"
	"sync"

	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

// Pairs of species are listed as (0,1), (0,2), ..., (1,2), and so on.

// Tally sums one pair's shared sites over nulls. The sums are whole numbers, so
// the tallies of separate runs add up exactly.
type Tally struct {
	Sum, Squares float64
	Above        float64 // nulls with more shared sites than were observed
	AtLeast      float64 // nulls with as many or more, and at least one
}

// PairResult compares one pair's shared sites with the nulls.
type PairResult struct {
	First, Second                   float64 // the species
	Observed, Mean, SD, SES         float64
	PLess, PGreater                 float64
	PLessAdjusted, PGreaterAdjusted float64
}

// pairOffset is what to add to j to find the pair (i, j).
func pairOffset(species, i int) int { return Pairs(species) - Pairs(species-i) - i - 1 }

func observedShared(t *work.Task, data *matrix.Data, side matrix.Side) []uint32 {
	species := len(data.Margins.Totals(side))
	all, view, m := work.Make[uint32](t, Pairs(species)), matrix.NewView(data), newMeetings(t, data.Margins, side)
	for i := range species {
		later, shared := m.of(t, view, i)
		for n, j := range later {
			all[pairOffset(species, i)+int(j)] = shared[n]
		}
	}
	return all
}

// TallyPairs adds the selected nulls to the tally of each pair.
func TallyPairs(t *work.Task, s *sampler.Sampler, selection sampler.Selection, side matrix.Side, tallies []Tally) {
	species, observed := len(s.Data().Margins.Totals(side)), observedShared(t, s.Data(), side)
	// The workers share one tally, since a copy for each could exhaust memory.
	locks := make([]sync.Mutex, species)
	s.Each(t, selection, func(t *work.Task) sampler.Visitor {
		m := newMeetings(t, s.Data().Margins, side)
		return func(t *work.Task, _ int, null *sampler.Null) {
			for i := range species {
				later, shared := m.of(t, null.View(t), i)
				addMeetings(&locks[i], tallies, observed, pairOffset(species, i), later, shared)
			}
		}
	})
}

func addMeetings(lock *sync.Mutex, tallies []Tally, observed []uint32, offset int, later, shared []uint32) {
	lock.Lock()
	defer lock.Unlock()
	for n, j := range later {
		tally, count, seen := &tallies[offset+int(j)], shared[n], observed[offset+int(j)]
		tally.Sum += float64(count)
		tally.Squares += float64(int(count) * int(count))
		tally.Above += float64((seen - count) >> 31)
		tally.AtLeast += float64((seen - count - 1) >> 31)
	}
}

// SummarizePairs turns the tallies of n nulls into results. Each tail is
// adjusted over all pairs.
func SummarizePairs(t *work.Task, data *matrix.Data, side matrix.Side, tallies []Tally, n int, adjust Adjustment, results []PairResult) {
	species, observed, count := len(data.Margins.Totals(side)), observedShared(t, data, side), float64(n)
	for i := range species {
		for j := i + 1; j < species; j++ {
			pair := pairOffset(species, i) + j
			tally, r := tallies[pair], &results[pair]
			*r = PairResult{First: float64(i), Second: float64(j), Observed: float64(observed[pair]), Mean: tally.Sum / count}
			// Centring on a whole number near the mean keeps the sums exact.
			centre := math.Round(r.Mean)
			sum := tally.Sum - float64(centre*count)
			r.SD = math.Sqrt(max(0, tally.Squares-float64(centre*(tally.Sum+sum))-sum*sum/count) / (count - 1))
			r.SES, r.PLess, r.PGreater = effectSize(r.Observed, r.Mean, r.SD), pValue(n-int(tally.Above), n), 1
			if r.Observed > 0 {
				r.PGreater = pValue(int(tally.AtLeast), n)
			}
			t.Spend(20)
		}
	}
	passed := adjust.apply(t, len(results), func(i int) (float64, *float64) { return results[i].PLess, &results[i].PLessAdjusted })
	passed += adjust.apply(t, len(results), func(i int) (float64, *float64) { return results[i].PGreater, &results[i].PGreaterAdjusted })
	if passed == 0 {
		adjust.notifyOfFewNulls(t, len(results), "pair", n)
	}
}
