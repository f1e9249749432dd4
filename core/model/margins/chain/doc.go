// Package chain implements Markov chains on the binary matrices that have given margins.
//
// A line is a row or a column, and a side is all the rows or all the columns. A line's items are
// the positions of its presences, and a line is richer than another if it has a larger total. A
// step is symmetric if it leads from matrix A to matrix B as often as from B to A. A chain of
// symmetric steps that can reach every matrix converges to the uniform distribution.
//
// A [Factory] is made once for a set of margins, and gives each goroutine a [Chain] of its own.
// Most factories expect the margins of a block (see package galeryser), in which no line is empty or
// full.
//
// # The default chain
//
// A trade takes two lines of one side, leaves the items that they share, and deals out the others
// at random so that each line keeps its total. A step of [Rounds] is a round, which pairs off all
// the lines of one side and trades every pair. The schedule says which side trades in each round
// (schedule.go), and the pairing says which lines become partners (pairing.go, rich_rows.go and
// groups.go). Both depend only on the margins, so they affect how fast the chain mixes but not what
// it converges to. meetings.go describes the pairing to package calibrate.
//
// In the stream for hard cases (streams.go), lines with few others like them make extra trades after
// each round (lonely_lines.go).
//
// # Fixed cells and graphs
//
// A [MaskedBlock] is a block in which some cells are fixed as absences, such as the diagonal of a
// graph. An absence that is not fixed is a free absence. Its chain runs either rounds of trades
// that avoid the fixed cells (masked_trades.go) or rounds of edge switches (switches.go). Neither
// can always reach every matrix, so two kinds of extra move are made between rounds
// (extra_moves.go): loop moves, and local swaps for the half-fixed lines, in which at least half
// the cells are fixed.
//
// Those are too slow where the free cells form large loops around fixed ones. In the stream for hard
// cases, such masks (open_masks.go) get worms instead, which move presences along random paths of any
// length (worms.go). A model of the cells' odds (masked_odds.go) spreads those evenly (worm_weights.go).
//
// # Chains from the literature
//
// [NewCurveball], [NewOriginal], [NewTrialSwap], [NewSwap] and [Swapper] change two rows in each
// step. A checkerboard is a 2 x 2 submatrix with presences on one diagonal and absences on the
// other, and a swap exchanges the two diagonals.
//
// # Reproducibility
//
// A seed must give the same nulls in every release. So the order of the random draws here must not
// change, and neither must any constant that affects a draw, even one that was chosen only for
// speed. Comments call such choices part of the random stream. Costs, such as the arguments of
// Task.Spend, are rough estimates in nanoseconds.
package chain
