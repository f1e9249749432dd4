package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"baberuth/core/analysis"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

// microbes is a table of counts with unequal depths, a tree and groups, with the species on either side.
type microbes struct {
	sites     fixture.Cells
	distances fixture.Cells
	groups    []int32
	species   matrix.Side
	data      *matrix.Data
	options   record.Record
}

func anyMicrobes(t *rapid.T) microbes {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	names := fixture.Names(rapid.IntRange(2, 30).Draw(t, "species"))
	tree := fixture.RandomClade(r, slices.Clone(names))
	m := microbes{
		distances: fixture.PathLengths(tree.Branches(names), len(names)), species: matrix.Side(r.IntN(2)),
		sites: make(fixture.Cells, rapid.IntRange(4, 19).Draw(t, "sites")),
	}
	groups := 1 + r.IntN(2)
	for site := range m.sites {
		largest := 1 + r.IntN(40)
		for range names {
			m.sites[site] = append(m.sites[site], float64(r.IntN(2)*r.IntN(largest+1)))
		}
		m.sites[site][r.IntN(len(names))] += 2
		m.groups = append(m.groups, int32(site%groups))
	}
	m.data = [2]fixture.Cells{matrix.Rows: m.sites.Transposed(), matrix.Cols: m.sites}[m.species].Load(t)
	m.options = record.Record{
		record.Of("species", m.species.Plural()), record.Of(m.species.String()+"_names", names...),
		record.Of("newick", tree.Newick()),
	}
	if groups > 1 {
		m.options = append(m.options, record.Of("groups", m.groups...), record.Of("groups_levels", "a", "b"))
	}
	return m
}

func (m microbes) with(test string, more ...record.Field) record.Record {
	return slices.Concat(m.options, more, record.Record{record.Of("test", test)})
}

func (m microbes) model(name string, abundances model.Abundances) sampler.Options {
	return sampler.Options{Model: name, Abundances: abundances, SpeciesInRows: m.species == matrix.Rows, Seed: 7}
}

func (m microbes) eachPair(visit func(u, v int)) {
	for u := range m.sites {
		for v := u + 1; v < len(m.sites); v++ {
			if m.groups[u] == m.groups[v] {
				visit(u, v)
			}
		}
	}
}

const assemblyNulls = 45 // over 40, so that one null on the wrong side does not yet decide

// nulls returns each as a table of sites.
func (m microbes) nulls(task *work.Task, o sampler.Options) []fixture.Cells {
	all := make([]fixture.Cells, assemblyNulls)
	sampler.New(task, m.data, o).Each(task, sampler.Selection{Count: len(all)}, func(*work.Task) sampler.Visitor {
		return func(t *work.Task, position int, null model.Null) {
			all[position] = fixture.CellsOf(t, null.View(t), m.species.Other())
		}
	})
	return all
}

// run takes the nulls in two parts, the later one first, as a cluster might.
func (m microbes) run(task *work.Task, o sampler.Options, options record.Record) map[string][]float64 {
	test, plan := analysis.NewTest(task, m.data, options)
	if plan.Has("pools") {
		o.Pools = model.Pools{Of: plan.Words(task, "pools"), Side: m.species.Other()}
	}
	s := sampler.Restore(task, sampler.New(task, m.data, o).Save(task))
	test.Run(task, s, summary.Range{First: 20, Count: assemblyNulls - 20})
	other, _ := analysis.NewTest(task, m.data, options)
	other.Run(task, s, summary.Range{Count: 20})
	other.Part(task, func(part record.Record) { test.Merge(task, part) })
	return numbersOf(task, test, s)
}

func TestAssemblyJoinsTwoBetaTests(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, m := fixture.Task(t, 1), anyMicrobes(t)
		if m.options.Has("groups") && rapid.Bool().Draw(t, "pools") {
			m.options = append(m.options, record.Of("pool", "group"))
		}
		regional := m.model("sites_weighted", model.RegionalShares)
		got := m.run(task, regional, m.with("assembly_test"))
		nti := m.run(task, m.model("species_labels", model.Natural),
			m.with("beta_test", record.Of("statistic", "beta_mntd")))["ses"]
		rc := m.run(task, regional, m.with("beta_test", record.Of("statistic", "relative_bray_curtis")))["raup_crick"]
		if !floats.Same(got["beta_nti"], nti) || !floats.Same(got["raup_crick"], rc) {
			t.Fatalf("got %v, want %v and %v", got, nti, rc)
		}
		for pair := range nti {
			want := slices.Index([]bool{nti[pair] > 2, nti[pair] < -2, rc[pair] > 0.95, rc[pair] < -0.95, true}, true)
			for n, name := range summary.Processes {
				if (got[name][pair] == 1) != (n == want) {
					t.Fatalf("pair %d has %g for %s, at %g and %g", pair, got[name][pair], name, nti[pair], rc[pair])
				}
			}
		}
	})
}

// inBin returns beta MPD, Bray-Curtis and the mean share of a bin, straight from their definitions.
func (m microbes) inBin(sites fixture.Cells, u, v int, bins []int32, bin int32) (values [3]float64) {
	sumU, sumV := floats.Sum(sites[u]), floats.Sum(sites[v])
	for _, i := range sitesWith(bins, bin) {
		for _, j := range sitesWith(bins, bin) {
			values[0] += sites[u][i] / sumU * sites[v][j] / sumV * m.distances[i][j]
		}
		values[1] += math.Abs(sites[u][i]/sumU-sites[v][i]/sumV) / 2
		values[2] += (sites[u][i]/sumU + sites[v][i]/sumV) / 2
	}
	return values
}

