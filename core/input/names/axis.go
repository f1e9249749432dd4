package names

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Axis is the sites or the species for which a user's statistic returns values.
type Axis struct {
	Names      []string
	Numbered   bool     // whether those only stand in for names, as the host's numbers for the lines
	OtherNames []string // of the matrix's other side, or nil
	OtherCount int
	CountFrom  int
	// What messages call one of the lines, and the matrix that the statistic was called on.
	Noun, Where string
}

// Numbers returns the names of the lines, or else the host's numbers for them.
func (l Lines) Numbers(t *work.Task, countFrom int) []string {
	if l.Names != nil {
		return l.Names
	}
	return numbered(work.Make[string](t, l.Count), countFrom)
}

// Resembles returns 1 if the labels are names of the lines, -1 if they are other names, and 0 for none.
func (a Axis) Resembles(t *work.Task, labels []string) int {
	switch {
	case labels == nil:
		return 0
	case find(t, labels, a.Names).missing == nil:
		return 1
	}
	return -1
}

// Locate returns the place of each line among equally many values. They go by their labels if those have any
// name in common with the lines, and otherwise by position.
func (a Axis) Locate(t *work.Task, labels []string) []int {
	byPosition := work.UpTo[int](t, len(a.Names))
	if labels == nil {
		return byPosition
	}
	m := find(t, a.Names, labels)
	repeated := slices.Concat(m.givenTwice, m.wantedTwice)
	switch {
	case m.missing == nil && repeated == nil:
		return m.positions
	case slices.Equal(labels, numbered(make([]string, len(labels)), a.CountFrom)):
	case find(t, labels, a.OtherNames).found() > m.found():
		t.Fail(fault.Argument, "the statistic must return values for the %s, but on %s they have the names of the "+
			"other side, such as %s; check `species`", fault.Plural(a.Noun), a.Where, fault.Quote(labels[0]))
	case m.found() == 0 || a.Numbered:
	case m.missing != nil:
		t.Fail(fault.Argument, "the statistic's values are matched to the %s by name, but on %s it returned none for %s; "+
			"correct the names, or return none", fault.Plural(a.Noun), a.Where, quoted(m.missing))
	default:
		t.Fail(fault.Argument, "the statistic's values on %s cannot be matched to the %s by name, because %s is "+
			"repeated; return them in the order of the data", a.Where, fault.Plural(a.Noun), fault.Quote(repeated[0]))
	}
	return byPosition
}
