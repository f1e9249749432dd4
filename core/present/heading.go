package present

import (
	"fmt"
	"slices"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// Describe puts a result into words: the lines of its "heading", and any "notes".
func Describe(t *work.Task, given record.Record) record.Record { return readResult(t, given).words(t) }

// Report puts the fields of a sampler or a result into words: what its nulls "keep" and "how" they were
// drawn. For a "test" it adds what Describe gives. The rows of each "statistic" must then lie together, and
// "rows" says how many each has.
func Report(t *work.Task, saved record.Record) record.Record {
	allowAnyOfOurs(t, saved)
	if !saved.Has("test") {
		keep, how := describeNulls(t, saved)
		return record.Record{record.Of("keep", keep), record.Of("how", how)}
	}
	r := result{Record: saved, kind: analysis.Find(t, saved.Text(t, "test", ""))}
	if r.kind.Digest == analysis.CountsOfTails && r.kind.Statistics == nil {
		var codes []int32
		names, left := saved.Texts(t, "statistic"), int64(len(saved.Numbers(t, "p_less_adjusted")))
		for code, rows := range saved.Wholes(t, "rows") {
			if rows < 0 || rows > left {
				t.Fail(fault.Argument, "a result needs adjusted p-values for the `rows` of each `statistic`")
			}
			codes, left = work.Append(t, codes, slices.Repeat([]int32{int32(code)}, int(rows))...), left-rows
		}
		r.Record = append(slices.Clone(saved), record.Of("statistics", names...), record.Of("statistic_codes", codes...))
	}
	return r.words(t)
}

func describeNulls(t *work.Task, saved record.Record) (keep, how string) {
	o, kind := readSaved(t, saved)
	if hasGivenNulls(t, saved) {
		read := "presences"
		if saved.Flag(t, "abundances") {
			read = "abundances"
		}
		return "your own nulls, read as " + read, "The p-values are valid only if the data could be one more of these nulls"
	}
	how = sampler.Describe(t, o, kind) + describeFixedCells(t, saved)
	if fine := question.FineStrata(t, o, kind); fine != "" {
		how += "; " + fine
	}
	if saved.Flag(t, "has_probabilities") {
		kind.Keeps += ", weighted by the probabilities"
	}
	return kind.KeepsWith(o.Abundances), how
}

func (r result) words(t *work.Task) record.Record {
	if r.kind.Digest == analysis.MembersOfModules {
		return record.Record{record.Of("heading", r.modulesHeading(t)...)}
	}
	keep, how := describeNulls(t, r.Record)
	reword := r.rewording(t)
	heading := []string{reword(r.kind.Title) + keep}
	if r.kind.Settings != nil {
		heading = append(heading, reword(r.describeSettings(t)))
	}
	heading = append(append(heading, how), r.describeTraits(t)...)
	words := record.Record{record.Of("keep", keep), record.Of("how", how)}
	switch r.kind.Digest {
	case analysis.SpreadOfNulls:
		words = append(words, record.Of("notes", notes(t, r.Record)...))
	case analysis.CountsOfTails:
		heading = append(heading, r.tailFindings(t, reword)...)
	case analysis.CountsOfClasses:
		heading = append(heading, r.classFindings(t))
	case analysis.SharesOfProcesses:
		heading = append(heading, r.processFindings(t)...)
	case analysis.RatiosOfGroups:
		heading = append(heading, r.ratioFindings(t)...)
	case analysis.ProgressOfChains, analysis.MembersOfModules:
	}
	for _, caution := range slices.Concat(r.Texts(t, "cautions"), r.doubts(t)) {
		heading = append(heading, "Note: "+caution)
	}
	return append(words, record.Of("heading", heading...))
}

func (r result) describeSettings(t *work.Task) string {
	records := func(setting string) bool { return slices.Contains(r.kind.Settings, setting) }
	words := fault.Count(r.Whole(t, "n", 0), "null")
	if records("species") {
		words += ", species in " + r.Text(t, "species", "columns")
	}
	if added := r.Whole(t, "added", 0); added > 0 {
		words += fmt.Sprintf(" and %d more in the pool", added)
	}
	if r.Has("groups") {
		words += ", " + fault.Count(r.countGroups(t), "group") + " of sites"
	}
	if r.Has("bin_count") {
		words += ", " + fault.Count(r.Whole(t, "bin_count", 0), "bin") + " of species"
	}
	if records("alternative") {
		words += ", alternative: " + summary.ParseAlternative(t, r.Text(t, "alternative", "two-sided")).String()
	}
	adjust := r.Text(t, "adjust", r.kind.Adjust)
	if records("adjust") && (adjust != "none" || r.kind.Adjust != "none") {
		words += fmt.Sprintf(", adjustment %q", adjust)
	}
	return words
}

// describeTraits returns a line on any distances from traits, and one on any space.
func (r result) describeTraits(t *work.Task) (lines []string) {
	if r.Has("metric") {
		lines = append(lines, r.Text(t, "metric", ""))
	}
	if r.Has("axes") {
		lines = append(lines, fmt.Sprintf("Hulls in a space of %s, which keeps %.0f%% of the squared distances",
			fault.Count(r.Whole(t, "axes", 0), "axis"), 100*r.Number(t, "quality", 0)))
	}
	return lines
}

// tailFindings counts the significant results of each statistic.
func (r result) tailFindings(t *work.Task, reword func(string) string) (lines []string) {
	higher, lower := r.Numbers(t, "p_greater_adjusted"), r.Numbers(t, "p_less_adjusted")
	requireLength(t, len(lower), higher)
	const mostListed = 12 // of more statistics, as from many traits, only those with findings get a line
	sections, quiet := r.sections(t, len(lower)), 0
	for _, s := range sections {
		if len(sections) > mostListed && passing(higher, s.rows)+passing(lower, s.rows) == 0 {
			quiet++
			continue
		}
		start := "Of"
		if r.kind.Statistics == nil {
			start = s.statistic + ": of"
		}
		lines = append(lines, fmt.Sprintf("%s %s, "+r.kind.Finding+" than expected (adjusted p <= %g)", start,
			reword(fault.Count(len(s.rows), r.kind.Unit.Noun())),
			passing(higher, s.rows), passing(lower, s.rows), summary.Level))
	}
	if quiet > 0 {
		lines = append(lines, fmt.Sprintf("%d of the %d statistics have no adjusted p <= %g", quiet, len(sections),
			summary.Level))
	}
	return lines
}

func (r result) classFindings(t *work.Task) string {
	classes, counts := r.Texts(t, r.kind.Class), map[string]int{}
	for _, class := range classes {
		counts[class]++
	}
	count := func(class string) string { return fmt.Sprintf("%d %s", counts[class], class) }
	return fmt.Sprintf("Of %s: %s", fault.Count(len(classes), r.kind.Unit.Noun()), fault.List(r.kind.Classes, count))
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
		lines[i] = name + ": " + lines[i]
		if missing[i] > 0 {
			lines[i] += " (missing on " + fault.Count(int(missing[i]), "null") + ")"
		}
	}
	return lines
}

// passing counts those rows whose p-value is significant.
func passing(pValues []float64, rows []uint32) (count int) {
	for _, row := range rows {
		if pValues[row] <= summary.Level {
			count++
		}
	}
	return count
}
