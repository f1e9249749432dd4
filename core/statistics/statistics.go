package statistics

import (
	"cmp"
	"slices"

	"baberuth/core/distances"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/tree"
	"baberuth/core/work"
)

// Unit says what a statistic gives one value for.
type Unit string

// The units.
const (
	PerMatrix Unit = "matrix"
	PerSite   Unit = "site"
	// Pairs are in the order (0,1), (0,2), ..., (1,2), and so on, as in R's dist. See PairOffset.
	PerSpeciesPair Unit = "species pair"
	PerSitePair    Unit = "site pair"
)

// Statistic describes a built-in statistic.
type Statistic struct {
	Name string
	Unit Unit
	// Low and High say in words what a value below or above the nulls means.
	// A diagnostic, which gets no p-value, has neither.
	Low, High string
	// ReadsValues is set if the statistic uses the values of the presences, their abundances, when the
	// matrix has them.
	ReadsValues bool
	Needs       Need
	// MaxValue returns an upper bound on the values of a statistic for each site or pair of sites. If
	// it is nil, the bound is 1.
	MaxValue func(t *work.Task, study Study) float64
	// Bind attaches the statistic to a study, which must have passed CheckNeeds.
	Bind func(t *work.Task, study Study) Bound
}

// Need is what a statistic needs beyond a matrix of presences.
type Need int

// The needs.
const (
	Nothing   Need = iota
	Distances      // distances between the species, from a tree or a table
	Tree
	Vertices // a graph's adjacency matrix, whose rows and columns are the same vertices
)

// CheckNeeds returns an error if the study lacks what the statistic needs.
func (s Statistic) CheckNeeds(study Study) error {
	switch {
	case s.Needs == Tree && study.Tree == nil && study.Distances != nil:
		return fault.New(fault.Argument, "the statistic %q sums branches, so it needs a `tree` in place of `distances`", s.Name)
	case s.Needs == Tree && study.Tree == nil:
		return fault.New(fault.Argument, "the statistic %q needs a `tree`", s.Name)
	case s.Needs == Distances && study.Distances == nil:
		return fault.New(fault.Argument, "the statistic %q needs a `tree` or `distances`", s.Name)
	case s.Needs == Vertices && (study.Lines(matrix.Rows) != study.Lines(matrix.Cols) || study.Data.Graph == matrix.Bipartite):
		return fault.New(fault.Argument, "the statistic %q needs a graph that is not bipartite, or its square matrix, with the same "+
			"vertices in the rows and the columns", s.Name)
	}
	return nil
}

// Study is the observed data, with what is known about its species. It is the same for all the nulls.
type Study struct {
	Data    *matrix.Data
	Species matrix.Side // the side that holds the species; the other holds the sites
	// Either may be nil. If there is a tree, Distances holds the distances along it, and a species'
	// position in Distances.Order is the number of its tip.
	Tree      *tree.Pruned
	Distances distances.Metric
}

// Lines returns the number of lines on a side.
func (s Study) Lines(side matrix.Side) int { return len(s.Data.Margins.Totals(side)) }

// Count returns how many values a statistic of that unit gives.
func (s Study) Count(unit Unit) int {
	switch unit {
	case PerMatrix:
		return 1
	case PerSite:
		return s.Lines(s.Species.Other())
	case PerSpeciesPair:
		return Pairs(s.Lines(s.Species))
	default:
		return Pairs(s.Lines(s.Species.Other()))
	}
}

// Bound is a statistic that has been bound to a study. Goroutines may share it.
type Bound interface {
	NewEvaluator(t *work.Task) Evaluator
}

// Evaluator computes a statistic on one matrix after another, for one goroutine, and may reuse scratch
// space between them. It must take the margins from the view of its input and not from the study's
// data, since under some models a null has other margins.
type Evaluator interface {
	Evaluate(t *work.Task, s *Input, sink Sink)
}

// Sink receives the values of a statistic on one matrix. Any value that it is not given is 0.
type Sink interface {
	// Put says that the value with the index offset + indices[n] is values[n], for each n in the range
	// of indices.
	Put(offset int, indices []uint32, values []float64)
}

var catalogue []Statistic

// register adds statistics to the catalogue. The file that defines a statistic calls it from init.
func register(statistics ...Statistic) {
	catalogue = append(catalogue, statistics...)
	slices.SortFunc(catalogue, func(a, b Statistic) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Unit, b.Unit)) })
}

// Catalogue returns all the statistics, sorted by name and then by unit.
func Catalogue() []Statistic { return catalogue }

// Find returns the statistic with that name and unit.
func Find(name string, unit Unit) (Statistic, error) {
	ofUnit := slices.DeleteFunc(slices.Clone(catalogue), func(s Statistic) bool { return s.Unit != unit })
	return fault.Find("statistic", name, ofUnit, func(s Statistic) string { return s.Name })
}

// Pairs returns the number of pairs among n lines.
func Pairs(n int) int { return n * (n - 1) / 2 }

// PairOffset locates pairs of n lines: the pair (i, j) with i < j has the index PairOffset(n, i) + j.
func PairOffset(n, i int) int { return Pairs(n) - Pairs(n-i) - i - 1 }
