package names

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Lines describes the rows or the columns of a matrix. Values also uses it for the values of a
// statistic.
type Lines struct {
	Count int
	Names []string // or nil
}

// Labels are the stratum labels that the user gave for one side.
type Labels struct {
	Codes []int32  // equal for equal labels, and negative for a missing one
	Names []string // or nil
	// Kept is nonzero for each line of the user's table that is in the matrix, or is nil if there
	// was no table. Labels that are matched by position may be given for the table's lines or for
	// the matrix's.
	Kept []uint8
}

var strataArguments = [2]string{"`strata`", "`column_strata`"}

// CheckCount fails unless there is a label for each line of a side. otherLines is the number of lines on
// the other side, or -1 if the labels should not be suggested for that.
func CheckCount(t *work.Task, side matrix.Side, labels, lines, otherLines int) {
	const wrong = "%s must have one label for each of the %s, not %d"
	switch count, other := fault.Count(lines, side.String()), side.Other(); labels {
	case lines:
	case otherLines:
		t.Fail(fault.Argument, wrong+"; if they label the %ss, pass them as %s",
			strataArguments[side], count, labels, other, strataArguments[other])
	default:
		t.Fail(fault.Argument, wrong, strataArguments[side], count, labels)
	}
}

// Strata matches the labels to the lines of a side, by name if they share any names and otherwise by
// position. It writes each line's stratum to strata, numbering them from 0 in order of first
// appearance.
func Strata(t *work.Task, labels Labels, side matrix.Side, lines [2]Lines, strata []int64) {
	positions := labels.byName(t, side, lines)
	byName := positions != nil
	if !byName {
		positions = labels.byPosition(t, side, lines)
	}
	t.Claim(mapBytes*float64(len(positions)), "the strata", "")
	numbers := map[int32]int64{}
	for line, position := range positions {
		const missing = "%s must not have missing labels, but the label of %s "
		code := labels.Codes[position]
		if code < 0 && byName {
			t.Fail(fault.Argument, missing+"%s is missing", strataArguments[side], side, fault.Quote(labels.Names[position]))
		} else if code < 0 {
			t.Fail(fault.Argument, missing+"#%d is missing", strataArguments[side], side, line)
		}
		if _, seen := numbers[code]; !seen {
			numbers[code] = int64(len(numbers))
		}
		strata[line] = numbers[code]
		t.Spend(50)
	}
}

// byName returns the index of each line's label, or nil if the labels share no name with either
// side.
func (l Labels) byName(t *work.Task, side matrix.Side, lines [2]Lines) []int {
	if l.Names == nil {
		return nil
	}
	own, argument := find(t, lines[side].Names, l.Names), strataArguments[side]
	// Rows and columns can have names in common, such as numbers, so the side that matches more
	// names is taken to be the one that the labels are for.
	if lines[side].Names == nil || own.missing != nil {
		if other := side.Other(); find(t, lines[other].Names, l.Names).found() > own.found() {
			t.Fail(fault.Argument, "%s labels the %ss, but these labels carry the names of the %ss; pass them as %s",
				argument, side, other, strataArguments[other])
		}
	}
	const remedy = "; correct the names, or remove those of the labels to go by position"
	switch {
	case own.found() == 0:
		return nil
	case own.missing != nil:
		t.Fail(fault.Argument, "%s is matched to the %ss by name, and has no label for %s"+remedy,
			argument, side, quoted(own.missing))
	case own.givenTwice != nil:
		t.Fail(fault.Argument, "%s is matched to the %ss by name, and has more than one label for %s"+remedy,
			argument, side, quoted(own.givenTwice))
	case own.wantedTwice != nil:
		t.Fail(fault.Argument, "%s is matched to the %ss by name, but more than one %[2]s is called %s"+remedy,
			argument, side, quoted(own.wantedTwice))
	}
	return own.positions
}

// byPosition returns the index of each line's label. If there is a label for each line of the table,
// it skips those of the lines that were dropped.
func (l Labels) byPosition(t *work.Task, side matrix.Side, lines [2]Lines) []int {
	positions, forTable := work.Make[int](t, len(l.Codes))[:0], len(l.Codes) == len(l.Kept)
	for position := range l.Codes {
		if !forTable || l.Kept[position] != 0 {
			positions = append(positions, position)
		}
	}
	if len(positions) != lines[side].Count {
		CheckCount(t, side, len(l.Codes), lines[side].Count, lines[side.Other()].Count)
	}
	return positions
}
