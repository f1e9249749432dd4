package analysis

import (
	"fmt"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// question returns what the test asks of that sampler's nulls.
func (test *Test) question(s *sampler.Sampler) question.Question {
	q := question.Question{
		Asked: test.asked, Study: test.study, Unit: test.kind.Unit, IsChosen: test.kind.Statistics == nil, Sampler: s,
	}
	if test.isBuiltIn {
		q.Statistics = test.scopes[0].set.Statistics
	}
	return q
}

// judged adds to a table what its reader should know of the question. What concerns one statistic goes in its
// "note" if it has one, and the rest in "cautions".
func (test *Test) judged(t *work.Task, q question.Question, table record.Record) record.Record {
	cautions := q.Warn(t)
	if test.kind.cautions != nil {
		cautions = append(cautions, test.kind.cautions(t, test)...)
	}
	if test.ordering.byPosition {
		t.Notify(fault.Question, byPositionCaution)
		cautions = append(cautions, byPositionCaution)
	}
	for _, field := range table {
		if notes, isText := field.Value.([]string); isText && field.Name == "note" {
			for n, statistic := range test.statistics {
				if q.Ignores(t, statistic) {
					notes[n] += " (read presences only, not the values)"
				}
				if lost := q.LostSums(t, statistic); lost != "" && table.Numbers(t, "p_value")[n] <= summary.Level {
					notes[n] += " (" + lost + ")"
				}
			}
		}
	}
	if ignored := q.Ignored(t); ignored != "" && !table.Has("note") {
		cautions = append(cautions, ignored)
	}
	if flat := test.flatSites(); flat != "" {
		cautions = append(cautions, flat)
	}
	if constant := test.constants(t, table); constant != nil {
		cautions = append(cautions, fmt.Sprintf("every null has the observed values of %s: this model seems unable to "+
			"change them, so the test says nothing", fault.List(constant, fault.Quote)))
	}
	if cautions == nil {
		return table
	}
	return append(table, record.Of("cautions", cautions...))
}

// constants names the statistics of a test of both tails whose every value ties with every null's.
func (test *Test) constants(t *work.Task, table record.Record) (constant []string) {
	var tails []record.Column
	for _, field := range table.Only("p_less", "p_greater") {
		tails = append(tails, field.Value.(record.Column))
	}
	if tails == nil {
		return nil
	}
	rows := test.rows.count()
	for n, statistic := range test.statistics {
		ties, differs := false, false
		for row := n * rows; row < (n+1)*rows && !differs; row++ {
			least := min(tails[0].At(row), tails[1].At(row)) // NaN is neither
			ties, differs = ties || least == 1, least < 1
			t.Spend(20)
		}
		if ties && !differs {
			constant = append(constant, statistic.Name)
		}
	}
	return constant
}
