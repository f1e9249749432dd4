package query

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// The functions here answer with the columns of a result's summary.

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
		if t.Spend(100); math.IsNaN(value) {
			continue
		}
		if known = work.Append(t, known, value); weights != nil {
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

// summarizeNulls gives the median and the central 95% of each statistic's "n" values in "simulated".
func summarizeNulls(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "n", "simulated", "weights")
	n, simulated, weights := max(given.Whole(t, "n", 1), 1), given.Numbers(t, "simulated"), given.Numbers(t, "weights")
	requireLength(t, len(simulated)/n*n, simulated) // a multiple of n
	if weights != nil {
		requireLength(t, n, weights)
	}
	if slices.ContainsFunc(weights, func(weight float64) bool { return !(weight >= 0) || math.IsInf(weight, 0) }) {
		t.Fail(fault.Argument, "`weights` must be finite, and not negative")
	}
	result := newTable("null_low", "null_median", "null_high", "nulls")
	for values := range slices.Chunk(simulated, n) {
		row, count := quantiles(t, values, weights, summary.Level/2, 0.5, 1-summary.Level/2)
		result.add(t, append(row, float64(count))...)
	}
	return result.record("nulls")
}

// summarizeTails counts the sites or pairs of one statistic that are significant in each tail.
func summarizeTails(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "ses", "p_less_adjusted", "p_greater_adjusted")
	ses, less, greater := given.Numbers(t, "ses"), given.Numbers(t, "p_less_adjusted"), given.Numbers(t, "p_greater_adjusted")
	requireLength(t, len(ses), less, greater)
	undefined := 0
	for _, p := range less {
		if math.IsNaN(p) {
			undefined++
		}
	}
	spread, _ := quantiles(t, ses, nil, 0, 0.5, 1)
	result := newTable("tested", "undefined", "lower", "higher", "ses_min", "ses_median", "ses_max")
	result.add(t, append([]float64{float64(len(ses) - undefined), float64(undefined), float64(passing(less)), float64(passing(greater))}, spread...)...)
	return result.record("tested", "undefined", "lower", "higher")
}

// summarizeEndemism counts the sites of each of CANAPE's classes, and gives their median values.
func summarizeEndemism(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "endemism", "pe", "rpe")
	classes, pe, rpe := given.Texts(t, "endemism"), given.Numbers(t, "pe"), given.Numbers(t, "rpe")
	requireLength(t, len(classes), pe, rpe)
	result := newTable("sites", "share", "pe_median", "rpe_median")
	for _, class := range summary.EndemismClasses {
		var sites []uint32
		for site, own := range classes {
			if own == class {
				sites = work.Append(t, sites, uint32(site))
			}
		}
		ofPE, _ := quantiles(t, work.Pick(t, pe, sites), nil, 0.5)
		ofRPE, _ := quantiles(t, work.Pick(t, rpe, sites), nil, 0.5)
		result.add(t, float64(len(sites)), float64(len(sites))/float64(len(classes)), ofPE[0], ofRPE[0])
	}
	return append(record.Record{record.Of("endemism", summary.EndemismClasses...)}, result.record("sites")...)
}

// summarizeTrace sets the chains' mean at the chosen number of "steps" against their later values.
// If the length is enough, the two differ by no more than the spread of the later ones.
func summarizeTrace(t *work.Task, given record.Record) record.Record {
	measures := []string{"perturbation", "checkerboards"}
	given.Allow(t, append(measures, "steps", "step")...)
	chosen, steps := given.Number(t, "steps", 0), given.Numbers(t, "step")
	reached := math.Inf(1) // the first recorded step that is not before the chosen one
	for _, step := range steps {
		if step >= chosen {
			reached = min(reached, step)
		}
	}
	result := newTable("observed", "at_chosen", "later_mean", "later_sd")
	for _, measure := range measures {
		values := given.Numbers(t, measure)
		requireLength(t, len(steps), values)
		var atStart, atChosen, later []float64
		for i, step := range steps {
			switch t.Spend(10); {
			case step == 0:
				atStart = work.Append(t, atStart, values[i])
			case step == reached:
				atChosen = work.Append(t, atChosen, values[i])
			case step > reached:
				later = work.Append(t, later, values[i])
			}
		}
		mean, sd := stat.MeanStdDev(later, nil)
		result.add(t, stat.Mean(atStart, nil), stat.Mean(atChosen, nil), mean, sd)
	}
	return append(record.Record{record.Of("measure", measures...)}, result.record()...)
}
