// Package overlap counts the items that lines have in common, which several families of statistics need.
// A [Counter] goes through the pairs of lines, and an [Index] sets each line against all the earlier
// ones at once.
package overlap
