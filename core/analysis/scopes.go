package analysis

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// scope is a part of the matrix that is measured as a matrix of its own. Most tests have only the whole.
type scope struct {
	part  matrix.Part // nil on both sides for the whole
	group int         // whose sites it has, or noGroup
	// rows has the row in the table of each of a statistic's values. It is nil if the scope fills the table, or
	// is a group in a test of the whole matrix, which has statistics of its own.
	rows []uint32
	// picks has, conversely, the value for each row, if the scope gives more values than the table has rows.
	picks         []uint32
	largest       *summary.Largest // of all its values, if that is wanted
	set           *StatisticSet    // nil if the statistic is the user's own
	first         int              // the place of the set's first statistic among those of the test
	ofSecondModel bool
}

const noGroup = -1

func (s *scope) isWhole() bool { return s.part[matrix.Rows] == nil }

// chooseScopes divides the matrix. Groups must be measured apart if each has its own pool, or is the unit. For
// built-in statistics it also saves the work on pairs and species that are not tested. A user's function gets the
// whole matrix wherever it can, since its values may depend on all of it.
func (test *Test) chooseScopes(t *work.Task) (scopes []*scope) {
	r, data := test.rows, test.study.Data
	switch {
	case test.isBuiltIn && r.among != nil && r.unit.IsPair():
		return []*scope{{part: data.PartWith(t, r.side, r.lines), group: noGroup}}
	case test.isBuiltIn && r.among != nil:
		return []*scope{{group: noGroup, picks: r.lines}}
	case r.groups == nil, !test.ownPools && r.unit != statistics.PerMatrix && (!test.isBuiltIn || !r.unit.IsPair()):
		return []*scope{{group: noGroup}}
	}
	var parts []matrix.Part
	if test.ownPools {
		parts = data.Pools(t, r.side, r.groups.members)
	} else {
		for _, sites := range r.groups.members {
			parts = work.Append(t, parts, data.PartWith(t, r.side, sites))
		}
	}
	rowsOf := make([][]uint32, len(parts))
	if r.unit != statistics.PerMatrix {
		rowsOf = r.byGroup(t)
	}
	for group, part := range parts {
		if r.unit.Among(len(part[r.side])) > 0 {
			scopes = append(scopes, &scope{part: part, group: group, rows: rowsOf[group]})
		}
	}
	return scopes
}

// bind binds the statistics to each scope, and names the statistics of the test.
func (test *Test) bind(t *work.Task, chosen []string, relatives *relatives) {
	use := findStatistics(t, test.kind.Unit, chosen)
	for _, statistic := range use {
		statistic.CheckValues(t, test.study.Data)
	}
	relatives.attach(t, &test.study, use, test.ownPools)
	for _, s := range test.scopes {
		s.set = NewStatisticSet(t, test.studyOf(t, s, use, relatives), test.kind.Unit, chosen...)
		if s.rows != nil || s.group == noGroup {
			test.statistics = s.set.Statistics
			continue
		}
		s.first = len(test.statistics)
		for _, statistic := range s.set.Statistics {
			statistic.Name = test.inGroup(s, statistic.Name)
			test.statistics, test.groupOf = append(test.statistics, statistic), append(test.groupOf, int32(s.group))
		}
	}
}

// studyOf returns the study of a scope, for those statistics.
func (test *Test) studyOf(t *work.Task, s *scope, use []statistics.Statistic, relatives *relatives) statistics.Study {
	study := test.study
	if !s.isWhole() {
		study.Data, study.Groups = study.Data.Take(t, s.part), nil
	}
	if test.ownPools {
		relatives.narrow(t, &study, s.part[study.Species], use)
	}
	return study
}

// inGroup labels a statistic that was measured on one group's sites.
func (test *Test) inGroup(s *scope, statistic string) string {
	return test.rows.groups.labels[s.group] + ":" + statistic
}

// within calls compute, whose errors then name any group.
func (test *Test) within(t *work.Task, s *scope, compute func()) {
	if s.group == noGroup {
		compute()
	} else {
		t.Within("in group "+fault.Quote(test.rows.groups.labels[s.group]), compute)
	}
}

