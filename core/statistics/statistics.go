package statistics

import (
	"cmp"
	"fmt"
	"slices"

	"baberuth/core/base/work"
)

// Statistic declares a built-in statistic.
type Statistic struct {
	Name string
	Unit Unit
	// Low and High say in words what a value below or above the nulls means.
	// A diagnostic, which gets no p-value, has neither.
	Low, High string
	// ReadsValues is set if the statistic uses the values of the presences, their abundances, when the
	// matrix has them.
	ReadsValues bool
	// ReadsSums is set if unequal depths of sampling alone, and so the sites' sums, can set it apart from the nulls.
	ReadsSums bool
	// OnPresences names its counterpart for a matrix of 0 and 1, if it needs values and has one.
	OnPresences string
	ReadsRoot   bool // whether it depends on where the tree is rooted
	Needs       Needs
	// MaxValue returns an upper bound on values that are never negative. It may be nil. With one, tests of
	// many values are faster and take less memory.
	MaxValue func(t *work.Task, study Study) float64
	// Bind attaches the statistic to a study, which must have passed CheckNeeds.
	Bind func(t *work.Task, study Study) Bound
	// Parts takes the place of Bind in a name that stands for several statistics, such as one for each trait.
	Parts func(study Study) []Statistic
}

// IsDiagnostic reports whether the statistic is a built-in one that gets no p-value.
func (s Statistic) IsDiagnostic() bool { return s.Bind != nil && s.High == "" && s.Unit == PerMatrix }

// OfValues returns the statistic, declared to have a meaning only for values.
func (s Statistic) OfValues() Statistic {
	s.ReadsValues, s.Needs = true, s.Needs|Values
	return s
}

// OfAbundances is OfValues for a comparison of sites, which has that counterpart for presences.
func (s Statistic) OfAbundances(onPresences string) Statistic {
	s.ReadsSums, s.OnPresences = true, onPresences
	return s.OfValues()
}

// AtMostOne is the MaxValue of a share.
func AtMostOne(*work.Task, Study) float64 { return 1 }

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

// CountSink is a Sink that has a faster way to take counts.
type CountSink interface {
	// PutCounts is Put for the indices from first on, without a gap. Some of the counts may be 0.
	PutCounts(offset, first int, counts []uint32)
}

var catalogue []Statistic

// Register adds statistics to the catalogue. The file that defines a statistic calls it from init, so
// an incomplete declaration stops every test.
func Register(statistics ...Statistic) {
	for _, s := range statistics {
		if s.Unit == (Unit{}) || s.Bind == nil && s.Parts == nil {
			panic(fmt.Sprintf("the statistic %q needs a Unit and a Bind", s.Name))
		}
	}
	catalogue = append(catalogue, statistics...)
	slices.SortFunc(catalogue, func(a, b Statistic) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Unit.name, b.Unit.name))
	})
}

// Catalogue returns all the statistics, sorted by name and then by unit.
func Catalogue() []Statistic { return catalogue }

// OfUnit returns the statistics that have that unit.
func OfUnit(unit Unit) []Statistic {
	return slices.DeleteFunc(slices.Clone(catalogue), func(s Statistic) bool { return s.Unit != unit })
}

// Find returns the statistic with that name and unit.
func Find(t *work.Task, name string, unit Unit) Statistic {
	return work.Find(t, "statistic", name, OfUnit(unit), func(s Statistic) string { return s.Name })
}
