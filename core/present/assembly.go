package present

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// pairFields number the two sites of each row, in the order of the data. Only the intervals need them.
var pairFields = []string{"first", "second"}

// processShares returns the column of each process.
func (r result) processShares(t *work.Task) (shares [][]float64) {
	for _, name := range summary.Processes {
		shares = append(shares, r.Numbers(t, name))
	}
	requireLength(t, len(shares[0]), shares...)
	return shares
}

func meanOf(t *work.Task, values []float64, rows []uint32) float64 {
	return numeric.Sum(work.Pick(t, values, rows)) / float64(len(rows))
}

// processesDigest has a row for each process in each group. The "group" is given by its code.
func (r result) processesDigest(t *work.Task) record.Record {
	shares := r.processShares(t)
	sections := r.sections(t, len(shares[0]))
	if r.Has("groups") {
		sections = r.byGroup(t, sections, len(shares[0]))
	}
	var processes []string
	var groups []int32
	digest := newTable("pairs", "share", "share_low", "share_high")
	for _, s := range sections {
		resampled := r.resampledShares(t, shares, s.rows)
		for n, name := range summary.Processes {
			low, high := summary.Interval(resampled[n])
			digest.add(t, float64(len(s.rows)), meanOf(t, shares[n], s.rows), low, high)
			processes, groups = work.Append(t, processes, name), work.Append(t, groups, s.group)
		}
	}
	columns := append(record.Record{record.Of("process", processes...)}, digest.record("pairs")...)
	if r.Has("groups") {
		columns = append(columns, record.Of("group", groups...))
	}
	return columns
}

// resampledShares returns the mean of each process over those rows, on each resample of their sites.
func (r result) resampledShares(t *work.Task, shares [][]float64, rows []uint32) [][]float64 {
	means := make([][]float64, len(shares))
	if !r.Has("first") {
		return means
	}
	first, second := r.Words(t, "first"), r.Words(t, "second")
	if len(first) != len(shares[0]) || len(second) != len(first) {
		t.Fail(fault.Argument, "every row of the result must have its two sites")
	}
	sites := slices.Concat(work.Pick(t, first, rows), work.Pick(t, second, rows))
	slices.Sort(sites)
	sites = slices.Compact(sites)
	// A lane for each process, and then one that counts the pairs, since the user may have dropped some.
	pairs, count := work.Make[kernel.Lanes](t, statistics.Pairs(len(sites))), len(shares)
	for _, row := range rows {
		i, _ := slices.BinarySearch(sites, min(first[row], second[row]))
		j, _ := slices.BinarySearch(sites, max(first[row], second[row]))
		if i == j {
			t.Fail(fault.Argument, "a row of the result pairs a site with itself")
		}
		own := &pairs[statistics.PairOffset(len(sites), i)+j]
		for n := range shares {
			own[n] += shares[n][row]
		}
		own[count]++
		t.Spend(100)
	}
	summary.NewResamples(t, uint64(r.Whole(t, "seed", 0)), len(sites)).Sum(t, pairs, func(_ int, sums *kernel.Lanes) {
		for n := range means {
			means[n] = append(means[n], sums[n]/sums[count])
		}
	})
	return means
}

const conventionsNote = "Note: the taxonomic null takes its weights from the data, so these classes are conventions, " +
	"not tests"

func (r result) processFindings(t *work.Task) (lines []string) {
	shares := r.processShares(t)
	rows, percents := work.UpTo[uint32](t, len(shares[0])), []any{}
	for _, column := range shares {
		percents = append(percents, 100*meanOf(t, column, rows))
	}
	if len(rows) > 0 {
		lines = append(lines, "Over "+fault.Count(len(rows), "pair")+fmt.Sprintf(": selection %.0f%% heterogeneous and "+
			"%.0f%% homogeneous, dispersal %.0f%% limited and %.0f%% homogenizing, drift %.0f%%", percents...))
	}
	lines = append(append(lines, conventionsNote), r.fewNullsNote(t)...)
	if r.Has("groups") {
		var pairs []float64
		for _, own := range names.RowsByCode(t, r.Words(t, "group_codes"), len(r.Texts(t, "groups")), len(rows)) {
			pairs = work.Append(t, pairs, float64(len(own)))
		}
		return append(lines, smallGroupsNote(pairs)...)
	}
	return append(lines, smallGroupsNote([]float64{float64(len(rows))})...)
}

func (r result) fewNullsNote(t *work.Task) []string {
	if nulls := r.Whole(t, "n", 0); nulls < summary.FewestAssemblyNulls {
		return []string{fmt.Sprintf("Note: n = %d is too few, so the result is largely chance; use n = 999", nulls)}
	}
	return nil
}

// smallGroupsNote returns any note on small groups, given the number of pairs in each.
func smallGroupsNote(pairs []float64) []string {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(count float64) bool { return count == 0 })
	small := 0
	for _, count := range pairs {
		if count < float64(statistics.Pairs(summary.FewestSitesForInterval)) {
			small++
		}
	}
	if small == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Note: under %d sites give a rough interval, and two give none; that concerns %d of %s",
		summary.FewestSitesForInterval, small, fault.Count(len(pairs), "group"))}
}

// ratiosDigest is the table of stochasticity itself, which is already short.
func (r result) ratiosDigest(t *work.Task) record.Record {
	codes, digest := r.Words(t, "group_codes"), newTable(reads[r.kind.Digest]...)
	for n, name := range digest.names {
		digest.columns[n] = slices.Clone(r.Numbers(t, name))
	}
	requireLength(t, len(codes), digest.columns...)
	return append(record.Record{record.Of("group", slices.Clone(codes)...)}, digest.record("pairs")...)
}

func (r result) ratioFindings(t *work.Task) []string {
	low, high := r.Numbers(t, "nst_low"), r.Numbers(t, "nst_high")
	requireLength(t, len(low), high)
	above, below := 0, 0
	for n := range low {
		if low[n] > summary.EvenStochasticity {
			above++
		} else if high[n] < summary.EvenStochasticity {
			below++
		}
	}
	limit := "each group's largest"
	if r.Has("limit") {
		limit = fmt.Sprintf("%.3g", r.Number(t, "limit", 0))
	}
	return slices.Concat([]string{
		fmt.Sprintf("%s, up to %s: the 95%% interval of NST is above %g (more stochastic) in %s, and below in %d",
			r.Text(t, "statistic", ""), limit, summary.EvenStochasticity, fault.Count(above, "group"), below),
		"Note: NST depends on the model and the statistic, so its boundary is a convention, not a test",
	}, r.fewNullsNote(t), smallGroupsNote(r.Numbers(t, "pairs")))
}
