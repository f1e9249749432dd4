package kernel

import "baberuth/core/base/random"

// The trades of a round share no line, so a batch of them can go through each stage (count, deal,
// rewrite) together. That fills the lanes of vector registers, and no trade has to wait for the
// result of the one before. Each trade has its own stream, so the draws are the same as in Trade.
const (
	// batchPairs is the most pairs in a batch. A set of them is then a bit mask of one word.
	batchPairs = 64
	// A batch also ends once it has batchItems items to deal, or on lists batchPoolItems in the
	// pool, so that its data stay in the cache from one stage to the next.
	batchItems, batchPoolItems = 1 << 14, 1 << 12
	// batchWords is the size of the batch struct, which has ten words for each pair.
	batchWords = 10 * batchPairs
)

// FewPairs is the number of pairs of one-word lines up to which batching costs more time than it saves. Such a round
// needs only the scratch of Trade.
const FewPairs = 16

// RoundScratchWords returns how many words of scratch a round needs, if no two lines have more than
// n items between them. For index lists, pass a width of 0.
//
// The scratch holds the batch struct, then the splits of the batch's deals, and at its end the AVX2
// kernels' differences and one spare word, which gives those an address even if there are none.
func RoundScratchWords(n, width int) int {
	const overread = 16 // words that vector loads may read past the last split
	// The splits of m items never take more than m/2 words, and all but the last pair of a batch
	// have fewer than batchItems items together.
	return batchWords + max(ScratchWords(n), min(batchPairs*splitWords(n), batchItems/2+splitWords(n))+overread) +
		differenceWords(width) + 1
}

// differenceWords returns the scratch for a batch's differences, which the AVX2 kernels save while
// counting and use again while rewriting. For each word in the whole four-word vectors of a pair,
// they are two words: the bits that only one of the lines has, and the number of those bits.
func differenceWords(width int) int { return pairsWithDifferences(width) * 2 * (width &^ 3) }

// pairsWithDifferences returns the most pairs in an AVX2 batch. Wide lines get smaller batches, so
// that their differences stay in the cache.
func pairsWithDifferences(width int) int {
	const cachedWidths = 1 << 10 // about the most that the widths of a batch's pairs may add up to
	return min(batchPairs, 1+cachedWidths/max(width, 1))
}

// splitWords returns the most words that the splits of one deal among n items take in a batch.
func splitWords(n int) (words int) {
	// Each split is padded to whole vectors of 8 words, and followed by a vector that describes it.
	const padding, description = 7, 8
	for ; n > 64; n = 3 * n / 4 {
		words += Words(n) + (padding + description)
	}
	return words
}

// RoundPoolItems returns the length of the pool that a round on lists needs, if no two lines have
// more than n items between them.
func RoundPoolItems(n int) int { return min(batchPairs*PoolItems(n), batchPoolItems+PoolItems(n)) }

// TradeRound gives the same result as Trade, faster, for pairs that share no line. It needs the
// number of items in each line, in totals, and RoundScratchWords of scratch.
func TradeRound(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	if len(pairs) > 0 {
		tradeRound(lines, width, totals, pairs, stream, scratch)
	}
}

// TradeListsRound gives the same result as TradeLists for pairs that share no line. It needs a pool
// of RoundPoolItems and RoundScratchWords of scratch.
func TradeListsRound(
	items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64,
) {
	// The index panics unless the spare item is there.
	_ = items[starts[len(starts)-1]]
	if len(pairs) > 0 {
		tradeListsRound(items, starts, pairs, stream, pool, scratch)
	}
}
