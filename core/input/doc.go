// Package input reads matrices from the buffers of the host, and
// holds the rules for what a cell may contain. docs/data.md states those rules for users.
//
// # Terms
//
// A line is a row or a column, and a side is all the rows or all the columns. A place is an index
// along a line, and the line of the other side with that index is the crossing line. A presence is
// a cell above 0. A mask is a matrix that marks cells, such as the fixed or the missing ones.
//
// # Reading
//
// There are three containers, each with a Load method that returns a [matrix.Data]:
//
//   - [Dense] is a strided array, such as an R matrix or a NumPy array.
//   - [Sparse] is a matrix in compressed sparse row or column form.
//   - [Table] is a data frame. Its Load drops blank lines, finds the column of row names, explains
//     any other text (text.go), and reads the remaining cells as a Dense.
//
// All three then run the same survey of the cells (survey.go). It fails on cells that
// are missing, negative or infinite. It gives a notice where the data is valid but may not be what
// the user meant: counts that are read as presences, a header that looks like a row of data
// (lost_header.go), or lines that look like neither species nor sites (suspects.go). The thresholds in
// those guesses are rules of thumb. Last, any [Mask] of fixed cells and any [Probabilities] are matched
// to the matrix.
//
// Distances, masks, probabilities and coordinates that come as data frames go through the first stages of a Table
// (side_tables.go).
//
// Messages refer to a line by its position in the user's table, before any lines were dropped.
package input