func (m microbes) naiveShares(task *work.Task, bins []int32) (shares [5][]float64) {
	within := m.model("species_labels", model.Natural)
	*[2]*[]int32{&within.Strata, &within.ColumnStrata}[m.species] = bins
	nulls := [2][]fixture.Cells{m.nulls(task, within), m.nulls(task, m.model("sites_weighted", model.RegionalShares))}
	m.eachPair(func(u, v int) {
		var ofPair [5]float64
		for bin := range slices.Max(bins) + 1 {
			observed, passes := m.inBin(m.sites, u, v, bins, bin), []bool{}
			for statistic := range nulls {
				var below, above float64
				for _, null := range nulls[statistic] {
					if difference := m.inBin(null, u, v, bins, bin)[statistic] - observed[statistic]; difference < -1e-12 {
						below++
					} else if difference > 1e-12 {
						above++
					}
				}
				passes = append(passes, below/assemblyNulls > 0.975, above/assemblyNulls > 0.975)
			}
			ofPair[slices.Index(append(passes, true), true)] += observed[2]
		}
		for n, share := range ofPair {
			shares[n] = append(shares[n], share)
		}
	})
	return shares
}

func TestAssemblyByBinMatchesItsDefinition(t *testing.T) {
	var seen [5]float64
	rapid.Check(t, func(t *rapid.T) {
		task, m := fixture.Task(t, 1), anyMicrobes(t)
		bins := rapid.SliceOfN(rapid.Int32Range(0, 2), len(m.distances), len(m.distances)).Draw(t, "bins")
		options := m.with("assembly_test", record.Of("bins", bins...), record.Of("bins_levels", "x", "y", "z"))
		regional := m.model("sites_weighted", model.RegionalShares)
		got := m.run(task, regional, options)
		for n, want := range m.naiveShares(task, bins) {
			seen[n] += floats.Sum(want)
			if name := summary.Processes[n]; !floats.EqualApprox(got[name], want, 1e-12) {
				t.Fatalf("%s: got %v, want %v", name, got[name], want)
			}
		}
		fixture.EachTier(t, func(tier kernel.Tier) {
			for name, column := range fixture.Compute(t, 3, func(task *work.Task) map[string][]float64 {
				return m.run(task, regional, options)
			}) {
				if !floats.Same(column, got[name]) {
					t.Fatalf("%s differs with three threads on tier %v", name, tier)
				}
			}
		})
	})
	if slices.Min(seen[:]) == 0 {
		t.Errorf("some process never came up: %v", seen)
	}
}

func naiveRuzicka(x, y []float64) float64 {
	var smaller, larger float64
	for k := range x {
		smaller, larger = smaller+min(x[k], y[k]), larger+max(x[k], y[k])
	}
	return 1 - smaller/larger
}

// naiveRatios returns ST, NST and MST. The values of each pair start with that on the data.
func naiveRatios(pairs [][]float64) []float64 {
	over := func(a, b float64) float64 {
		if math.Abs(a)+math.Abs(b) < 1e-12 {
			return 1
		}
		return a / b
	}
	means, least, mst := make([]float64, len(pairs[0])), 0.0, 0.0
	for _, values := range pairs {
		d, g := values[0], floats.Sum(values[1:])/float64(len(values)-1)
		for n, value := range values {
			means[n] += min(over(1-g, 1-value), over(g, value))
		}
		if d <= g {
			least += 1 - g
		} else {
			least += g
		}
		odds := over(d, g) * over(1-g, 1-d)
		mst += min(odds, 1/odds)
	}
	count := float64(len(pairs))
	return []float64{means[0] / count, max(0, means[0]-least) / (slices.Max(means) - least + 1e-300), mst / count}
}

func TestStochasticityMatchesItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, m := fixture.Task(t, 1), anyMicrobes(t)
		if len(m.distances) < 6 { // the nulls might all be alike
			t.Skip()
		}
		o := m.model("sites_weighted", model.Natural)
		options := m.with("stochasticity", record.Of("statistic", "ruzicka")).Without("newick")
		got, all := m.run(task, o, options), append([]fixture.Cells{m.sites}, m.nulls(task, o)...)
		byGroup := make([][][]float64, slices.Max(m.groups)+1)
		m.eachPair(func(u, v int) {
			var values []float64
			for _, sites := range all {
				values = append(values, naiveRuzicka(sites[u], sites[v]))
			}
			byGroup[m.groups[u]] = append(byGroup[m.groups[u]], values)
		})
		for group, pairs := range byGroup {
			own := []float64{got["st"][group], got["nst"][group], got["mst"][group]}
			if want := naiveRatios(pairs); !floats.EqualApprox(own, want, 1e-9) || int(got["pairs"][group]) != len(pairs) {
				t.Fatalf("group %d: got %v, want %v", group, own, want)
			}
		}
		for name, column := range fixture.Compute(t, 3, func(task *work.Task) map[string][]float64 {
			return m.run(task, o, options)
		}) {
			if !floats.Same(column, got[name]) {
				t.Fatalf("%s differs with three threads", name)
			}
		}
	})
}
