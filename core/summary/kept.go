package summary

import (
	"cmp"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/record"
	"baberuth/core/statistics"
	"baberuth/core/work"
)

// Kept is the summary that keeps every value, for statistics of one number each.
type Kept struct {
	Statistics  []statistics.Statistic // the user's own need only a name
	Observed    []float64
	Alternative Alternative
	runs        []run
	weights     []float64
}

// run holds the values of some consecutive nulls, null after null.
type run struct {
	first  int
	values []float64
}

// KeptBytes is about what one value takes on its way from a Kept to the user's result.
const KeptBytes = 40

// Expect implements Summary.
func (k *Kept) Expect(t *work.Task, first, count int) func() Receiver {
	t.Claim(float64(float64(count)*float64(8*len(k.Statistics))), "the statistics", "")
	values := work.Make[float64](t, count*len(k.Statistics))
	k.runs = append(k.runs, run{first, values})
	return func() Receiver { return &Grid{Values: values, Statistics: len(k.Statistics), Each: 1} }
}

// Part implements Summary.
func (k *Kept) Part(t *work.Task) record.Record {
	size := 0
	for _, r := range k.runs {
		size += len(r.values)
	}
	values := work.Make[float64](t, size)[:0]
	for _, r := range k.runs {
		values = append(values, r.values...)
	}
	return record.Record{record.Of("values", values...)}
}

// Merge implements Summary.
func (k *Kept) Merge(t *work.Task, ranges []Range, part record.Record) {
	values, wanted := part.Numbers(t, "values"), 0.0
	for _, r := range ranges {
		wanted += float64(float64(r.Count) * float64(len(k.Statistics)))
	}
	if float64(len(values)) != wanted {
		t.Fail(fault.New(fault.Argument, "the part has %d `values`, but its nulls need %.0f", len(values), wanted))
	}
	for _, r := range ranges {
		k.Expect(t, r.First, r.Count)
		values = values[copy(k.runs[len(k.runs)-1].values, values):]
	}
}

// Weigh implements Weighing.
func (k *Kept) Weigh(weights []float64) {
	scaleToMeanOfOne(weights)
	k.weights = weights
}

// Tabulate implements Summary. Its field "simulated" has the values of one statistic after another.
func (k *Kept) Tabulate(t *work.Task, nulls int) record.Record {
	count := len(k.Statistics)
	simulated := k.byStatistic(t, nulls)
	names, notes := make([]string, count), make([]string, count)
	var numbers [5][]float64
	var incomplete []string
	var missing []int
	for i, statistic := range k.Statistics {
		c := Compare(t, statistic, k.Observed[i], simulated[i*nulls:][:nulls], k.weights, k.Alternative)
		names[i], notes[i] = statistic.Name, c.Note
		if c.Missing > 0 {
			incomplete, missing = append(incomplete, statistic.Name), append(missing, c.Missing)
		}
		for column, number := range [5]float64{c.Mean, c.SD, c.SES, c.PValue, float64(c.Missing)} {
			numbers[column] = append(numbers[column], number)
		}
	}
	NotifyOfMissing(t, incomplete, missing, nulls)
	table := record.Record{
		record.Of("statistic", names...), record.Of("observed", k.Observed...),
		record.Of("mean", numbers[0]...), record.Of("sd", numbers[1]...), record.Of("ses", numbers[2]...),
		record.Of("p_value", numbers[3]...), record.Of("missing", numbers[4]...),
		record.Of("note", notes...), record.Of("simulated", simulated...),
	}
	if k.weights != nil {
		table = append(table, record.Of("weights", k.weights...))
	}
	return table
}

func (k *Kept) byStatistic(t *work.Task, nulls int) []float64 {
	count, null := len(k.Statistics), 0
	simulated := work.Make[float64](t, nulls*count)
	for _, r := range slices.SortedFunc(slices.Values(k.runs), func(a, b run) int { return cmp.Compare(a.first, b.first) }) {
		for values := range slices.Chunk(r.values, count) {
			for i, value := range values {
				simulated[i*nulls+null] = value
			}
			null++
			t.Spend(5 * count)
		}
	}
	return simulated
}
