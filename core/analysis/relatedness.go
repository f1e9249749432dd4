package analysis

import (
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
	"baberuth/core/statistics/relatedness/tree"
)

// relatednessOptions are the options that give a tree or distances.
// docs/c-abi.md describes them.
var relatednessOptions = []string{
	"newick", "branch_from", "branch_to", "branch_length", "tips",
	"distances", "distances_shape", "distances_rows", "distances_columns",
}

// readRelatedness adds to the study any tree or distances that the options give.
//
// If the option "pool" is "tree", the species that are in the tree or distances but not in the matrix
// are appended to the data as empty lines. It then returns the fields of the plan that list those
// species.
func readRelatedness(t *work.Task, study *statistics.Study, given record.Record) record.Record {
	hasTree := given.Has("newick") || given.Has("tips")
	wholePool := t.ChooseByPrefix("pool", given.Text(t, "pool", "matrix"), []string{"matrix", "tree"}) == 1
	switch hasDistances := given.Has("distances"); {
	case hasTree && hasDistances:
		t.Fail(fault.Argument, "give a `tree` or `distances`, not both")
	case !hasTree && !hasDistances && wholePool:
		t.Fail(fault.Argument, "pool = \"tree\" needs a `tree` or `distances`")
	case !hasTree && !hasDistances:
		return nil
	}
	var (
		whole   *tree.Tree
		table   distances.Given
		known   names.Known
		chosen  []int // for each species, its position in the tree's tips or in the table
		planned record.Record
	)
	lines := names.ReadLines(t, given, study.Data.Shape())
	if hasTree {
		whole = readTree(t, given)
		known = names.Known{Names: whole.Tips, Owner: "the tree", Item: "tip"}
	} else {
		table, known = readTable(t, given, lines[study.Species].Names)
	}
	if known.Names == nil {
		chosen = byPosition(t, table.Size, lines[study.Species])
	} else {
		known.Check(t)
		chosen = known.Species(t, lines, study.Species)
	}
	if wholePool && len(chosen) < len(known.Names) {
		var added []string
		chosen, added = appendUnchosen(t, chosen, known.Names)
		study.Data = study.Data.Padded(t, study.Species, len(added))
		planned = record.Record{record.Of("added", int64(len(added))), record.Of("added_names", added...)}
	}
	if hasTree {
		study.Tree = whole.Prune(t, chosen)
		study.Distances = distances.AlongTree(t, study.Tree)
	} else {
		study.Distances = distances.FromTable(t, table, chosen)
	}
	return planned
}

func readTree(t *work.Task, given record.Record) *tree.Tree {
	if given.Has("newick") {
		return tree.New(t, tree.ParseNewick(t, given.Text(t, "newick", "")))
	}
	return tree.New(t, tree.Branches{
		From: given.Wholes(t, "branch_from"), To: given.Wholes(t, "branch_to"),
		Lengths: given.Numbers(t, "branch_length"), Tips: given.Texts(t, "tips"),
	})
}

// appendUnchosen appends to chosen all the other positions in known, and also returns the names at
// those. They are sorted by name, so that the nulls do not depend on the order of a tree's tips.
func appendUnchosen(t *work.Task, chosen []int, known []string) (all []int, added []string) {
	taken := work.Make[bool](t, len(known))
	for _, position := range chosen {
		taken[position] = true
	}
	all = append(work.Make[int](t, len(known))[:0], chosen...)
	for position := range known {
		if !taken[position] {
			all = append(all, position)
		}
	}
	slices.SortFunc(all[len(chosen):], func(a, b int) int {
		t.Spend(20)
		return strings.Compare(known[a], known[b])
	})
	for _, position := range all[len(chosen):] {
		added = work.Append(t, added, known[position])
	}
	return all, added
}
