// Package uneven has the chains for a block whose cells have odds of their own, from the user's probabilities. The
// chance of a matrix is in proportion to the product of the odds of its presences.
//
// Multiplying the odds of a whole line changes no matrix's chance, since all have that line's total. A [Block]
// rescales them in that way until independent cells would have the totals on average (fit.go). Both chains need that.
//
//   - Trades (trades.go) read their lines in order, and so are fast at any size. The fewer, longer lines meet in
//     a [Tournament].
//   - [Worms] (worms.go) serve in the stream for hard cases. A cell with odds near 0 is as good as fixed, and trades
//     can then miss whole flows, or seldom pair the lines that could exchange anything. Worms change every flow about
//     equally fast. How many make a round, and where they start, comes from a trial run (tails.go).
//
// The set-up reads the totals and the probabilities, and never the data's cells. It affects only how fast a chain
// mixes, but it is part of the random stream, and so is the matrix that the trial starts from.
package uneven
