package names

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// match says where each of the wanted names stands among some given ones.
type match struct {
	positions []int    // the index of each wanted name among the given; valid only if none is missing or repeated
	missing   []string // the wanted names that were not given
	// The wanted names that are repeated in the given list, and those that are repeated in the
	// wanted list.
	givenTwice, wantedTwice []string
}

// mapBytes is a rough estimate of the memory that one name takes in a map.
const mapBytes = 64

// find looks up the wanted names among the given ones. Two identical lists match in order even if
// they repeat names, since there is then no doubt about which is which.
func find(t *work.Task, wanted, given []string) match {
	if slices.Equal(wanted, given) {
		return match{positions: work.UpTo[int](t, len(wanted))}
	}
	m := match{positions: work.Make[int](t, len(wanted))}
	type entry struct{ position, given, wanted int } // the last two count the name's occurrences
	t.Claim(mapBytes*float64(len(given)), "matching the names", "")
	entries := make(map[string]entry, len(given))
	for position, name := range given {
		entries[name] = entry{position: position, given: entries[name].given + 1}
		t.Spend(100)
	}
	for i, name := range wanted {
		e, found := entries[name]
		t.Spend(100)
		if !found {
			m.missing = append(m.missing, name)
			continue
		}
		e.wanted++
		if e.wanted == 2 {
			m.wantedTwice = append(m.wantedTwice, name)
		} else if e.wanted == 1 && e.given > 1 {
			m.givenTwice = append(m.givenTwice, name)
		}
		m.positions[i], entries[name] = e.position, e
	}
	return m
}

// found returns how many of the wanted names were given.
func (m match) found() int { return len(m.positions) - len(m.missing) }

func quoted(names []string) string { return fault.List(names, fault.Quote) }
