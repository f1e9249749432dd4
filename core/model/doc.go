// Package model defines what a null model is, and holds what the models have in common. The models
// themselves are in the packages margins and direct, which register them here.
//
// # From options to nulls
//
// A null is one random matrix. A [Kind] is an entry in the catalogue of models, such as "margins"
// or "rows", and says what its nulls keep. Package sampler goes from there in these steps:
//
//  1. [Options.Resolve] finds the Kind, fills in the defaults and rejects options that conflict.
//  2. [Kind.Fit] checks that the data suits the model.
//  3. [SplitFixed] sets aside the presences in fixed cells, which no model may move.
//  4. Kind.Open prepares a [Model] for the other presences. All goroutines share it.
//  5. [WithFixedPresences] wraps the Model so that its nulls get the fixed presences back.
//  6. Each goroutine asks the Model for a [Null], a workspace in which it draws one null after another.
//
// Null i depends only on the data, the options and i, because it takes its random numbers from
// [Options.Stream]. So the number of threads cannot change a result.
//
// # Lines and strata
//
// A line is a row or a column, and a side is all the rows or all the columns. A place is an index
// along a line, and the line of the other side with that index is the crossing line. Code that is
// written in these terms serves both sides.
//
// Strata are groups of rows, or of columns, that the user has labelled. Where a row stratum and a
// column stratum cross they form a [Submatrix], which is randomized on its own. With no strata, the
// whole matrix is the only submatrix. A [Partition] lists the data's presences submatrix by
// submatrix, and within each by [Segment], the part of one line that lies in that submatrix.
//
// # Values
//
// Most models move only presences. [Abundances] says what becomes of the data's counts or cover
// values, which package abundance then assigns to the presences of each null.
package model
