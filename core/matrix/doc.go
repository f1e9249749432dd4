// Package matrix stores presence-absence matrices, and cuts them up and puts them together again.
//
// A presence is a cell that holds a 1. A line is a row or a column, a [Side] is all the rows or all
// the columns, and a line's total is its number of presences. The [Margins] are the totals of both
// sides.
//
// # Storage
//
// A [Matrix] has one of two layouts. [Bits] packs a bit for each cell, and [Lists] lists the
// columns present in each row, which suits very sparse matrices. They behave alike in everything
// but time and memory. Both store rows, so code that works on columns works on the transpose.
//
// [Data] is a matrix that no longer changes, such as the user's, together with its margins and any
// values (abundances) of its presences. A mask is a Data whose presences mark cells of another
// matrix, such as those that are fixed.
//
// # Passing nulls on
//
// Statistics and outputs read each null through a [View], which works out the transpose and the
// totals only if they are asked for. A model that runs a chain shows its Matrix in a view. A model
// that builds each null directly adds the presences to a [Canvas], which returns a view.
//
// # Submatrices
//
// A model often randomizes parts of a matrix separately. A [Cutter] copies such a part out of the
// data as a [Window], which remembers where it came from, so that [Window.Paste] can write a
// randomized version back. When the columns have strata, the cutter first cuts each stratum of rows
// into a [Submatrix] for each stratum of columns. Windows from different submatrices can share rows, and a
// [Mosaic] writes those back together.
//
// # Costs
//
// Functions that can run long or allocate much take a [work.Task]. The numbers that they pass to
// its Spend method are rough estimates in nanoseconds, which only pace the checks for an interrupt.
package matrix
