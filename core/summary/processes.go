package summary

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Processes names the processes that assemble communities (Stegen et al. 2013).
var Processes = []string{
	"heterogeneous_selection", "homogeneous_selection", "dispersal_limitation", "homogenizing_dispersal", "drift",
}

// The indices in Processes.
const (
	heterogeneousSelection = iota
	homogeneousSelection
	dispersalLimitation
	homogenizingDispersal
	drift
	processCount
)

// The thresholds beyond which a value is high or low.
const (
	decisiveBetaNTI   = 2
	decisiveRaupCrick = 0.95
	decisiveShare     = 0.975 // of the nulls, within a bin
)

// FewestAssemblyNulls is where the chance of passing a threshold comes near what that stands for.
const FewestAssemblyNulls = 99

// standing says how a dissimilarity compares with its nulls.
type standing struct{ high, low bool }

func beyond(value, threshold float64) standing {
	return standing{value > threshold, value < -threshold}
}

// process lets the tree decide first: selection keeps or parts relatives, and dispersal is blind to kinship.
func process(onTree, ofSpecies standing) int {
	switch {
	case onTree.high:
		return heterogeneousSelection
	case onTree.low:
		return homogeneousSelection
	case ofSpecies.high:
		return dispersalLimitation
	case ofSpecies.low:
		return homogenizingDispersal
	}
	return drift
}

// Assembly gives each pair of sites one process. Its Deviations must be those of Bray-Curtis and then of beta MNTD.
type Assembly struct{ *Deviations }

// Tabulate implements Summary.
func (a Assembly) Tabulate(t *work.Task, _ int) (table record.Record) {
	a.settle(t)
	pairs := a.perStatistic
	betaNTI, raupCrick := work.Make[float64](t, pairs), work.Make[float64](t, pairs)
	processes := work.Make[string](t, pairs)
	for pair := range pairs {
		onTree := pairs + pair
		betaNTI[pair], raupCrick[pair] = effectSize(a.observed[onTree], a.mean(onTree), a.sd(onTree)), a.RaupCrick(pair)
		processes[pair] = Processes[process(beyond(betaNTI[pair], decisiveBetaNTI),
			beyond(raupCrick[pair], decisiveRaupCrick))]
		t.Spend(100)
	}
	for _, name := range Processes {
		share := func(pair int) float64 { return float64(countIf(processes[pair] == name)) }
		table = append(table, record.Field{Name: name, Value: record.Column{Length: pairs, At: share}})
	}
	return append(table, record.Of("beta_nti", betaNTI...), record.Of("raup_crick", raupCrick...),
		record.Of("process", processes...))
}

// AssemblyByBin gives each pair of sites a process in each bin, and counts the bins by their shares of the two sites
// (Ning et al. 2020). Its Ranks must be those of Bray-Curtis in each bin, and then of beta MPD in each.
type AssemblyByBin struct {
	*Ranks
	Shares        [][]float64 // of each bin, in each site
	Sizes         []int32     // the species of each bin
	First, Second []int32     // the sites of each pair
	Groups        [][]uint32  // the pairs of each group
}

// ByBin starts the names of the fields that make up the table of each group's bins.
const ByBin = "by_bin_"

// Tabulate implements Summary. Beside the pairs' columns it gives the table of bins, which leaves out any group
// that has no pairs.
func (a AssemblyByBin) Tabulate(t *work.Task, nulls int) (table record.Record) {
	ofPairs, bins := work.Make[[processCount]float64](t, a.perStatistic), binTable{}
	judge := func(statistic int, pair uint32) standing {
		counts := a.counts[statistic*a.perStatistic+int(pair)]
		passes := func(count uint32) bool { return float64(count)/float64(nulls) > decisiveShare }
		return standing{high: passes(counts.below), low: passes(counts.above)}
	}
	for group, pairs := range a.Groups {
		for bin := 0; bin < len(a.Shares) && len(pairs) > 0; bin++ {
			var ofBin [processCount]float64
			for _, pair := range pairs {
				found := process(judge(len(a.Shares)+bin, pair), judge(bin, pair))
				share := float64((a.Shares[bin][a.First[pair]] + a.Shares[bin][a.Second[pair]]) / 2)
				ofPairs[pair][found] += share
				ofBin[found] += share
				t.Spend(20)
			}
			bins.add(t, group, bin, ofBin, len(pairs))
		}
	}
	for n, name := range Processes {
		// The shares add up to 1 but for rounding, which the division keeps from giving one above that.
		share := func(pair int) float64 { return ofPairs[pair][n] / total(ofPairs[pair]) }
		table = append(table, record.Field{Name: name, Value: record.Column{Length: len(ofPairs), At: share}})
	}
	return append(table, bins.record(t, a.Sizes)...)
}

func total(shares [processCount]float64) (sum float64) {
	for _, share := range shares {
		sum += share
	}
	return sum
}

// binTable has a row for each bin of each group in which it occurs.
type binTable struct {
	groups     []int32
	bins       []uint32
	abundances []float64
	shares     [processCount][]float64
	leading    []string
}

func (b *binTable) add(t *work.Task, group, bin int, sums [processCount]float64, pairs int) {
	all := total(sums)
	if all == 0 {
		return
	}
	b.groups, b.bins = work.Append(t, b.groups, int32(group)), work.Append(t, b.bins, uint32(bin))
	b.abundances = work.Append(t, b.abundances, all/float64(pairs))
	b.leading = work.Append(t, b.leading, Processes[slices.Index(sums[:], slices.Max(sums[:]))])
	for n, sum := range sums {
		b.shares[n] = work.Append(t, b.shares[n], sum/all)
	}
}

func (b *binTable) record(t *work.Task, sizes []int32) record.Record {
	table := record.Record{
		record.Positions(t, ByBin+"bin", b.bins), record.Of(ByBin+"species", work.Pick(t, sizes, b.bins)...),
		record.Of(ByBin+"abundance", b.abundances...),
	}
	for n, name := range Processes {
		table = append(table, record.Of(ByBin+name, b.shares[n]...))
	}
	return append(table, record.Of(ByBin+"process", b.leading...), record.Of(ByBin+"group", b.groups...))
}
