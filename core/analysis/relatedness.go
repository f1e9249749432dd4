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
	"newick", "branch_from", "branch_to", "branch_length", "tips", "rooted",
	"distances", "distances_shape", "distances_rows", "distances_columns",
}

// The choices of the option "pool".
const (
	poolOfMatrix = iota
	poolOfTree
	poolOfGroup
)

// A relater gives a study the tree or distances of its species. Those are some of the matrix's, or nil for all.
// It checks the branches that the statistics will use.
type relater func(study *statistics.Study, species []uint32, use []statistics.Statistic)

func hasRelatives(given record.Record) bool {
	return given.Has("newick") || given.Has("tips") || given.Has("distances")
}

// readRelatedness reads any tree or distances that the options give.
//
// With the wholePool, the species that are in the tree or distances but not in the matrix are appended to the
// data as empty lines. It then also returns the fields of the plan that list those species.
func readRelatedness(
	t *work.Task, study *statistics.Study, given record.Record, wholePool bool,
) (relater, record.Record) {
	hasTree := given.Has("newick") || given.Has("tips")
	switch {
	case hasTree && given.Has("distances"):
		t.Fail(fault.Argument, "give a `tree` or `distances`, not both")
	case !hasRelatives(given) && wholePool:
		t.Fail(fault.Argument, "pool = \"tree\" needs a `tree` or `distances`")
	case !hasRelatives(given):
		return func(*statistics.Study, []uint32, []statistics.Statistic) {}, nil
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
		study.Unrooted = whole.Unrooted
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
	return func(study *statistics.Study, species []uint32, use []statistics.Statistic) {
		own := chosen
		if species != nil {
			own = work.Pick(t, chosen, species)
		}
		if hasTree {
			whole.CheckLengths(t, own, slices.ContainsFunc(use, func(s statistics.Statistic) bool { return s.ReadsRoot }))
			study.Tree = whole.Prune(t, own)
			study.Distances = distances.AlongTree(t, study.Tree)
		} else {
			study.Distances = distances.FromTable(t, table, own)
		}
	}, planned
}

func readTree(t *work.Task, given record.Record) *tree.Tree {
	if given.Has("newick") {
		return tree.New(t, tree.ParseNewick(t, given.Text(t, "newick", "")))
	}
	return tree.New(t, tree.Branches{
		From: given.Wholes(t, "branch_from"), To: given.Wholes(t, "branch_to"),
		Lengths: given.Numbers(t, "branch_length"), Tips: given.Texts(t, "tips"), Rooted: given.Flag(t, "rooted"),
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
