//go:build !amd64 || noasm

package kernel

import "baberuth/core/base/random"

// Best returns the highest tier that the CPU and the build support.
func Best() Tier { return Portable }

// Without assembly, every routine is its portable version.
var (
	trade           = tradePortable
	tradeLists      = tradeListsPortable
	tradeListsRound = tradeListsPortable
	scatterAhead    = scatterPortable
	match           = matchPortable
	transposeBlock  = transposePortable
	overlaps        = overlapsPortable
	unionOnes       = unionOnesPortable
	squaredCounts   = squaredCountsPortable
	positions       = positionsPortable
	spread          = spreadPortable
	relaxBranches   = relaxBranchesPortable
	sumUpward       = sumUpwardPortable
	sumDownward     = sumDownwardPortable
	addRows         = addRowsPortable
)

func tradeRound(lines []uint64, width int, _ []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	tradePortable(lines, width, pairs, stream, scratch)
}

func transposeWords(target, source []uint64) {
	transposePortable(target, 1, len(target), source, 1, len(source))
}
