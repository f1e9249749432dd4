package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/model"
	"baberuth/core/statistics"
)

// Resamples are bootstrap samples of some sites, for an interval on a mean over their pairs. Pairs that share a site
// are not independent, so it is the sites that are drawn. A pair then counts as often as the product of its sites'
// draws, and a site is never paired with a copy of itself.
type Resamples struct {
	sites   int
	samples []resample
}

type resample struct {
	sites []uint32  // those that were drawn, in ascending order
	times []float64 // how often each was
	// Likewise for the pairs, by their places in a dist. They are listed only if there are few.
	pairs     []uint32
	pairTimes []float64
}

const (
	resampleCount = 999
	// fewestResampledSites make more than one pair. With only one, every resample would give the same mean.
	fewestResampledSites = 3
	// mostListedSites bounds the groups whose pairs are listed. For those, going site by site is several times slower.
	mostListedSites = 24
	// FewestSitesForInterval is the size of group below which an interval is said to be rough.
	FewestSitesForInterval = 6
)

// NewResamples draws the resamples of that many sites. It draws none if they are too few.
func NewResamples(t *work.Task, seed uint64, sites int) Resamples {
	r, stream := Resamples{sites: sites}, model.Options{Seed: seed}.Stream(model.ForResamples, 0)
	if sites < fewestResampledSites {
		return r
	}
	r.samples = work.Make[resample](t, resampleCount)
	drawn, times := work.Make[uint32](t, resampleCount*sites), work.Make[float64](t, resampleCount*sites)
	for n := range r.samples {
		ofSite := times[n*sites:][:sites]
		for range sites {
			ofSite[stream.Below(sites)]++
		}
		s := resample{sites: drawn[n*sites:][:0], times: ofSite[:0]}
		for site, own := range ofSite {
			if own > 0 {
				s.sites, s.times = append(s.sites, uint32(site)), append(s.times, own)
			}
		}
		if sites <= mostListedSites {
			s.listPairs(sites)
		}
		r.samples[n] = s
		t.Spend(10 * sites)
	}
	return r
}

func (s *resample) listPairs(sites int) {
	count := statistics.Pairs(len(s.sites))
	s.pairs, s.pairTimes = make([]uint32, 0, count), make([]float64, 0, count)
	for k, site := range s.sites {
		for later := k + 1; later < len(s.sites); later++ {
			s.pairs = append(s.pairs, uint32(statistics.PairOffset(sites, int(site))+int(s.sites[later])))
			s.pairTimes = append(s.pairTimes, s.times[k]*s.times[later])
		}
	}
}

// Count returns their number.
func (r Resamples) Count() int { return len(r.samples) }

// Sum adds up eight values of each pair, in the order of a dist, and visits the sums of each resample.
func (r Resamples) Sum(t *work.Task, pairs []kernel.Lanes, visit func(resample int, sums *kernel.Lanes)) {
	withLater, order := work.Make[kernel.Lanes](t, r.sites), work.UpTo[uint32](t, r.sites)
	sums := new(kernel.Lanes)
	for n := range r.samples {
		s := &r.samples[n]
		clear(sums[:])
		if s.pairs != nil {
			t.Spend(10 + kernel.AddRows(sums, pairs, 0, s.pairs, s.pairTimes))
			visit(n, sums)
			continue
		}
		last := len(s.sites) - 1
		clear(withLater[:last])
		for k, site := range s.sites[:last] {
			later := pairs[statistics.PairOffset(r.sites, int(site))+int(site)+1:]
			t.Spend(10 + kernel.AddRows(&withLater[k], later, site+1, s.sites[k+1:], s.times[k+1:]))
		}
		kernel.AddRows(sums, withLater, 0, order[:last], s.times)
		visit(n, sums)
	}
}

// Interval returns the central 95% of an estimate's values on the resamples, less any NaN. It reorders them.
func Interval(estimates []float64) (low, high float64) {
	estimates = slices.DeleteFunc(estimates, math.IsNaN)
	if len(estimates) == 0 {
		return math.NaN(), math.NaN()
	}
	slices.Sort(estimates)
	return stat.Quantile(Level/2, stat.Empirical, estimates, nil), stat.Quantile(1-Level/2, stat.Empirical, estimates, nil)
}
