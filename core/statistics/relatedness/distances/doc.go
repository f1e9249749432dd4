// Package distances sums the distances between species, for statistics such as the mean pairwise
// distance (MPD) and the mean nearest taxon distance (MNTD).
//
// A [Metric] defines the distances. [AlongTree] takes them from the paths of a phylogeny, and
// [FromTable] from a table that the user gave. Traits give a [Euclidean] one, or a table from [Tabulate].
// A metric is read-only, and gives each goroutine a [Calculator], which has the scratch space for computing sums.
//
// The sums are over a [Community], the species of one site with a weight for each. A community
// identifies a species by its position in [Metric.Order], not by its line in the matrix. On a tree,
// that position is the number of the species' tip.
//
// Sums between sites compare all the sites with a batch of up to [BatchSize] communities at once.
// Each community of the batch has one lane, or element, of a [kernel.Lanes] vector, so that vector
// instructions can work on the whole batch together.
package distances
