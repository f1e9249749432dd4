// Package statistics defines what a statistic is, and keeps the catalogue of built-in ones.
//
// # Terms
//
// One side of a matrix, the rows or the columns, holds the species, and the other holds the sites.
// A line is a row or a column. Its items are the lines of the other side at which it has a presence,
// and its total is the number of those. A site's total is its richness. Of two lines, the one with
// the larger total is the richer and the other is the poorer. A null is a random matrix from a model.
//
// # Computing a statistic
//
// A [Statistic] is an entry in the catalogue; [Find] looks one up. Its [Unit] says whether it gives
// one value for the whole matrix, or one for each site, species or pair of either.
//
//  1. Binding the statistic to a [Study], the data with any tree, distances or traits, gives a [Bound], which
//     goroutines may share.
//  2. Each goroutine asks that for an [Evaluator], which has its own scratch space.
//  3. The evaluator reads an [Input], which holds the data or one null after another, and puts the
//     values into a [Sink].
//
// Package analysis does this for several statistics at once, and connects them to a sampler.
//
// # Defining a statistic
//
// Each family of statistics is a package in this folder, whose files register them from init. Most are
// written as a formula, a plain function that an adapter turns into an evaluator. The adapters are in
// scalar.go for the whole matrix, lines.go for each site or species, and site_pairs.go for each pair of
// sites.
//
// A value must be identical on every CPU. That is why products are wrapped in float64(...), which keeps
// the compiler from fusing them with an addition. The numbers passed to Task.Spend are rough costs in
// nanoseconds, and decide only how often a loop checks for an interrupt.
package statistics
