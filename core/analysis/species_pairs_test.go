package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/cooccurrence"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

var (
	westfallYoung = record.Record{record.Of("test", "pair_test"), record.Of("adjust", "westfall_young")}
	empiricalFDR  = record.Record{record.Of("test", "pair_test"), record.Of("adjust", "empirical_fdr")}
)

// community draws a matrix in which the odds of a presence are the product of a factor for its row and
// one for its column. Given the margins that result, every matrix is then equally likely. Most species
// are rare.
func community(r *rand.Rand, sites, species int) fixture.Cells {
	return withPlantedPairs(r, sites, species, 0)
}

// withPlantedPairs is community, but species 0 and 1, 2 and 3 and so on are common, and the odds that both are present
// are 20 times as high, or as low, by turns. Like all others, they are likelier in richer sites.
func withPlantedPairs(r *rand.Rand, sites, species, pairs int) fixture.Cells {
	cells, commonness := make(fixture.Cells, sites), make([]float64, species)
	for j := range commonness {
		commonness[j] = math.Exp(1.5*r.NormFloat64() - 2.5)
	}
	for i := range cells {
		richness := math.Exp(0.5 * r.NormFloat64())
		for pair := range pairs {
			odds, together := richness*[]float64{0.18, 1}[pair%2], []float64{20, 0.05}[pair%2]
			luck := r.Float64() * (1 + 2*odds + together*odds*odds)
			outcome, _ := slices.BinarySearch([]float64{1, 1 + odds, 1 + 2*odds}, luck)
			cells[i] = append(cells[i], float64(outcome%2), float64(outcome/2))
		}
		for _, own := range commonness[2*pairs:] {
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
		tallies.Second = summary.NewSecondPass(task, tallies, nulls)
		feed(task, tallies.Second.Expect(task, 0, nulls)(), others)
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

// The reference follows the definition: Bennett's bound for each count, and a count of all those that reach each score.
func TestEmpiricalFDRFollowsItsDefinition(t *testing.T) {
	task, r := fixture.Task(t, 2), rand.New(rand.NewPCG(4, 4))
	wide := fixture.Random(t, 5000, 6, 0.5, 1) // its counts are too large for a packed tally
	sparse := fixture.Random(t, 300, 40, 0.006, 1)
	for nulls, data := range map[int]*matrix.Data{49: withPlantedPairs(r, 60, 25, 3).Load(t), 30: wide, 59: sparse,
		1499: withPlantedPairs(r, 90, 8, 2).Load(t), // so many nulls fill the packed counts
	} {
		s := newSampler(t, data, sampler.Options{})
		observed, all := everyValue(task, s, nulls, statistics.PerSpeciesPair, cooccurrence.SharedSites)
		all = append(all, observed)
		means, variances := make([]float64, len(observed)), make([]float64, len(observed))
		for pair, counts := range fixture.Cells(all).Transposed() {
			means[pair], variances[pair] = stat.PopMeanVariance(counts, nil)
		}
		got := runInParts(task, s, empiricalFDR, summary.Range{First: 9, Count: nulls - 9}, summary.Range{Count: 9})
		for name, sign := range map[string]float64{"p_less_adjusted": -1, "p_greater_adjusted": 1} {
			var scores []float64 // matrix after matrix
			for _, counts := range all {
				for pair, count := range counts {
					scores = append(scores, bennettScore(count, means[pair], variances[pair], sign))
				}
			}
			own := scores[nulls*len(observed):]
			reaching := func(scores []float64, level float64) float64 {
				return float64(floats.Count(func(score float64) bool { return score >= level*(1-1e-9) }, scores))
			}
			var rates []float64
			for _, level := range own {
				rates = append(rates, reaching(scores, level)/float64(nulls+1)/reaching(own, level))
			}
			for pair, score := range own {
				want := 1.0
				for other, level := range own {
					if level <= score*(1+1e-9) {
						want = min(want, rates[other])
					}
				}
				if math.Abs(got[name][pair]-want) > 1e-12 {
					t.Fatalf("pair %d has the %s %g, want %g", pair, name, got[name][pair], want)
				}
			}
		}
	}
}

func TestTalliesMatchTheValuesThemselves(t *testing.T) {
	const nulls = 700
	task := fixture.Task(t, 2)
	for _, data := range []*matrix.Data{
		fixture.Random(t, 4080, 5, 0.5, 1), fixture.Random(t, 130, 9, 0.5, 1), fixture.Random(t, 90, 60, 0.02, 1),
	} {
		s := newSampler(t, data, sampler.Options{})
		observed, all := everyValue(task, s, nulls, statistics.PerSpeciesPair, cooccurrence.SharedSites)
		got := runInParts(task, s, record.Record{record.Of("test", "pair_test")}, summary.Range{Count: nulls})
		for pair, counts := range fixture.Cells(all).Transposed() {
			mean, sd := stat.MeanStdDev(counts, nil)
			p := func(sign float64) float64 {
				return float64(1+floats.Count(func(count float64) bool { return sign*count >= sign*observed[pair] }, counts)) /
					(nulls + 1)
			}
			own := []float64{got["mean"][pair], got["sd"][pair], got["p_less"][pair], got["p_greater"][pair]}
			if want := []float64{mean, sd, p(-1), p(1)}; !floats.EqualApprox(own, want, 1e-10) {
				t.Fatalf("pair %d of %v has %v, want %v", pair, data.Shape(), own, want)
			}
		}
	}
}

func bennettScore(count, mean, variance, sign float64) float64 {
	distance, jump := sign*(count-mean), 1.0
	if distance <= 1e-12 {
		return 0
	} else if sign < 0 {
		jump = max(-1, 1-2*variance/mean)
	}
	switch u := jump * distance / variance; {
	case u <= -1:
		return distance * distance / variance
	case math.Abs(u) <= 1e-4:
		return distance * distance / variance / 2
	default:
		return distance * distance / variance * min(1, ((1+u)*math.Log1p(u)-u)/(u*u))
	}
}

// falseDiscoveries returns, for each tail, the share of false findings in each community, and the share of the planted
// pairs that were found.
func falseDiscoveries(
	t *testing.T, communities, planted int, options sampler.Options,
) (shares [2][]float64, power float64) {
	const sites, species = 100, 40
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(6, 6))
	for options.Seed = range uint64(communities) {
		data := withPlantedPairs(r, sites, species, planted).Load(t)
		got := runInParts(task, newSampler(t, data, options), empiricalFDR, summary.Range{Count: 199})
		for tail, name := range []string{"p_greater_adjusted", "p_less_adjusted"} {
			found := floats.Count(func(p float64) bool { return p <= summary.Level }, got[name])
			wrong := found
			for pair := tail; pair < planted; pair += 2 {
				if got[name][statistics.PairOffset(species, 2*pair)+2*pair+1] <= summary.Level {
					wrong, power = wrong-1, power+1/float64(communities*planted)
				}
			}
			shares[tail] = append(shares[tail], float64(wrong)/float64(max(found, 1)))
		}
	}
	return shares, power
}

func TestEmpiricalFDRHoldsItsRate(t *testing.T) {
	communities := 200
	if *isLong {
		communities = 4000
	}
	exceeds := func(shares []float64, rate float64) bool {
		mean, sd := stat.MeanStdDev(shares, nil)
		t.Logf("a rate of %.4f, with a standard error of %.4f", mean, stat.StdErr(sd, float64(len(shares))))
		return mean > rate+3*stat.StdErr(sd, float64(len(shares)))
	}
	// Six pairs hold so many of the presences that the totals pass their pattern on, as the manual warns.
	for planted, rate := range map[int]float64{0: summary.Level, 2: summary.Level, 6: 0.065} {
		shares, power := falseDiscoveries(t, communities, planted, sampler.Options{Steps: 16})
		if t.Logf("%d planted pairs, %.3f of them found", planted, power); planted > 0 && power < 0.8 {
			t.Error("too few were found")
		}
		if above, below := exceeds(shares[0], rate), exceeds(shares[1], rate); above || below {
			t.Errorf("want at most %g", rate)
		}
	}
	if shares, _ := falseDiscoveries(t, 100, 0, sampler.Options{Model: "rows"}); !exceeds(shares[0], summary.Level) {
		t.Error("the wrong nulls pass")
	}
}

// The sampler that the table is given has another seed, so the table is right only if the parts made the second pass.
func TestPartsCanMakeTheSecondPass(t *testing.T) {
	task, r := fixture.Task(t, 2), rand.New(rand.NewPCG(5, 5))
	data := withPlantedPairs(r, 60, 25, 3).Load(t)
	s, other := newSampler(t, data, sampler.Options{}), newSampler(t, data, sampler.Options{Seed: 1})
	for _, options := range []record.Record{westfallYoung, empiricalFDR} {
		want := runInParts(task, s, options, summary.Range{Count: 99})["p_less_adjusted"]
		for _, isWhole := range []bool{true, false} {
			test, _ := analysis.NewTest(task, data, options)
			test.Run(task, s, summary.Range{Count: 99})
			var second record.Record
			test.Part(task, func(part record.Record) {
				second = append(slices.Clone(options), record.Of("first_pass", slices.Clone(part.Numbers(task, "values"))...),
					record.Of("first_pass_nulls", int64(99)))
			})
			ranges, drawnBy := []summary.Range{{First: 30, Count: 69}, {Count: 30}}, other
			if !isWhole { // the table must then draw them all again
				ranges, drawnBy = ranges[:1], s
			}
			for _, nulls := range ranges {
				worker, _ := analysis.NewTest(task, data, second)
				worker.Run(task, s, nulls)
				worker.Part(task, func(part record.Record) { test.Merge(task, part) })
			}
			got := make([]float64, len(want))
			test.Tabulate(task, drawnBy, func(table record.Record) { table.Column(task, "p_less_adjusted").Write(task, got) })
			if !slices.Equal(got, want) {
				t.Errorf("%v differs with the parts %v", options, ranges)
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
