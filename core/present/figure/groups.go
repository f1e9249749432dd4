package figure

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
)

// groupFields are the labels of a result's "groups", and the number of each row's among them.
var groupFields = []string{"groups", "group_codes"}

// block is a group, with the rows of a result or the sites that belong to it.
type block struct {
	label   string
	members []uint32
}

// readBlocks returns the groups that have any of that many rows, or nil if the result has no groups.
func readBlocks(t *work.Task, given record.Record, rows int) (blocks []block) {
	if !given.Has("groups") {
		return nil
	}
	labels := given.Texts(t, "groups")
	for code, members := range names.RowsByCode(t, given.Words(t, "group_codes"), len(labels), rows) {
		if len(members) > 0 {
			blocks = work.Append(t, blocks, block{label(labels[code]), members})
		}
	}
	return blocks
}

// inOrder returns the members of one block after another.
func inOrder(t *work.Task, blocks []block) (members []uint32) {
	for _, b := range blocks {
		members = work.Append(t, members, b.members...)
	}
	return members
}

// describeBlocks lays the blocks along an axis whose places count from 0. It gives the "group_labels", and where
// the "group_starts", "group_middles" and "group_ends" are. Too many groups to tell apart get none.
func describeBlocks(blocks []block) record.Record {
	if len(blocks) > mostNamed {
		blocks = nil
	}
	var labels []string
	var starts, middles, ends []float64
	start := -0.5
	for _, b := range blocks {
		end := start + float64(len(b.members))
		labels, starts, ends = append(labels, b.label), append(starts, start), append(ends, end)
		middles, start = append(middles, (start+end)/2), end
	}
	return record.Record{
		record.Of("group_labels", labels...), record.Of("group_starts", starts...),
		record.Of("group_middles", middles...), record.Of("group_ends", ends...),
	}
}
