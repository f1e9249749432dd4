//go:build !amd64 || noasm

package kernel

// Best returns the highest tier that the CPU and the build support.
func Best() Tier { return Portable }

// Without assembly, every routine is its portable version.
var (
	trade           = tradePortable
	tradeRound      = tradeRoundPortable
	tradeLists      = tradeListsPortable
	tradeListsRound = tradeListsPortable
	scatterAhead    = scatterPortable
	match           = matchPortable
	transposeBlock  = transposePortable
	transposeWords  = transposeWordsPortable
	overlaps        = overlapsPortable
	unionOnes       = unionOnesPortable
	squaredCounts   = squaredCountsPortable
	positions       = positionsPortable
	spread          = spreadPortable
	relaxBranches   = relaxBranchesPortable
	sumUpward       = sumUpwardPortable
	sumDownward     = sumDownwardPortable
	addRows         = addRowsPortable
	addSmaller      = addSmallerPortable
)
