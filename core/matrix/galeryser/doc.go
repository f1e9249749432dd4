// Package galeryser answers the questions that row and column totals alone can settle: whether any
// binary matrix has them ([Check]), what one such matrix is ([Build]), and which cells are the same
// in all of them ([Blocks]).
//
// All three rest on the Gale-Ryser theorem. A column with total c can supply at most min(c, k)
// presences to any k rows. If the row and column totals have the same sum, a matrix exists exactly
// when, for every k, the columns can supply what the k richest rows (those with the largest totals)
// need. The slack at k is the supply less the need. The supply is the sum of the first k terms of
// the conjugate of the column totals, whose term i is the number of columns with a total of at
// least i ([AtLeast]).
//
// A cell is forced if it has the same value in every matrix. The other cells form blocks, which are
// submatrices that can be randomized independently of each other. [MaskedBlocks] finds them when
// some cells are also fixed by a mask.
package galeryser
