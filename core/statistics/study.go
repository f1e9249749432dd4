package statistics

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/ordination"
	"baberuth/core/statistics/relatedness/traits"
	"baberuth/core/statistics/relatedness/tree"
)

// Study is the observed data, with what is known about its species and sites. It is the same for all
// the nulls.
type Study struct {
	Data    *matrix.Data
	Species matrix.Side // the side that holds the species; the other holds the sites
	// Any of these may be nil. If there is a tree, Distances holds the distances along it, and a species'
	// position in Distances.Order is the number of its tip.
	Tree      *tree.Pruned
	Distances distances.Metric
	Traits    traits.Table // with these, Distances is nil unless a statistic needs it
	Space     *ordination.Space
	Unrooted  bool       // whether the tree seems to have no true root
	Groups    [][]uint32 // the sites of each group, or nil
}

// Lines returns the number of lines on a side.
func (s Study) Lines(side matrix.Side) int { return len(s.Data.Margins.Totals(side)) }

// Order lists the species as any Distances do, or else as the matrix does.
func (s Study) Order(t *work.Task) []uint32 {
	if s.Distances == nil {
		return work.UpTo[uint32](t, s.Lines(s.Species))
	}
	return s.Distances.Order()
}

// Count returns how many values a statistic of that unit gives.
func (s Study) Count(unit Unit) int { return unit.Among(s.Lines(unit.Side(s.Species))) }

// Needs is the set of things that a statistic needs beyond a matrix of presences, such as Tree | Groups.
type Needs uint

// The things that a statistic can need.
const (
	Distances Needs = 1 << iota // between the species, from a tree, a table or traits
	Tree
	Vertices // a graph's adjacency matrix, whose rows and columns are the same vertices
	Groups   // of the sites
	Values   // of the presences, which are then kept without being asked for
	Traits
	Space // of principal coordinates, which is built from the Distances
)

// Relatives has the needs of the statistics that tell one species from another.
const Relatives = Tree | Distances | Traits

// Any reports whether the two sets have a member in common.
func (n Needs) Any(of Needs) bool { return n&of != 0 }

// Lacking returns the words for the first of the needs that the study does not meet, or "".
func (s Study) Lacking(needs Needs) string {
	isOneMode := s.Lines(matrix.Rows) == s.Lines(matrix.Cols) && s.Data.Graph != matrix.Bipartite
	switch {
	case needs.Any(Tree) && s.Tree == nil && s.Traits != nil:
		return "sums branches, so it needs a `tree` in place of `traits`"
	case needs.Any(Tree) && s.Tree == nil && s.Distances != nil:
		return "sums branches, so it needs a `tree` in place of `distances`"
	case needs.Any(Tree) && s.Tree == nil:
		return "needs a `tree`"
	case needs.Any(Distances) && s.Distances == nil, needs.Any(Space) && s.Space == nil:
		return "needs a `tree` or `distances`, or `traits`"
	case needs.Any(Traits) && s.Traits == nil:
		return "needs `traits`"
	case needs.Any(Vertices) && !isOneMode:
		return "needs a graph that is not bipartite, or its square matrix, with the same vertices in the " +
			"rows and the columns"
	case needs.Any(Groups) && s.Groups == nil:
		return "needs `groups`"
	case needs.Any(Values) && s.Data.Values == nil:
		return "needs the values of the cells, but only presences were kept; make the sampler with " +
			`model = "table" or with ` + "`abundances`"
	}
	return ""
}

// CheckNeeds fails if the study lacks what the statistic needs.
func (s Statistic) CheckNeeds(t *work.Task, study Study) {
	if lacking := study.Lacking(s.Needs); lacking != "" {
		t.Fail(fault.Argument, "the statistic %q %s", s.Name, lacking)
	}
}

// CheckValues fails if the statistic needs values, and those of the data can tell it nothing. It is for the
// whole of the user's data: a group or a null that is like that just gets its value, which may be NaN.
func (s Statistic) CheckValues(t *work.Task, data *matrix.Data) {
	if !s.Needs.Any(Values) || data.Values == nil {
		return
	}
	CheckWeb(t, data, "the statistic "+fault.Quote(s.Name))
	if !slices.ContainsFunc(data.Values, func(value float64) bool { return value != 1 }) {
		instead := `"nodf" or "modularity"`
		if s.OnPresences != "" {
			instead = fault.Quote(s.OnPresences)
		}
		t.Fail(fault.Data, "the statistic %q needs counts or other amounts, but the matrix has only 0 and 1; "+
			"give it the counts, or use a statistic of presences, such as %s", s.Name, instead)
	}
}

// CheckWeb fails unless the lines of each side have more than one partner to choose from.
func CheckWeb(t *work.Task, data *matrix.Data, who string) {
	for side := range matrix.Side(2) {
		if lines := matrix.Occupied(data.Margins.Totals(side)); lines < 2 {
			t.Fail(fault.Data, "%s needs at least two rows and two columns that are not empty, but the matrix has %s",
				who, fault.Count(lines, "such "+side.String()))
		}
	}
}
