// Package summary compares the values of statistics on the data with their values on the nulls, the
// random matrices from a model. It gives means, standard deviations, effect sizes and p-values.
//
// # Summaries
//
// A [Summary] accumulates nulls, and then gives a table. There are several kinds, since a statistic with
// many values cannot afford to store them all for every null:
//
//   - [AllValues] stores every value, for statistics of the whole matrix, and passes them to [Compare].
//   - [Tallies] keeps exact sums of counts, for the sites that each pair of species shares.
//   - [Deviations] keeps fixed-point sums of the deviations from the observed values, for statistics
//     of each site, species or pair of sites, or binned sums if those have no bound.
//     [Canape] builds on it to classify the sites, and [Assembly] their pairs.
//   - [Ranks] only counts the nulls on either side of each value, for [AssemblyByBin].
//   - [Stochasticity] stores every value too, and sums up each group with [Resamples] of its sites.
//
// Tallies and Deviations test many values at once, and correct their p-values with an [Adjustment].
// That of Westfall and Young, and the empirical false discovery rate, need a [SecondPass] over the nulls
// (scores.go).
//
// # Splitting the nulls
//
// Nulls are numbered, and can be added in any order, a [Range] at a time. Within a process, each
// goroutine puts its values into a [Receiver] that comes from Summary.Expect. Between processes, a
// summary's state travels as a part: a record that Summary.Part gives and Summary.Merge takes.
//
// The result is identical, to the last digit, however the nulls were split and whatever the CPU. So
// every sum is either exact or made in a fixed order, and products are wrapped in float64(...), which
// keeps the compiler from fusing them with an addition.
package summary
