//go:build !amd64 || noasm

package kernel

// Best returns the highest tier that the CPU and the build support.
func Best() Tier { return Portable }

var (
	trade           = tradePortable
	tradeLists      = tradeListsPortable
	tradeRound      = tradePortable
	tradeListsRound = tradeListsPortable
	match           = matchPortable
	transposeBlock  = transposePortable
	overlaps        = overlapsPortable
	unionOnes       = unionOnesPortable
)

func transposeWords(target, source []uint64) {
	transposePortable(target, 1, len(target), source, 1, len(source))
}
