package analysis

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// groupOptions are the options that give the groups of the sites.
var groupOptions = append([]string{"groups"}, names.LabelFields("groups")...)

// rows says which sites, species or pairs a test reports on. Its table has these rows for each statistic.
// They are in the order of the data, and pairs in that of R's dist.
type rows struct {
	unit   statistics.Unit
	side   matrix.Side // on which the unit's lines are
	lines  []uint32    // those that are tested, in ascending order
	among  []uint32    // the same in the user's order, or nil if all are tested
	groups *division   // or nil
}

func readRows(t *work.Task, study statistics.Study, unit statistics.Unit, given record.Record) rows {
	r := rows{unit: unit, side: unit.Side(study.Species)}
	r.lines = work.UpTo[uint32](t, study.Lines(r.side))
	if len(given.Only(slices.Concat(groupOptions, names.AmongFields)...)) == 0 {
		return r
	}
	lines := names.ReadLines(t, given, study.Data.Shape())
	r.among = names.ReadAmong(t, given, lines, study.Species)
	if r.among != nil {
		r.lines = slices.Sorted(slices.Values(r.among))
	}
	if given.Has("groups") {
		r.groups = readGroups(t, study, lines, given)
	}
	switch {
	case r.count() == 0 && r.among != nil:
		t.Fail(fault.Argument, "`among` must choose at least two species to make a pair")
	case r.count() == 0:
		t.Fail(fault.Argument, "only pairs within a group are tested, but no two sites are in the same one of the `groups`")
	case r.groups != nil && unit.IsPair():
		r.groups.notifyOfLoneSites(t, r.side)
	}
	return r
}

// notifyOfLoneSites names the sites that a test of pairs leaves out. A mistyped label is a common cause.
func (g *division) notifyOfLoneSites(t *work.Task, side matrix.Side) {
	lone := slices.DeleteFunc(slices.Clone(g.members), func(sites []uint32) bool { return len(sites) > 1 })
	if len(lone) > 0 {
		t.Notify(fault.Undefined, "a site that is alone in its group is in no pair, so the result leaves out %s",
			fault.List(lone, func(sites []uint32) string {
				return fmt.Sprintf("%s #%d (group %s)", side, sites[0], fault.Quote(g.labels[g.of[sites[0]]]))
			}))
	}
}

func readGroups(t *work.Task, study statistics.Study, lines [2]names.Lines, given record.Record) *division {
	if study.Data.IsOneMode() {
		t.Fail(fault.Argument, "`groups` labels sites, and a graph has only vertices; use `strata`, or test a subgraph")
	}
	groups := readDivision(t, given, "groups", study.Species.Other(), lines)
	return &groups
}

// WholeGroup labels all the sites, where a result needs a group and has none.
const WholeGroup = "all"

// groupsOrWhole returns the groups, or else one that has all the sites.
func (r rows) groupsOrWhole(t *work.Task) *division {
	if r.groups != nil {
		return r.groups
	}
	return &division{labels: []string{WholeGroup}, of: work.Make[int32](t, len(r.lines)), members: [][]uint32{r.lines}}
}

func (r rows) count() (count int) {
	if r.groups == nil || !r.unit.IsPair() {
		return r.unit.Among(len(r.lines))
	}
	for _, sites := range r.groups.members {
		count += statistics.Pairs(len(sites))
	}
	return count
}

// each visits the line of every row, or the two of its pair.
func (r rows) each(t *work.Task, visit func(row int, first, second uint32)) {
	row := 0
	for n, line := range r.lines {
		others := r.lines[n : n+1]
		if r.unit.IsPair() {
			others = r.lines
			if r.groups != nil {
				others = r.groups.members[r.groups.of[line]]
			}
			own, _ := slices.BinarySearch(others, line)
			others = others[own+1:]
		}
		for _, other := range others {
			visit(row, line, other)
			row++
		}
		t.Spend(10 + 3*len(others))
	}
}

// column returns a number for each row.
func (r rows) column(t *work.Task, of func(first, second uint32) int32) []int32 {
	column := work.Make[int32](t, r.count())
	r.each(t, func(row int, first, second uint32) { column[row] = of(first, second) })
	return column
}

// lineColumn returns the first line of each row, for 0, or the second, for 1.
func (r rows) lineColumn(t *work.Task, which int) []int32 {
	return r.column(t, func(first, second uint32) int32 { return int32([2]uint32{first, second}[which]) })
}

func (r rows) groupColumn(t *work.Task) []int32 {
	ofSite := r.groupsOrWhole(t).of
	return r.column(t, func(site, _ uint32) int32 { return ofSite[site] })
}

// byGroup returns the rows of each group.
func (r rows) byGroup(t *work.Task) [][]uint32 {
	return names.RowsByCode(t, r.groupColumn(t), len(r.groupsOrWhole(t).members), r.count())
}

// PairPositions lists the first and the second line of every pair of that many lines.
func PairPositions(t *work.Task, lines int) (first, second []int32) {
	r := rows{unit: statistics.PerSpeciesPair, lines: work.UpTo[uint32](t, lines)}
	return r.lineColumn(t, 0), r.lineColumn(t, 1)
}
