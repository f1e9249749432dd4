// Package margins implements the fixed-margins model, "margins", whose nulls are uniform among the
// matrices with the data's row and column totals. The models "directed" and "undirected" for graphs
// are special cases of it (graphs.go). Importing the package registers all three with package
// model.
//
// The totals force some cells to be the same in every matrix. The other cells of each stratum split
// into blocks, which are submatrices that can be drawn independently (blocks.go). A null is kept as
// one matrix for each block, and is assembled into a whole matrix only on demand (assembly.go).
// Blocks with the same totals share their chains (twins.go).
//
// A method is a way to draw the blocks, and methods.go has the table of them. There are three
// kinds:
//
//   - Most run a fresh Markov chain for each null (chains.go), whose default number of steps comes
//     from package calibrate (length.go). The default method starts every null from the hub, a
//     matrix that is found by running the chain backward from the data. The others start from the
//     data. With probabilities, its chains are those of package uneven.
//   - The sequential methods take all their nulls from one long chain (sequence.go).
//   - The exact method draws from tables of counts, and needs no chain (exact.go).
package margins
