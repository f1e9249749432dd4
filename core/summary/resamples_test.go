package summary

import (
	"math"
	"testing"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

// pairsOf lists the pairs of a resample's draws, by their places in a dist.
func (r Resamples) pairsOf(n int) (pairs []uint32) {
	s := r.samples[n]
	for k, site := range s.sites {
		for l, other := range s.sites[k+1:] {
			for range int(s.times[k] * s.times[k+1+l]) {
				pairs = append(pairs, uint32(statistics.PairOffset(r.sites, int(site))+int(other)))
			}
		}
	}
	return pairs
}

func TestResamplesDrawEverySiteAlike(t *testing.T) {
	const sites = 9
	task, pairs := fixture.Task(t, 1), make([]kernel.Lanes, statistics.Pairs(sites))
	pairs[0][0], pairs[len(pairs)-1][1] = 1, 1
	var first, last float64
	NewResamples(task, 1, sites).Sum(task, pairs, func(_ int, sums *kernel.Lanes) {
		first, last = first+sums[0]/resampleCount, last+sums[1]/resampleCount
	})
	if want := 1 - 1.0/sites; math.Abs(first-want) > 0.12 || math.Abs(last-want) > 0.12 { // three standard errors
		t.Errorf("a pair counts %g or %g times, not %g", first, last, want)
	}
}

func TestTheIntervalIsThatOfNSTOnEachResample(t *testing.T) {
	testInterval(t, 6)
	testInterval(t, mostListedSites+1)
}

func testInterval(t *testing.T, sites int) {
	const nulls = 21
	task, all := fixture.Task(t, 2), make([]float64, (1+nulls)*statistics.Pairs(sites))
	for n := range all {
		all[n] = float64(n*n%97) / 100
	}
	ratios := func(g PairGroup) map[string]float64 {
		s := &Stochasticity{Stored: Stored{Observed: all[:statistics.Pairs(sites)]}, Groups: []PairGroup{g}}
		s.Limit = &Largest{value: 1}
		s.runs = []run{{values: all[len(s.Observed):]}}
		table, row := s.Tabulate(task, nulls), map[string]float64{}
		for _, name := range StochasticityColumns {
			row[name] = table.Column(task, name).At(0)
		}
		return row
	}
	resamples, estimates := NewResamples(task, 0, sites), []float64(nil)
	for n := range resamples.Count() {
		if pairs := resamples.pairsOf(n); pairs != nil {
			estimates = append(estimates, ratios(PairGroup{Pairs: pairs})["nst"])
		}
	}
	got := ratios(PairGroup{Sites: sites, Pairs: work.UpTo[uint32](task, statistics.Pairs(sites))})
	if low, high := Interval(estimates); !AreTied(got["nst_low"], low) || !AreTied(got["nst_high"], high) || low >= high {
		t.Errorf("got %v, want %g to %g", got, low, high)
	}
}