// upperBounds returns a bound on each statistic's values, or nil unless all declare one.
func (test *Test) upperBounds(t *work.Task) []float64 {
	bounds := make([]float64, len(test.statistics))
	for n, statistic := range test.statistics {
		if statistic.MaxValue == nil {
			return nil
		}
		for _, s := range test.scopes {
			if bound := statistic.MaxValue(t, s.set.Study); !math.IsNaN(bound) {
				bounds[n] = max(bounds[n], bound)
			}
		}
	}
	return bounds
}

// observe returns the built-in statistics' values on the data.
func (test *Test) observe(t *work.Task) []float64 {
	grid := &summary.Grid{Statistics: len(test.statistics), PerStatistic: test.rows.count()}
	grid.Values = work.Make[float64](t, grid.Statistics*grid.PerStatistic)
	for _, s := range test.scopes {
		s.set.newEvaluate(t, statistics.NewInput(s.set.Study), test.placing(t, s, grid))(t, 0)
	}
	return grid.Values
}

// visitors is StatisticSet.Visitors for all the scopes.
func (test *Test) visitors(newReceiver func() summary.Receiver) func(*work.Task) sampler.Visitor {
	return func(t *work.Task) sampler.Visitor { return test.visitorOfModel(t, newReceiver(), false) }
}

// pairedVisitors is visitors for a test of two models, on nulls that are numbered from first. Beside each null that it
// is given, a visitor draws the second model's null of that number.
func (test *Test) pairedVisitors(
	newReceiver func() summary.Receiver, second *sampler.Sampler, first int,
) func(*work.Task) sampler.Visitor {
	return func(t *work.Task) sampler.Visitor {
		receiver, other := newReceiver(), second.NewNull(t)
		visit, visitOther := test.visitorOfModel(t, receiver, false), test.visitorOfModel(t, receiver, true)
		return func(t *work.Task, position int, null model.Null) {
			visit(t, position, null)
			other.Draw(t, first+position)
			visitOther(t, position, other)
		}
	}
}

func (test *Test) visitorOfModel(t *work.Task, to summary.Receiver, isSecond bool) sampler.Visitor {
	var visitors []sampler.Visitor
	for _, s := range test.scopes {
		if s.ofSecondModel == isSecond {
			visitors = append(visitors, test.visitor(t, s, test.placing(t, s, to)))
		}
	}
	return func(t *work.Task, position int, null model.Null) {
		for _, visit := range visitors {
			visit(t, position, null)
		}
	}
}

func (test *Test) visitor(t *work.Task, s *scope, to summary.Receiver) sampler.Visitor {
	input := statistics.NewInput(s.set.Study)
	evaluate := s.set.newEvaluate(t, input, to)
	var excerpt *matrix.Excerpt
	if !s.isWhole() && !test.ownPools {
		excerpt = matrix.NewExcerpt(t, s.set.Study.Data, test.rows.side, s.part[test.rows.side])
	}
	return func(t *work.Task, position int, null model.Null) {
		switch {
		case test.ownPools:
			input.SetNull(null.(*sampler.PooledNull).Groups[s.group])
		case excerpt != nil:
			input.SetNull(shown{excerpt.Of(t, null.View(t))})
		default:
			input.SetNull(null)
		}
		evaluate(t, position)
	}
}

// shown is a null that has already been drawn.
type shown struct{ view *matrix.View }

func (shown) Draw(*work.Task, int)           {}
func (s shown) View(*work.Task) *matrix.View { return s.view }

// placing returns the receiver for a scope, which passes its values on to their places in the test.
func (test *Test) placing(t *work.Task, s *scope, to summary.Receiver) summary.Receiver {
	if s.first > 0 {
		to = shifted{Receiver: to, by: s.first}
	}
	if s.rows != nil {
		to = &moved{Receiver: to, rows: s.rows}
	}
	if s.picks != nil {
		to = newPicked(t, to, s.picks, s.set.perStatistic)
	}
	if s.largest != nil {
		to = s.largest.Watch(to)
	}
	return to
}
