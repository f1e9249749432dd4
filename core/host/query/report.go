package query

import (
	"fmt"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// readSaved returns how the nulls of a sampler or a result were made, from the fields that it
// records, and refuses one from a later release. Each object is saved in the oldest format that can
// hold it. So if its format is later than its known fields need, it has others that are unknown here.
func readSaved(t *work.Task, saved record.Record) (o model.Options, kind model.Kind) {
	format, stream := saved.Whole(t, "format_version", 1), saved.Whole(t, "stream_version", 0)
	// A saved result of format 1 can have any text for the species, so that is not read as an option.
	isKnown := work.Succeeds(func(t *work.Task) {
		o, kind = sampler.ReadOptions(t, model.Options{}, saved.Without("species"), [2]int{}).Resolve(t)
	})
	if !isKnown || format > sampler.Format(o, saved.Whole(t, "fixed_count", 0) > 0, saved.Flag(t, "bipartite")) {
		sampler.RefuseLater(t, "object", format, stream)
	}
	return o, kind
}

func checkSaved(t *work.Task, saved record.Record) record.Record {
	readSaved(t, saved)
	return nil
}

// report puts the fields of a sampler or a result into words: what its nulls "keep", "how" they
// were drawn, and for a "test" the lines of its "heading" and its "notes".
func report(t *work.Task, saved record.Record) record.Record {
	o, kind := readSaved(t, saved)
	keep, how := kind.KeepsWith(o.Abundances), sampler.Describe(t, o, kind)+describeFixedCells(t, saved)
	words := record.Record{record.Of("keep", keep), record.Of("how", how)}
	nulls := fmt.Sprintf("%d nulls", saved.Whole(t, "n", 0))
	setting := fmt.Sprintf("%s, species in %s", nulls, saved.Text(t, "species", "columns"))
	if added := saved.Whole(t, "added", 0); added > 0 {
		setting += fmt.Sprintf(" and %d more in the pool", added)
	}
	adjusted := fmt.Sprintf("%s, adjustment %q", setting, saved.Text(t, "adjust", "BH"))
	switch saved.Text(t, "test", "") {
	case "null_test":
		alternative := summary.ParseAlternative(t, saved.Text(t, "alternative", "two-sided"))
		setting += ", alternative: " + alternative.String()
		return append(words, record.Of("heading", "Null-model test with "+keep, setting, how), record.Of("notes", notes(t, saved)...))
	case "beta_test":
		findings := tailFindings(t, saved, "pair", "%d differ more and %d less")
		return append(words, record.Of("heading", append([]string{"Dissimilarity of sites with " + keep, adjusted, how}, findings...)...))
	case "site_test":
		findings := tailFindings(t, saved, "site", "%d higher and %d lower")
		return append(words, record.Of("heading", append([]string{"Test of each site with " + keep, adjusted, how}, findings...)...))
	case "canape":
		return append(words, record.Of("heading", "Centres of endemism (CANAPE) with "+keep, setting, how, endemismFindings(t, saved)))
	case "mixing_trace":
		return append(words, record.Of("heading", "Chains from the data, with "+keep, how))
	case "pair_test":
		more, less := saved.Numbers(t, "p_greater_adjusted"), saved.Numbers(t, "p_less_adjusted")
		return append(words, record.Of("heading", "Pairwise co-occurrence with "+keep,
			fmt.Sprintf("%s, adjustment %q", nulls, saved.Text(t, "adjust", "BH")), how,
			fmt.Sprintf("Of %d pairs, %d meet more and %d meet less than expected (adjusted p <= %g)",
				max(len(more), len(less)), passing(more), passing(less), summary.Level)))
	}
	return words
}

// tailFindings counts the significant results of each "statistic". The columns of p-values hold
// one statistic after another, and "rows" says how many values each has.
func tailFindings(t *work.Task, saved record.Record, noun, finding string) (lines []string) {
	names, rows := saved.Texts(t, "statistic"), saved.Wholes(t, "rows")
	more, less := saved.Numbers(t, "p_greater_adjusted"), saved.Numbers(t, "p_less_adjusted")
	for n, name := range names {
		if len(rows) != len(names) || rows[n] < 0 || rows[n] > int64(min(len(more), len(less))) {
			t.Fail(fault.Argument, "a result needs adjusted p-values for the `rows` of each `statistic`")
		}
		lines = append(lines, fmt.Sprintf("%s: of %s, "+finding+" than expected (adjusted p <= %g)",
			name, fault.Count(int(rows[n]), noun), passing(more[:rows[n]]), passing(less[:rows[n]]), summary.Level))
		more, less = more[rows[n]:], less[rows[n]:]
	}
	return lines
}

func endemismFindings(t *work.Task, saved record.Record) string {
	classes, counts := saved.Texts(t, "endemism"), map[string]int{}
	for _, class := range classes {
		counts[class]++
	}
	count := func(class string) string { return fmt.Sprintf("%d %s", counts[class], class) }
	return fmt.Sprintf("Of %s: %s", fault.Count(len(classes), "site"), fault.List(summary.EndemismClasses, count))
}

func describeFixedCells(t *work.Task, saved record.Record) string {
	fixed, missing := saved.Whole(t, "fixed_count", 0), saved.Whole(t, "missing_count", 0)
	if fixed == 0 {
		return ""
	}
	words := "; " + fault.Count(fixed, "fixed cell")
	if missing > 0 {
		words += fmt.Sprintf(", %d of them missing, which built-in statistics read as absences", missing)
	}
	return words
}

func notes(t *work.Task, saved record.Record) []string {
	names, lines, missing := saved.Texts(t, "statistic"), saved.Texts(t, "note"), saved.Wholes(t, "missing")
	if len(lines) != len(names) || len(missing) != len(names) {
		t.Fail(fault.Argument, "a result needs a `note` and a `missing` for each `statistic`")
	}
	for i, name := range names {
		if lines[i] = name + ": " + lines[i]; missing[i] > 0 {
			lines[i] += fmt.Sprintf(" (missing on %d nulls)", missing[i])
		}
	}
	return lines
}

func passing(pValues []float64) (count int) {
	for _, p := range pValues {
		if p <= summary.Level {
			count++
		}
	}
	return count
}
