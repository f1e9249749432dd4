package names

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// AmongFields are the fields that choose some of the species: "among" has their names or their positions,
// or else "among_flags" has a flag for every species.
var AmongFields = []string{"among", "among_flags"}

// ReadAmong returns the chosen species in the order in which they were given, or nil if there is no choice.
func ReadAmong(t *work.Task, given record.Record, lines [2]Lines, species matrix.Side) (chosen []uint32) {
	switch {
	case given.HasText("among"):
		chosen = amongByName(t, given.Texts(t, "among"), lines, species)
	case given.Has("among"):
		chosen = amongByPosition(t, given.Numbers(t, "among"), lines[species].Count, given.Whole(t, "count_from", 0))
	case given.Has("among_flags"):
		chosen = amongByFlag(t, given.Numbers(t, "among_flags"), lines[species])
	default:
		return nil
	}
	if len(chosen) == 0 {
		t.Fail(fault.Argument, "`among` chooses no species")
	}
	taken := work.Make[bool](t, lines[species].Count)
	for _, line := range chosen {
		if taken[line] {
			t.Fail(fault.Argument, "`among` has %s #%d more than once", species, line)
		}
		taken[line] = true
	}
	return chosen
}

func amongByName(t *work.Task, wanted []string, lines [2]Lines, species matrix.Side) []uint32 {
	m := find(t, wanted, lines[species].Names)
	switch {
	case m.missing != nil && find(t, wanted, lines[species.Other()].Names).found() > m.found():
		t.Fail(fault.Argument, "`among` chooses species, which are the %s, but it has names of the %s; check `species`",
			species.Plural(), species.Other().Plural())
	case m.missing != nil && lines[species].Names == nil:
		t.Fail(fault.Argument, "`among` has names, but the species have none; give their positions")
	case m.missing != nil:
		t.Fail(fault.Argument, "`among` has names that no species has: %s", quoted(m.missing))
	case m.givenTwice != nil:
		t.Fail(fault.Argument, "more than one species is called %s, so give `among` as positions", quoted(m.givenTwice))
	}
	chosen := work.Make[uint32](t, len(wanted))
	for n, position := range m.positions {
		chosen[n] = uint32(position)
	}
	return chosen
}

func amongByPosition(t *work.Task, positions []float64, count, first int) []uint32 {
	chosen := work.Make[uint32](t, len(positions))
	for n, position := range positions {
		if position != math.Trunc(position) || position < float64(first) || position >= float64(first+count) {
			t.Fail(fault.Argument, "the positions in `among` must be whole numbers from %d to %d, not %g",
				first, first+count-1, position)
		}
		chosen[n] = uint32(int(position) - first)
	}
	return chosen
}

func amongByFlag(t *work.Task, flags []float64, species Lines) (chosen []uint32) {
	positions := species.byPosition(t, len(flags))
	if len(positions) != species.Count || slices.ContainsFunc(flags, func(f float64) bool { return f != 0 && f != 1 }) {
		t.Fail(fault.Argument, "as flags, `among` must be true or false for each of the %d species", species.Count)
	}
	for line, position := range positions {
		if flags[position] == 1 {
			chosen = work.Append(t, chosen, uint32(line))
		}
	}
	return chosen
}
