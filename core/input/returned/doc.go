// Package returned reads what the user's own statistic returned, and finds each of a test's values in it.
//
// The host takes the returned object apart into pieces: vectors, matrices, tables, or distances. It passes
// on their numbers as they lie, with their shapes and labels, which are the [Layout]. From the layout
// alone, [ForMatrix], [Wanted.ForLines] and [Wanted.ForPairs] tell where each value is. Nulls that share
// a layout therefore need that work only once.
package returned
