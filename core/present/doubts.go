package present

import (
	"fmt"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/summary"
)

// doubts says where a count of findings depends on too few nulls.
func (r result) doubts(t *work.Task) (lines []string) {
	nulls := r.Whole(t, "n", 0)
	if nulls < 1 || len(r.Only(mayRead[r.kind.Digest]...)) < len(mayRead[r.kind.Digest]) {
		return nil
	}
	add := func(start, doubt string) {
		if doubt != "" {
			lines = append(lines, start+doubt)
		}
	}
	switch r.kind.Digest {
	case analysis.CountsOfTails:
		for _, s := range r.sections(t, len(r.Numbers(t, "ses"))) {
			start := ""
			if r.kind.Statistics == nil {
				start = "for " + s.statistic + ", "
			}
			add(start, r.doubtOfTail(t, s, nulls, "p_greater", "above the nulls"))
			add(start, r.doubtOfTail(t, s, nulls, "p_less", "below the nulls"))
		}
	case analysis.CountsOfClasses:
		add("", r.doubtOfClasses(t, nulls))
	case analysis.SpreadOfNulls, analysis.ProgressOfChains, analysis.MembersOfModules, analysis.SharesOfProcesses,
		analysis.RatiosOfGroups:
	}
	return lines
}

func (r result) doubtOfTail(t *work.Task, s section, nulls int, tail, what string) string {
	p, adjusted := r.Numbers(t, tail), r.Numbers(t, tail+"_adjusted")
	ses, mean := r.Numbers(t, "ses"), r.Numbers(t, "mean")
	requireLength(t, len(ses), p, adjusted, mean)
	family := summary.Family{
		Adjust: summary.ParseAdjustment(t, r.Text(t, "adjust", r.kind.Adjust)), Nulls: nulls,
		Rows: s.rows, P: p, SES: ses, Mean: mean,
	}
	if family.Adjust.ReadsNullsTwice() { // its adjusted p-values themselves rest on counts of nulls
		family.P = adjusted
	}
	return family.Doubt(t, passing(adjusted, s.rows), what)
}

func (r result) doubtOfClasses(t *work.Task, nulls int) string {
	if nulls < summary.FewestCanapeNulls {
		return fmt.Sprintf("n = %d is too few for the thresholds, the finest of which is 1 null in %d, so the classes "+
			"are largely chance; use n = 999", nulls, summary.FewestCanapeNulls+1)
	}
	own, alternative := r.Numbers(t, "pe_upper"), r.Numbers(t, "pe_alt_upper")
	requireLength(t, len(own), alternative)
	family := summary.Family{
		Adjust: summary.NoAdjustment, Nulls: nulls, Rows: work.UpTo[uint32](t, len(own)), P: work.Make[float64](t, len(own)),
	}
	for site := range own {
		family.P[site] = (float64((1-max(own[site], alternative[site]))*float64(nulls)) + 1) / float64(nulls+1)
	}
	return family.Doubt(t, passing(family.P, family.Rows), "sites with a class")
}
