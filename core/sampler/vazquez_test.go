package sampler_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/work"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// vazquezLinks follows the first two steps of the procedure down every path, and returns the chance of each
// set of links, as bits for the cells. Paths that need too many links are dropped, which is the same as
// starting again.
func vazquezLinks(weights []float64, columns, links int) map[uint]float64 {
	sets := map[uint]float64{0: 1}
	isCovered := func(set uint, cell int) bool {
		inRow, inColumn := false, false
		for other := range weights {
			isLink := set>>other&1 == 1
			inRow = inRow || isLink && other/columns == cell/columns
			inColumn = inColumn || isLink && other%columns == cell%columns
		}
		return inRow && inColumn
	}
	choices := func(set uint) (bare, free []float64) {
		bare, free = slices.Clone(weights), slices.Clone(weights)
		for cell := range weights {
			if isCovered(set, cell) {
				bare[cell] = 0
			}
			free[cell] *= float64(1 - set>>cell&1)
		}
		return bare, free
	}
	for range links {
		next := map[uint]float64{}
		for set, chance := range sets {
			allowed, free := choices(set)
			if sum(allowed) == 0 {
				allowed = free
			}
			for cell, weight := range allowed {
				if weight > 0 {
					next[set|1<<cell] += chance * weight / sum(allowed)
				}
			}
		}
		sets = next
	}
	for set := range sets {
		if bare, _ := choices(set); sum(bare) > 0 {
			delete(sets, set)
		}
	}
	return sets
}

func cellWeights(data cells) (weights []float64) {
	for _, ofRow := range sums(data) {
		for _, ofColumn := range sums(data.Transposed()) {
			weights = append(weights, ofRow*ofColumn)
		}
	}
	return weights
}

func vazquezOracle(data cells) []outcome {
	return vazquezWith(cellWeights(data), cellWeights(data), data)
}

// vazquezWith takes the weights for the links and those for the individuals.
func vazquezWith(forLinks, forIndividuals []float64, data cells) (all []outcome) {
	links := sum(sums(presences(data)))
	spare := sum(sums(data)) - links
	for set, chance := range vazquezLinks(forLinks, len(data[0]), int(links)) {
		var linked []int
		weight := 0.0
		for cell := range forLinks {
			if set>>cell&1 == 1 {
				linked, weight = append(linked, cell), weight+forIndividuals[cell]
			}
		}
		for _, extra := range splits(spare, len(linked), math.Inf(1)) {
			flat, own := make([]float64, len(forLinks)), chance*math.Exp(logInverseFactorials(extra))
			for n, cell := range linked {
				flat[cell], own = 1+extra[n], own*math.Pow(forIndividuals[cell]/weight, extra[n])
			}
			all = append(all, outcome{slices.Collect(slices.Chunk(flat, len(data[0]))), own})
		}
	}
	return all
}

var vazquez = sampler.Options{Model: "vazquez", Seed: 1}

// The first two often start again, and the third never does.
func TestVazquezFollowsItsProcedure(t *testing.T) {
	for _, text := range []string{"3000 0110 0002", "200 010 001", "311 110 201"} {
		data := fixture.ParseCells(text)
		if p := fitOf(t, data, vazquez, vazquezOracle(data)); p < fixture.Significance {
			t.Errorf("%q: p = %g", text, p)
		}
		weights, even := cellWeights(data), slices.Repeat([]float64{1}, len(data)*len(data[0]))
		for step, biased := range [][]outcome{vazquezWith(even, weights, data), vazquezWith(weights, even, data)} {
			if p := fitOf(t, data, vazquez, biased); p >= fixture.Significance {
				t.Errorf("%q passed with even weights in part %d: p = %g", text, step, p)
			}
		}
	}
}

// Nearly every draw of a cell is rejected here, so the free ones are listed again and again.
func TestVazquezLinksAnUnevenWeb(t *testing.T) {
	data, chances := cells{{1e7, 900, 5}, {700, 1, 1}, {9, 0, 0}}, map[string]float64{}
	for set, chance := range vazquezLinks(cellWeights(data), 3, 7) {
		flat := make([]float64, 9)
		for cell := range flat {
			flat[cell] = float64(set >> cell & 1)
		}
		chances[key(cells{flat})] = chance
	}
	var draws []string
	for _, null := range drawCells(t, newSampler(t, data.Load(t), vazquez), 2, sampler.Selection{Count: 20_000}) {
		draws = append(draws, key(presences(null)))
	}
	if p := fixture.FitP(draws, chances); p < fixture.Significance {
		t.Errorf("p = %g", p)
	}
}

func TestVazquezRefusesWhatItCouldNeverDraw(t *testing.T) {
	for links, isRefused := range map[int]bool{6: false, 40: true, 5000: true} {
		data := fixture.FromCells(t, links, links, func(i, j int) bool { return i == j })
		data.Values = slices.Repeat([]float64{3}, links)
		_, err := work.Run(work.Host{}, func(t *work.Task) { sampler.New(t, data, vazquez) })
		if (err != nil) != isRefused || isRefused && !strings.Contains(err.Error(), "hardly ever") {
			t.Errorf("%d isolated links: %v", links, err)
		}
	}
}

// The references are from 400 nulls of bipartite's vaznull.
func TestVazquezMatchesVaznull(t *testing.T) {
	const nulls, theirs = 1000, 400
	for _, web := range fixture.Webs(t) {
		var entropies []float64
		for _, null := range drawCells(t, newSampler(t, web.Cells.Load(t), vazquez), 2, sampler.Selection{Count: nulls}) {
			shares := positive(slices.Concat(null...))
			for n := range shares {
				shares[n] /= web.Values["visits"]
			}
			entropies = append(entropies, stat.Entropy(shares))
		}
		mean, sd := stat.MeanStdDev(entropies, nil)
		wantMean, wantSD := web.Values["vaznull_entropy_mean"], web.Values["vaznull_entropy_sd"]
		standardError := math.Sqrt(1.0/nulls + 1.0/theirs) // of the mean, in sd; that of the sd is less
		if max(math.Abs(mean-wantMean), math.Abs(sd-wantSD)) > 3.5*standardError*wantSD {
			t.Errorf("%s: mean %g and sd %g, want %g and %g", web.Name, mean, sd, wantMean, wantSD)
		}
	}
}
