package present

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// Digest returns the columns of the short table that sums up a result, which users know as its summary.
func Digest(t *work.Task, given record.Record) record.Record {
	r := readResult(t, given)
	switch r.kind.Digest {
	case analysis.SpreadOfNulls:
		return append(SpreadOfNulls(t, r.Only("n", "simulated", "weights")), record.Of("note", r.Texts(t, "note")...))
	case analysis.CountsOfTails:
		return r.tailsDigest(t)
	case analysis.CountsOfClasses:
		return CountsOfClasses(t, r.Only(reads[r.kind.Digest]...))
	case analysis.MembersOfModules:
		return r.modulesDigest(t)
	case analysis.SharesOfProcesses:
		return r.processesDigest(t)
	case analysis.RatiosOfGroups:
		return r.ratiosDigest(t)
	default:
		return ProgressOfChains(t, r.Only(append([]string{"steps"}, reads[r.kind.Digest]...)...))
	}
}

// tailsDigest has a row for each statistic, or for each statistic and group. The "group" is given by its code.
func (r result) tailsDigest(t *work.Task) record.Record {
	rows := len(r.Numbers(t, "ses"))
	sections := r.sections(t, rows)
	if r.Has("groups") {
		sections = r.byGroup(t, sections, rows)
	}
	labels, groups := make([]string, len(sections)), make([]int32, len(sections))
	for n, s := range sections {
		labels[n], groups[n] = s.statistic, s.group
	}
	digest := append(record.Record{record.Of("statistic", labels...)}, countTails(t, r.Record, sections)...)
	if r.Has("groups") {
		digest = append(digest, record.Of("group", groups...))
	}
	return digest
}

// table collects columns of numbers, a row at a time.
type table struct {
	names   []string
	columns [][]float64
}

func newTable(names ...string) *table { return &table{names, make([][]float64, len(names))} }

func (tb *table) add(t *work.Task, row ...float64) {
	for n, value := range row {
		tb.columns[n] = work.Append(t, tb.columns[n], value)
	}
}

// record returns the columns. Those that are named as counts become integers.
func (tb *table) record(counts ...string) (fields record.Record) {
	for n, name := range tb.names {
		field := record.Of(name, tb.columns[n]...)
		if slices.Contains(counts, name) {
			wholes := make([]int32, len(tb.columns[n]))
			for row, value := range tb.columns[n] {
				wholes[row] = int32(value)
			}
			field.Value = wholes
		}
		fields = append(fields, field)
	}
	return fields
}

func requireLength(t *work.Task, length int, columns ...[]float64) {
	if slices.ContainsFunc(columns, func(column []float64) bool { return len(column) != length }) {
		t.Fail(fault.Argument, "the columns of the result do not have the lengths that its summary needs")
	}
}

// quantiles returns the lowest values that reach those shares of the total weight. It leaves out
// missing values, and counts the others. With nil for the weights, they are equal.
func quantiles(t *work.Task, values, weights []float64, shares ...float64) (found []float64, count int) {
	var known, knownWeights []float64
	for i, value := range values {
		t.Spend(100)
		if math.IsNaN(value) {
			continue
		}
		known = work.Append(t, known, value)
		if weights != nil {
			knownWeights = work.Append(t, knownWeights, weights[i])
		}
	}
	stat.SortWeighted(known, knownWeights)
	for _, share := range shares {
		quantile := math.NaN()
		if len(known) > 0 {
			quantile = stat.Quantile(share, stat.Empirical, known, knownWeights)
		}
		found = append(found, quantile)
	}
	return found, len(known)
}

// SpreadOfNulls gives the median and the central 95% of each statistic's "n" values in "simulated".
func SpreadOfNulls(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "n", "simulated", "weights")
	n, simulated, weights := max(given.Whole(t, "n", 1), 1), given.Numbers(t, "simulated"), given.Numbers(t, "weights")
	requireLength(t, len(simulated)/n*n, simulated) // a multiple of n
	if weights != nil {
		requireLength(t, n, weights)
	}
	if slices.ContainsFunc(weights, func(weight float64) bool { return !(weight >= 0) || math.IsInf(weight, 0) }) {
		t.Fail(fault.Argument, "`weights` must be finite, and not negative")
	}
	digest := newTable("null_low", "null_median", "null_high", "nulls")
	for values := range slices.Chunk(simulated, n) {
		row, count := quantiles(t, values, weights, summary.Level/2, 0.5, 1-summary.Level/2)
		digest.add(t, append(row, float64(count))...)
	}
	return digest.record("nulls")
}

