package kernel

import "baberuth/core/random"

// The trades of a round share no line, so they can go through each stage
// together, in batches. That fills vector lanes, and keeps one trade from waiting
// for the last. The draws are those of Trade.
const (
	batchPairs = 64
	// A batch also closes once it has this many items to deal, or to hold in the
	// pool, so that its stages find them in the cache.
	batchItems, batchPoolItems = 1 << 14, 1 << 12
	// batchWords is the size of the batch that starts the scratch.
	batchWords = 8 * batchPairs
)

// RoundWords returns the scratch that a round needs on lines of that width, if no pair has over n items.
// Lists count as a width of 0.
func RoundWords(n, width int) int {
	const overread = 16
	// The splits of m items never take more than m/2 words.
	return batchWords + max(ScratchWords(n), min(batchPairs*splitWords(n), batchItems/2+splitWords(n))+overread) + differenceWords(width) + 1
}

// The AVX2 kernels keep two words for each word of a batch's pairs, at the end of the scratch.
func differenceWords(width int) int { return pairsWithDifferences(width) * 2 * (width &^ 3) }

// pairsWithDifferences returns how many pairs a batch can have before those words crowd the cache.
func pairsWithDifferences(width int) int {
	const cachedWidths = 1 << 10
	return min(batchPairs, 1+cachedWidths/max(width, 1))
}

// splitWords bounds the room for the splits of one deal in a batch. Each is
// padded to whole vectors, and followed by one more.
func splitWords(n int) (words int) {
	for ; n > 64; n = 3 * n / 4 {
		words += Words(n) + 15
	}
	return words
}

// RoundItems returns the pool that a round on lists needs, if no pair has over n items.
func RoundItems(n int) int { return min(batchPairs*PoolItems(n), batchPoolItems+PoolItems(n)) }

// TradeRound is Trade for pairs that share no line, with RoundWords of scratch.
// The totals are those of the lines.
func TradeRound(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	if len(pairs) > 0 {
		tradeRound(lines, width, totals, pairs, stream, scratch)
	}
}

// TradeListsRound is TradeLists for pairs that share no line, with RoundItems of
// pool and RoundWords of scratch.
func TradeListsRound(items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64) {
	if _ = items[starts[len(starts)-1]]; len(pairs) > 0 {
		tradeListsRound(items, starts, pairs, stream, pool, scratch)
	}
}
