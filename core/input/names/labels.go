package names

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// Labels are the labels that the user gave to the lines of one side, such as their strata.
type Labels struct {
	Argument string   // the user's name for them
	Codes    []int32  // equal for equal labels, and negative for a missing one
	Names    []string // or nil
	Levels   []string // the text of each code
	// CountFrom is the host's number for the first line. It is known only if there are Levels.
	CountFrom int
}

// StrataArguments has the name of the argument that gives the strata of each side.
var StrataArguments = [2]string{"strata", "column_strata"}

// LabelFields returns the fields of a record that describe the user's labels, beside their codes.
func LabelFields(argument string) []string {
	return []string{argument + "_names", argument + "_levels"}
}

// ReadLabels reads the codes of an argument, if they are the user's own. Those come with the text of
// each code as their "_levels".
func ReadLabels(t *work.Task, given record.Record, argument string) (labels Labels, found bool) {
	if !given.Has(argument + "_levels") {
		return labels, false
	}
	labels = Labels{
		Argument: argument, Codes: given.Words(t, argument),
		Names: given.Texts(t, argument+"_names"), Levels: given.Texts(t, argument+"_levels"),
		CountFrom: given.Whole(t, "count_from", 0),
	}
	if labels.Names != nil && len(labels.Names) != len(labels.Codes) {
		t.Fail(fault.Argument, "`%s` must have a name for each label, or for none", argument)
	}
	return labels, true
}

// Match matches the labels to the lines of a side, by name if they share any names and otherwise by
// position. It numbers the distinct labels from 0 in order of first appearance, and returns the number of
// each line and the code of each number.
func (l Labels) Match(t *work.Task, side matrix.Side, lines [2]Lines) (numbers, codes []int32) {
	positions := l.byName(t, side, lines)
	byName := positions != nil
	if !byName {
		positions = l.byPosition(t, side, lines)
	}
	t.Claim(mapBytes*float64(len(positions)), "the labels", "")
	numbers = work.Make[int32](t, len(positions))
	numberOf := map[int32]int32{}
	for line, position := range positions {
		const missing = "`%s` must not have missing labels, but the label of %s "
		code := l.Codes[position]
		if code < 0 && byName {
			t.Fail(fault.Argument, missing+"%s is missing", l.Argument, side, fault.Quote(l.Names[position]))
		} else if code < 0 && l.Levels != nil { // labels that go by position are found by number
			t.Fail(fault.Argument, missing+"%d is missing", l.Argument, side, l.CountFrom+line)
		} else if code < 0 {
			t.Fail(fault.Argument, missing+"#%d is missing", l.Argument, side, line)
		}
		if _, seen := numberOf[code]; !seen {
			numberOf[code], codes = int32(len(codes)), append(codes, code)
		}
		numbers[line] = numberOf[code]
		t.Spend(50)
	}
	return numbers, codes
}

// forOtherSide says what to do if labels that were given for this side are meant for the other.
func (l Labels) forOtherSide(side matrix.Side) string {
	if lines, isByRole := map[string]string{"groups": "sites", "bins": "species"}[l.Argument]; isByRole {
		return "`" + l.Argument + "` is for the " + lines + ", so check `species`"
	}
	return fmt.Sprintf("pass them as `%s`", StrataArguments[side.Other()])
}

// byName returns the index of each line's label, or nil if the labels share no name with either
// side.
func (l Labels) byName(t *work.Task, side matrix.Side, lines [2]Lines) []int {
	if l.Names == nil {
		return nil
	}
	own, other := find(t, lines[side].Names, l.Names), side.Other()
	// Rows and columns can have names in common, such as numbers, so the side that matches more
	// names is taken to be the one that the labels are for.
	if (lines[side].Names == nil || own.missing != nil) && find(t, lines[other].Names, l.Names).found() > own.found() {
		t.Fail(fault.Argument, "`%s` labels the %ss, but these labels carry the names of the %ss; %s",
			l.Argument, side, other, l.forOtherSide(side))
	}
	refuse := func(problem string, names []string) {
		t.Fail(fault.Argument, "`%s` is matched to the %ss by name, %s %s; correct the names, or remove those of the "+
			"labels to go by position", l.Argument, side, problem, quoted(names))
	}
	switch {
	case own.found() == 0:
		return nil
	case own.missing != nil:
		refuse("and has no label for", own.missing)
	case own.givenTwice != nil:
		refuse("and has more than one label for", own.givenTwice)
	case own.wantedTwice != nil:
		refuse("but more than one "+side.String()+" is called", own.wantedTwice)
	}
	return own.positions
}

// byPosition returns the index of each line's label.
func (l Labels) byPosition(t *work.Task, side matrix.Side, lines [2]Lines) []int {
	positions := lines[side].byPosition(t, len(l.Codes))
	if len(positions) != lines[side].Count {
		advice := ""
		if len(l.Codes) == lines[side.Other()].Count {
			advice = fmt.Sprintf("; if they label the %ss, %s", side.Other(), l.forOtherSide(side))
		}
		t.Fail(fault.Argument, "%s%s", WrongCount(l.Argument, side, lines[side].Count, len(l.Codes)), advice)
	}
	return positions
}

// WrongCount says that labels that go by position are too few or too many.
func WrongCount(argument string, side matrix.Side, lines, labels int) string {
	return fmt.Sprintf("`%s` must have one label for each of the %s, not %d", argument, fault.Count(lines, side.String()),
		labels)
}

// Crossed labels lines alike if they are alike in both a and b. With nil for b, it returns a.
func Crossed(t *work.Task, a, b []int32) []int32 {
	if b == nil {
		return a
	}
	t.Claim(mapBytes*float64(len(a)), "the labels", "")
	crossed, firsts := work.Make[int32](t, len(a)), map[[2]int32]int32{}
	for line := range a {
		both := [2]int32{a[line], b[line]}
		if _, seen := firsts[both]; !seen {
			firsts[both] = int32(line)
		}
		crossed[line] = firsts[both]
		t.Spend(50)
	}
	return crossed
}

// RowsByCode returns the rows of a table that have each code, from 0 up to that many codes. It fails unless
// there is such a code for each of the rows.
func RowsByCode(t *work.Task, codes []int32, count, rows int) [][]uint32 {
	isStray := func(code int32) bool { return code < 0 || int(code) >= count }
	if len(codes) != rows || slices.ContainsFunc(codes, isStray) {
		t.Fail(fault.Argument, "every row of the result must have one of its labels")
	}
	sizes, all := work.Make[int](t, count), work.Make[uint32](t, rows)
	for _, code := range codes {
		sizes[code]++
	}
	byCode := work.Make[[]uint32](t, count)
	for code, size := range sizes {
		byCode[code], all = all[:0:size], all[size:]
	}
	for row, code := range codes {
		byCode[code] = append(byCode[code], uint32(row))
		t.Spend(3)
	}
	return byCode
}