// CountsOfTails counts the sites or pairs of one statistic that are significant in each tail.
func CountsOfTails(t *work.Task, given record.Record) record.Record {
	given.Allow(t, reads[analysis.CountsOfTails]...)
	return countTails(t, given, []section{{rows: work.UpTo[uint32](t, len(given.Numbers(t, "ses")))}})
}

func countTails(t *work.Task, given record.Record, sections []section) record.Record {
	ses, less := given.Numbers(t, "ses"), given.Numbers(t, "p_less_adjusted")
	greater := given.Numbers(t, "p_greater_adjusted")
	requireLength(t, len(ses), less, greater)
	counts := newTable("tested", "undefined", "lower", "higher", "ses_min", "ses_median", "ses_max")
	for _, s := range sections {
		undefined := 0
		for _, row := range s.rows {
			if math.IsNaN(less[row]) {
				undefined++
			}
		}
		spread, _ := quantiles(t, work.Pick(t, ses, s.rows), nil, 0, 0.5, 1)
		counts.add(t, float64(len(s.rows)-undefined), float64(undefined), float64(passing(less, s.rows)),
			float64(passing(greater, s.rows)), spread[0], spread[1], spread[2])
	}
	return counts.record("tested", "undefined", "lower", "higher")
}

// CountsOfClasses counts the sites of each of CANAPE's classes, and gives their median values.
func CountsOfClasses(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "endemism", "pe", "rpe")
	classes, pe, rpe := given.Texts(t, "endemism"), given.Numbers(t, "pe"), given.Numbers(t, "rpe")
	requireLength(t, len(classes), pe, rpe)
	digest := newTable("sites", "share", "pe_median", "rpe_median")
	for _, class := range summary.EndemismClasses {
		var sites []uint32
		for site, own := range classes {
			if own == class {
				sites = work.Append(t, sites, uint32(site))
			}
		}
		ofPE, _ := quantiles(t, work.Pick(t, pe, sites), nil, 0.5)
		ofRPE, _ := quantiles(t, work.Pick(t, rpe, sites), nil, 0.5)
		digest.add(t, float64(len(sites)), float64(len(sites))/float64(len(classes)), ofPE[0], ofRPE[0])
	}
	return append(record.Record{record.Of("endemism", summary.EndemismClasses...)}, digest.record("sites")...)
}

// ProgressOfChains sets the chains' mean at the chosen number of "steps" against their later values.
// If the length is enough, the two differ by no more than the spread of the later ones.
func ProgressOfChains(t *work.Task, given record.Record) record.Record {
	measures := analysis.TraceStatistics
	given.Allow(t, append([]string{"steps", "step"}, measures...)...)
	chosen, steps := given.Number(t, "steps", 0), given.Numbers(t, "step")
	reached := math.Inf(1) // the first recorded step that is not before the chosen one
	for _, step := range steps {
		if step >= chosen {
			reached = min(reached, step)
		}
	}
	digest := newTable("observed", "at_chosen", "later_mean", "later_sd")
	for _, measure := range measures {
		values := given.Numbers(t, measure)
		requireLength(t, len(steps), values)
		var atStart, atChosen, later []float64
		for i, step := range steps {
			t.Spend(10)
			switch {
			case step == 0:
				atStart = work.Append(t, atStart, values[i])
			case step == reached:
				atChosen = work.Append(t, atChosen, values[i])
			case step > reached:
				later = work.Append(t, later, values[i])
			}
		}
		mean, sd := stat.MeanStdDev(later, nil)
		digest.add(t, stat.Mean(atStart, nil), stat.Mean(atChosen, nil), mean, sd)
	}
	return append(record.Record{record.Of("measure", measures...)}, digest.record()...)
}
