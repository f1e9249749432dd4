// Package tree reads phylogenies and prepares them for the statistics.
//
// A tree passes through three forms:
//
//   - [Branches] is an unchecked list of branches, from [ParseNewick] or straight from the caller.
//   - [Tree] is the whole tree that the user gave, once [New] has checked it.
//   - [Pruned] is the part of it that leads to the species of one matrix. The statistics read this form.
//
// A tip is a node with no children, and the other nodes are inner nodes. The depth of a node is the
// length of its path from the root. A pruned tree numbers its tips from left to right, and finds the
// last common ancestor of two tips in constant time. So, given a site's tips in ascending order,
// [Pruned.SpannedLength] and [Pruned.Joins] take time in proportion to the number of those tips,
// however large the tree is.
//
// Nothing here is recursive, so a tree may have any number of levels.
package tree
