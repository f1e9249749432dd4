// Package names lines things up by name, so that their order cannot change a result.
package names

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/work"
)

// match says where each of the wanted names stands among some given ones.
type match struct {
	positions []int // among the given; of no use unless the match is complete
	missing   []string
	// The wanted names that occur more than once: among the given, and among the wanted.
	givenTwice, wantedTwice []string
}

// mapBytes is about what a name takes in a map.
const mapBytes = 64

// find matches names. Two equal lists match in order, since their repeats leave no doubt.
func find(t *work.Task, wanted, given []string) match {
	if slices.Equal(wanted, given) {
		return match{positions: work.UpTo[int](t, len(wanted))}
	}
	m := match{positions: work.Make[int](t, len(wanted))}
	type entry struct{ position, given, wanted int }
	t.Claim(mapBytes*float64(len(given)), "matching the names", "")
	entries := make(map[string]entry, len(given))
	for position, name := range given {
		entries[name] = entry{position: position, given: entries[name].given + 1}
		t.Spend(100)
	}
	for i, name := range wanted {
		e, found := entries[name]
		if t.Spend(100); !found {
			m.missing = append(m.missing, name)
			continue
		}
		if e.wanted++; e.wanted == 2 {
			m.wantedTwice = append(m.wantedTwice, name)
		} else if e.wanted == 1 && e.given > 1 {
			m.givenTwice = append(m.givenTwice, name)
		}
		m.positions[i], entries[name] = e.position, e
	}
	return m
}

func (m match) found() int { return len(m.positions) - len(m.missing) }

func quoted(names []string) string { return fault.List(names, fault.Quote) }
