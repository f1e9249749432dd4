// Package statistics measures matrices.
//
// A Statistic is an entry in the catalogue. Binding it to a Study does the work that the data
// and all its nulls share. Each goroutine then gets a Meter, which measures one Subject after
// another and hands the values to a Sink.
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

// Unit is what a statistic gives a value for.
type Unit string

// The units.
const (
	PerMatrix Unit = "matrix"
	PerSite   Unit = "site"
	// Pairs come in the order (0,1), (0,2), ..., (1,2), and so on.
	PerSpeciesPair Unit = "species pair"
	PerSitePair    Unit = "site pair"
)

// Statistic is a built-in measure.
type Statistic struct {
	Name string
	Unit Unit
	// Low and High say in words what a value below or above the nulls means.
	// A diagnostic, which gets no p-value, has neither.
	Low, High string
	// ReadsValues is set if it weighs the presences by their values, where a matrix has those.
	ReadsValues bool
	Needs       Need
	// Largest bounds the values of a statistic for each site or pair of sites. If it is nil, 1 does.
	Largest func(t *work.Task, study Study) float64
	Bind    func(t *work.Task, study Study) Bound
}

// Need is what a statistic needs beyond a matrix of presences.
type Need int

// The needs.
const (
	Nothing Need = iota
	Distances
	Tree
	Vertices // the rows and the columns must be the same ones
)

// CheckNeeds returns an error if the study lacks something.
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

// Study is what a statistic is bound to.
type Study struct {
	Data    *matrix.Data
	Species matrix.Side
	// Either may be nil. With a tree, the distances are those along it, and a species' place is its tip.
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

// Bound is a statistic that has been bound. Goroutines may share it.
type Bound interface {
	NewMeter(t *work.Task) Meter
}

// Meter measures one matrix after another, and may keep scratch between them. It must take
// the margins from the subject, since those of a null can differ from the data's.
type Meter interface {
	Measure(t *work.Task, s *Subject, sink Sink)
}

// Sink receives the values of a statistic on one matrix. Those that it is not given are 0.
type Sink interface {
	// Put gives value offset + places[n] for each n.
	Put(offset int, places []uint32, values []float64)
}

var catalogue []Statistic

// register adds statistics to the catalogue. Their file calls it from init.
func register(statistics ...Statistic) {
	catalogue = append(catalogue, statistics...)
	slices.SortFunc(catalogue, func(a, b Statistic) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Unit, b.Unit)) })
}

// Catalogue lists the statistics by name.
func Catalogue() []Statistic { return catalogue }

// Find returns the statistic with that name and unit.
func Find(name string, unit Unit) (Statistic, error) {
	ofUnit := slices.DeleteFunc(slices.Clone(catalogue), func(s Statistic) bool { return s.Unit != unit })
	return fault.Find("statistic", name, ofUnit, func(s Statistic) string { return s.Name })
}

// Pairs returns the number of pairs among n lines.
func Pairs(n int) int { return n * (n - 1) / 2 }

// PairOffset plus j is the place of the pair (i, j) among those of n lines.
func PairOffset(n, i int) int { return Pairs(n) - Pairs(n-i) - i - 1 }
