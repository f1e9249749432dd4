// Package kernel holds the library's inner loops: pairing lines at random, trading between them,
// transposing, and the bit counts and distance sums behind the statistics. The functions work on
// plain slices, and the caller provides any scratch space.
//
// # Lines
//
// A line is a row or a column of a presence-absence matrix, and its items are the positions at
// which it has a presence. Lines are stored in one of two ways:
//
//   - As packed bits. Item j is bit j%64 of word j/64. The width is the number of words in a line,
//     so line i is lines[i*width:][:width].
//   - As index lists. Line i is its items in ascending order, items[starts[i]:starts[i+1]].
//
// # Trades and deals
//
// A trade, the move of the Curveball algorithm, takes a [Pair] of lines. Items that both lines have
// stay where they are. The n items that only one has are shared out again at random, so that the
// first line gets as many, k, as it had. Every row and column total is thus kept.
//
// That random choice of k among n items is called a deal, and is written as a string of n bits.
// [Deal] makes one. To deposit a deal is to move its bits, in order, to the positions of the n
// items, as x86's PDEP instruction does. A trade on packed bits thus has three stages: count n and
// k, deal, and rewrite the two lines. A trade on lists merges the lines into a buffer called the
// pool, deals, and distributes the pool to the lines again. Both give the same result from the same
// random stream.
//
// In a round, [Match] pairs off all the lines and each pair trades once. Those trades are
// independent, so [TradeRound] can take a batch of them through each stage together.
//
// # Tiers
//
// Each routine has a portable Go version, which is its definition. Most also have amd64 assembly
// that gives exactly the same bits, and a [Tier] says which version runs. So the CPU, and every
// threshold that chooses between versions, affects only speed. The assembly checks no bounds:
// buffers must be as large as the comments say. It is written by the program in the folder
// generate, and the build tag noasm leaves it out.
package kernel

//go:generate go -C generate run . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel
