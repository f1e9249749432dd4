// Package sampler draws the nulls of a matrix under any registered model.
//
// A [Sampler] is a matrix together with fully resolved options, including the seed and the number
// of steps. [New] makes one from [Options], and [Open] from a record, which is how options arrive
// from the host: the R, Python or C program that calls the library.
//
// Nulls are numbered from 0. Null i depends only on the matrix, the options and i, so nulls can be
// drawn in any order, on any thread or machine. [Sampler.Each] draws a [Selection] of them in
// parallel, and hands each to a [Visitor]. [Sampler.Trace] instead follows chains as they move away
// from the data, to show how fast they mix.
//
// [Sampler.Save] and [Restore] turn a sampler into bytes and back. The format version identifies
// the layout of those bytes, and the stream version identifies the algorithms that turn a seed into
// nulls. Old versions of both stay supported.
//
// A sampler builds its model in layers. Presences in fixed cells are set aside. The base model
// draws the other presences. Any abundances are then dealt over those, unless the base model
// carries the values along itself. Finally the presences that were set aside are put back. With
// pools, it holds such a sampler for each group of sites; see pools.go.
//
// Each option is declared once, in options.go.
package sampler
