// Package exact counts the binary matrices with given margins, and draws among them exactly
// uniformly, by the dynamic programming of Miller & Harrison (2013).
//
// The rows are filled one at a time, from the largest total down. A column's need is the number of
// presences that it still lacks. Columns with the same need are interchangeable, so a partly filled
// matrix is summarized by a state, whose entry j is the number of columns that need more than j. A
// state is packed into a few words, called its key.
//
// Each row is filled in stages. Stage j puts presences in s of the n columns that need exactly j+1,
// which can be done in n choose s ways. That lowers entry j of the state by s, and changes nothing
// else. A layer maps each state that is possible after a stage to the number of ways to reach it.
// The last layer has one state, in which no column needs anything, and its count is the number of
// matrices.
//
// [Count] keeps only the latest layer. A [Table] keeps them all, so that a [Walker] can draw a
// matrix by walking back through them. The layers can grow very large, so a [Budget] stops the
// computation at fixed limits of memory and work.
package exact
