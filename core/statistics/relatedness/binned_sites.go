package relatedness

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// binnedSites has the communities of one matrix, cut up by bin. The statistics of all the bins share it, and its
// scratch space.
type binnedSites struct {
	*Bins
	communities
	// For each bin and then each site: where that bin starts in the site's community, and the sum of its weights there.
	starts []int32
	shares []float64

	weights, distances []kernel.Lanes // a row for each node of a bin's tree
	sums               []kernel.Lanes // one for each site
	values             []float64
}

// withinBin says how to compare two sites. The weights of a batch of sites are spread out, a species to a row and a
// site to a lane.
type withinBin struct {
	alongTree bool // whether the rows are then replaced by each species' weighted distance to all the others
	// add sums over the species of another site.
	add func(sum *kernel.Lanes, rows []kernel.Lanes, first uint32, chosen []uint32, weights []float64) int
	// finish turns those sums into values, given the bin's share of one site and of the others.
	finish func(values []float64, own float64, others []float64)
}

func (b *Bins) sitesOf(t *work.Task, in *statistics.Input) *binnedSites {
	s, current := statistics.Shared[binnedSites](in)
	if current {
		return s
	}
	count := in.Count(statistics.PerSite)
	if s.Bins == nil {
		s.Bins, s.communities.order = b, b.order
		s.starts, s.shares = work.Make[int32](t, (len(b.bins)+1)*count), work.Make[float64](t, len(b.bins)*count)
		s.weights, s.distances = work.Make[kernel.Lanes](t, b.mostRows), work.Make[kernel.Lanes](t, b.mostRows)
		s.sums, s.values = work.Make[kernel.Lanes](t, count), work.Make[float64](t, count)
	}
	s.update(t, in)
	for site, c := range s.all {
		at := 0
		for n := range b.bins {
			end, share := b.bins[n].first+b.bins[n].species, 0.0
			for ; at < len(c.Positions) && c.Positions[at] < end; at++ {
				share += c.Weights[at]
			}
			s.starts[(n+1)*count+site], s.shares[n*count+site] = int32(at), share
		}
		t.Spend(5*len(b.bins) + 2*at)
	}
	return s
}

// compare is a statistics.PairFormula for bin n.
func (s *binnedSites) compare(t *work.Task, n int, measure withinBin, visit func(int, []float64)) {
	b, count := &s.bins[n], len(s.all)
	starts, ends, shares := s.starts[n*count:], s.starts[(n+1)*count:], s.shares[n*count:][:count]
	for first := 0; first < count-1; first += distances.BatchSize {
		batch, rows := min(distances.BatchSize, count-first), s.weights[:b.rows()]
		clear(rows)
		for lane, c := range s.all[first:][:batch] {
			for at := starts[first+lane]; at < ends[first+lane]; at++ {
				rows[c.Positions[at]-b.first][lane] = c.Weights[at]
			}
		}
		if measure.alongTree {
			rows = s.sumDistances(b)
		}
		t.Spend(10 * len(rows))
		clear(s.sums[first:])
		for other := first + 1; other < count; other++ {
			c, start, end := &s.all[other], starts[other], ends[other]
			t.Spend(10 + measure.add(&s.sums[other], rows, b.first, c.Positions[start:end], c.Weights[start:end]))
		}
		for site := first; site < first+batch; site++ {
			values := s.values[:count-site-1]
			for k := range values {
				values[k] = s.sums[site+1+k][site-first]
			}
			measure.finish(values, shares[site], shares[site+1:])
			visit(site, values)
		}
	}
}

func (s *binnedSites) sumDistances(b *bin) []kernel.Lanes {
	rows := s.distances[:b.rows()]
	clear(rows)
	if len(b.up) > 0 {
		kernel.SumUpward(rows, s.weights, b.up)
		kernel.SumDownward(rows, s.weights, b.down, &s.weights[len(rows)-1])
	}
	return rows
}
