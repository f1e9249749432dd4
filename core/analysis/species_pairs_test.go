package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

var westfallYoung = record.Record{record.Of("test", "pair_test"), record.Of("adjust", "westfall_young")}

// community draws a matrix in which the odds of a presence are the product of a factor for its row and
// one for its column. Given the margins that result, every matrix is then equally likely. Most species
// are rare.
func community(r *rand.Rand, sites, species int) fixture.Cells {
	cells, commonness := make(fixture.Cells, sites), make([]float64, species)
	for j := range commonness {
		commonness[j] = math.Exp(1.5*r.NormFloat64() - 2.5)
	}
	for i := range cells {
		richness := math.Exp(0.5 * r.NormFloat64())
		for _, own := range commonness {
			cells[i] = append(cells[i], math.Floor(r.Float64()+richness*own/(1+richness*own)))
		}
	}
	return cells
}

// familyWiseErrors returns the share of communities with no structure in which any pair passes, for each tail.
func familyWiseErrors(t *testing.T, communities int, options sampler.Options) (less, greater float64) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for options.Seed = range uint64(communities) {
		got := runInParts(task, newSampler(t, community(r, 40, 30).Load(t), options), westfallYoung, summary.Range{Count: 99})
		if slices.Min(got["p_less_adjusted"]) <= summary.Level {
			less++
		}
		if slices.Min(got["p_greater_adjusted"]) <= summary.Level {
			greater++
		}
	}
	return less / float64(communities), greater / float64(communities)
}

func TestWestfallYoungHoldsTheFamilyWiseError(t *testing.T) {
	const communities = 4000
	tooHigh := func(share float64, of float64) bool {
		return (distuv.Binomial{N: of, P: summary.Level}).Survival(share*of-1) < 0.001
	}
	less, greater := familyWiseErrors(t, communities, sampler.Options{Steps: 16})
	t.Logf("errors: %g in the lower tail, %g in the upper", less, greater)
	if tooHigh(less, communities) || tooHigh(greater, communities) || min(less, greater) < summary.Level/2 {
		t.Error("want just under 5%")
	}
	// This model ignores that some species are commoner than others, so in its nulls the common ones
	// share too few sites.
	if _, greater := familyWiseErrors(t, 500, sampler.Options{Model: "rows"}); !tooHigh(greater, 500) {
		t.Errorf("the wrong nulls pass, with %g", greater)
	}
}

func TestWestfallYoungFindsAPlantedPairAmongAThousandSpecies(t *testing.T) {
	const sites, species = 120, 1000
	cells := community(rand.New(rand.NewPCG(2, 2)), sites, species)
	for i, row := range cells {
		clear(row[:4])
		if i < 14 {
			row[0] = 1
		}
		if i >= 2 && i < 16 { // so 12 of their 14 sites are shared
			row[1] = 1
		}
		row[2+i%2] = 1 // these two share no site
	}
	got := fixture.Compute(t, 2, func(task *work.Task) map[string][]float64 {
		return runInParts(task, newSampler(t, cells.Load(t), sampler.Options{}), westfallYoung, summary.Range{Count: 999})
	})
	for name, planted := range map[string]int{"p_greater": 0, "p_less": 2*species - 3} {
		for pair, p := range got[name+"_adjusted"] {
			if (p <= summary.Level) != (pair == planted) || p < got[name][pair] {
				t.Errorf("pair %d has %s %g, and %g adjusted", pair, name, got[name][pair], p)
			}
		}
	}
}

// The data must be scored exactly as a null is. Exchanging it with a null then changes no matrix's
// highest score, so the smallest adjusted p-value of each of the n + 1 matrices is its rank divided by
// n + 1.
func TestWestfallYoungTreatsTheDataAsOneMoreNull(t *testing.T) {
	const nulls = 39
	task, data := fixture.Task(t, 1), community(rand.New(rand.NewPCG(3, 3)), 60, 40).Load(t)
	observed, simulated := everyValue(task, newSampler(t, data, sampler.Options{}), nulls, statistics.PerSpeciesPair,
		cooccurrence.SharedSites)
	all, smallest := append(simulated, observed), map[string][]float64{}
	for own := range all {
		tallies := &summary.Tallies{
			Observed: all[own], Sums: make([]float64, summary.TallyFields*len(observed)), Adjust: summary.WestfallYoung,
		}
		others := slices.Delete(slices.Clone(all), own, own+1)
		feed(task, tallies.Expect(task, 0, nulls)(), others)
		tallies.Extremes = summary.NewExtremes(task, tallies, nulls)
		feed(task, tallies.Extremes.Expect(task, 0)(), others)
		table, column := tallies.Tabulate(task, nulls), make([]float64, len(observed))
		for _, name := range []string{"p_less_adjusted", "p_greater_adjusted"} {
			table.Column(task, name).Write(task, column)
			smallest[name] = append(smallest[name], math.Round(slices.Min(column)*(nulls+1)))
		}
	}
	for name, ranks := range smallest {
		for _, rank := range ranks { // tied matrices share the highest of their ranks
			asLow := len(slices.DeleteFunc(slices.Clone(ranks), func(other float64) bool { return other > rank }))
			if float64(asLow) != rank {
				t.Fatalf("%s: the ranks are %v", name, ranks)
			}
		}
	}
}

// feed gives a receiver the values of each null that are above 0.
func feed(task *work.Task, to summary.Receiver, nulls [][]float64) {
	for position, values := range nulls {
		to.Select(position, 0)
		for pair, value := range values {
			if value > 0 {
				to.Put(pair, []uint32{0}, []float64{value})
			}
		}
		if finisher, finishes := to.(summary.Finisher); finishes {
			finisher.Finish(task)
		}
	}
}
