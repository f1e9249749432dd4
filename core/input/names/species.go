package names

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Known lists the species in a tree or in a table of distances.
type Known struct {
	Names []string
	// Owner is what messages call the tree or the table, and Item is what they call one of its
	// entries.
	Owner, Item string
}

// Check fails the task if a name is blank or repeated.
func (k Known) Check(t *work.Task) {
	if slices.Contains(k.Names, "") {
		t.Fail(fault.Data, "%s has a %s with no name", k.Owner, k.Item)
	}
	if repeated := repeats(t, k.Names); repeated != nil {
		t.Fail(fault.Data, "%s has more than one %s called %s", k.Owner, k.Item, quoted(repeated))
	}
}

func repeats(t *work.Task, names []string) (repeated []string) {
	t.Claim(mapBytes*float64(len(names)), "matching the names", "")
	counts := make(map[string]int, len(names))
	for _, name := range names {
		counts[name]++
		if counts[name] == 2 {
			repeated = append(repeated, name)
		}
		t.Spend(100)
	}
	return repeated
}

// Species returns the position among the known names of each species, that is, of each line on that
// side of the matrix. It fails the task unless they all match. Check must have been called first.
func (k Known) Species(t *work.Task, lines [2]Lines, side matrix.Side) []int {
	own := lines[side].Names
	m := find(t, own, k.Names)
	if own == nil || m.missing != nil {
		if other := side.Other(); find(t, lines[other].Names, k.Names).found() > m.found() {
			t.Fail(fault.Data, "the names in %s are those of the matrix's %s, not its %s; pass species = %q",
				k.Owner, other.Plural(), side.Plural(), other.Plural())
		}
	}
	if own == nil {
		t.Fail(fault.Data, "species are matched to %s by name, but the %s of the matrix have no names",
			k.Owner, side.Plural())
	}
	if m.missing != nil {
		t.Fail(fault.Data, "%s lacks %d of the %d species: %s; %s",
			k.Owner, len(m.missing), len(own), quoted(m.missing),
			cmp.Or(k.adviceOnSpelling(t, m.missing), "correct the names, or remove those species from the matrix"))
	}
	if m.wantedTwice != nil {
		t.Fail(fault.Data, "species are matched to %s by name, but more than one %s is called %s",
			k.Owner, side, quoted(m.wantedTwice))
	}
	return m.positions
}

// Found returns how many of the names are known.
func (k Known) Found(t *work.Task, names []string) int { return find(t, names, k.Names).found() }

// adviceOnSpelling points out the missing names that are only spelt differently, or returns "".
func (k Known) adviceOnSpelling(t *work.Task, missing []string) string {
	t.Claim(2*mapBytes*float64(len(k.Names)), "matching the names", "")
	spellings := make(map[string]string, len(k.Names))
	for _, name := range k.Names {
		spellings[normalized(name)] = name
		t.Spend(300)
	}
	alike, example := 0, ""
	for _, name := range slices.Backward(missing) {
		if spelling, found := spellings[normalized(name)]; found {
			alike, example = alike+1, fmt.Sprintf("%s for %s", fault.Quote(spelling), fault.Quote(name))
		}
		t.Spend(300)
	}
	if alike == 0 {
		return ""
	}
	return fmt.Sprintf("%d of them differ only by spaces, dots, underscores, case or the like, since it has %s; "+
		"make the names agree (read.csv changes them unless check.names = FALSE)", alike, example)
}

// normalized removes the differences that programs introduce into a name. It keeps only letters and
// digits, in lower case, and drops the X that R puts before a leading digit.
func normalized(name string) string {
	plain := strings.Map(func(letter rune) rune {
		if !unicode.IsLetter(letter) && !unicode.IsDigit(letter) {
			return -1
		}
		return unicode.ToLower(letter)
	}, name)
	if len(plain) > 1 && plain[0] == 'x' && '0' <= plain[1] && plain[1] <= '9' {
		return plain[1:]
	}
	return plain
}

// EqualIgnoringSpelling reports whether two lists have the same names in the same order, ignoring case,
// punctuation, spaces and R's leading X.
func EqualIgnoringSpelling(a, b []string) bool {
	return slices.EqualFunc(a, b, func(x, y string) bool { return normalized(x) == normalized(y) })
}

// Positions returns the index of each wanted name among the given ones, and fails the task if one is
// missing or repeated. The other parameters are for the message: the given names are those on that
// side of that argument, and noun says what a wanted name stands for, such as "site".
func Positions(t *work.Task, wanted, given []string, argument string, side matrix.Side, noun string) []int {
	m := find(t, wanted, given)
	if m.missing != nil {
		advice := Known{Names: given}.adviceOnSpelling(t, m.missing)
		if advice != "" {
			advice = "; " + advice
		}
		t.Fail(fault.Data, "`%s` is matched by name, and has no %s for the %s %s%s",
			argument, side, noun, quoted(m.missing), advice)
	}
	if twice := slices.Concat(m.givenTwice, m.wantedTwice); len(twice) > 0 {
		t.Fail(fault.Data, "`%s` is matched by name, but more than one %s is called %s", argument, noun, quoted(twice))
	}
	return m.positions
}
