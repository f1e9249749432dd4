package relatedness

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/tree"
)

// Bins is a division of a study's species, within which sites are compared (Ning et al. 2020). Goroutines may share it.
type Bins struct {
	order    []uint32 // the species, bin after bin, and within each as the tree has them
	bins     []bin
	mostRows int
}

// bin is a stretch of the order, with the tree that connects those species. That has a row of working values for each
// species, then for each inner node, and last for its root.
type bin struct {
	first, species uint32
	up, down       []kernel.Branch
}

func (b *bin) rows() int { return int(b.species) + len(b.up)/2 }

// NewBins takes the bin of each of the tree's species. Some of that many bins may be empty.
func NewBins(t *work.Task, p *tree.Pruned, ofSpecies []int32, count int) *Bins {
	b := &Bins{bins: work.Make[bin](t, count)}
	for n, tips := range names.RowsByCode(t, work.Pick(t, ofSpecies, p.Species), count, len(ofSpecies)) {
		b.bins[n] = newBin(t, p, tips, len(b.order))
		b.order, b.mostRows = work.Append(t, b.order, work.Pick(t, p.Species, tips)...), max(b.mostRows, b.bins[n].rows())
	}
	return b
}

func newBin(t *work.Task, p *tree.Pruned, tips []uint32, first int) bin {
	b := bin{first: uint32(first), species: uint32(len(tips))}
	if len(tips) < 2 {
		return b
	}
	// For each group of tips that has been joined so far: the row and the depth of its top.
	tops, depths := work.UpTo[uint32](t, len(tips)), work.Pick(t, p.Depths, tips)
	for n, join := range p.Joins(tips, work.Make[tree.Join](t, 2*len(tips))) {
		row, depth := uint32(len(tips)+n), p.Depths[join.Node]
		for _, group := range [2]uint32{join.Left, join.Right} {
			b.up = work.Append(t, b.up, kernel.Branch{From: tops[group], To: row, Length: depths[group] - depth})
		}
		tops[join.Left], depths[join.Left] = row, depth
		t.Spend(30)
	}
	for _, branch := range slices.Backward(b.up) {
		b.down = work.Append(t, b.down, kernel.Branch{From: branch.To, To: branch.From, Length: branch.Length})
	}
	return b
}

// BrayCurtis returns a statistic for each bin: half the summed differences between its species' shares of two whole
// sites.
func (b *Bins) BrayCurtis(t *work.Task) []statistics.Statistic {
	return b.each(t, "relative_bray_curtis", withinBin{
		add: kernel.AddSmaller,
		finish: func(values []float64, own float64, others []float64) {
			for n, other := range others {
				values[n] = float64((own+other)/2) - values[n]
			}
		},
	})
}

// PairwiseDistance returns a statistic for each bin: the weighted beta MPD of its species, or 0 if a site has none.
// The weights are shares of the bin. Shares of the whole site would only scale a pair's value, alike on the data and on
// any shuffle within the bins, and could make it too small to tell from a tie.
func (b *Bins) PairwiseDistance(t *work.Task) []statistics.Statistic {
	return b.each(t, "beta_mpd", withinBin{
		alongTree: true, add: kernel.AddRows,
		finish: func(values []float64, own float64, others []float64) {
			const tiny = 0x1p-1000 // turns 0 / 0 into 0, with no branch
			for n, other := range others {
				values[n] /= float64(own*other) + tiny
			}
		},
	})
}

func (b *Bins) each(t *work.Task, name string, measure withinBin) []statistics.Statistic {
	all := work.Make[statistics.Statistic](t, len(b.bins))
	for n := range all {
		all[n] = statistics.ForSitePairs(statistics.Statistic{Name: name, ReadsValues: true},
			func(*work.Task, statistics.Study) statistics.PairFormula {
				return func(t *work.Task, in *statistics.Input, visit func(int, []float64)) {
					b.sitesOf(t, in).compare(t, n, measure, visit)
				}
			})
	}
	return all
}
