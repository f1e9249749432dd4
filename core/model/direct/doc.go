// Package direct holds the models that draw each null directly and independently, with no Markov chain:
//
//   - uniform.go: "rows", "columns" and "fill"; uneven.go draws the first two with probabilities
//   - weighted.go: "rows_weighted" and "columns_weighted"
//   - labels.go: "row_labels" and "column_labels"
//   - table.go: "table"
//   - vazquez.go: "vazquez"
//
// Each file registers its models in its init function, so importing the package is all it takes to use them.
//
// A model supplies a drawFunc, which draws one submatrix (see package model for the terms) and adds its
// presences to a [matrix.Canvas]. It is written in terms of lines and places, so that one function
// serves both the row and the column version of a model. The rest is shared, and is in direct.go:
// partitioning the data by strata, starting each null's random stream, and looping over the submatrices.
//
// A seed must give the same nulls in every release. So the order in which random numbers are used
// must not change, and nor must any threshold that chooses between two ways to draw. Comments call
// such a threshold "part of the random stream". The numbers passed to [work.Task.Spend] are only rough
// costs in nanoseconds, which decide how often a loop checks for an interrupt.
package direct
