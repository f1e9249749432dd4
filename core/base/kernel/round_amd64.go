//go:build !noasm

package kernel

import (
	"math/bits"
	"unsafe"

	"baberuth/core/base/random"
)

// batch holds, for each pair, what one stage passes to the next. It lies at the start of the
// scratch, and the assembly depends on its layout.
//
// A pair's deal is short if it has at most 64 items and so fits in a word, and otherwise long. A
// set of pairs is a word with bit p set for pair p of the batch.
type batch struct {
	n, k   [batchPairs]int // the deal that remains to be made: k among n open items
	stream [batchPairs]random.Stream
	word   [batchPairs]uint64 // a short deal, or the innermost part of a long one
	deal   [batchPairs]int    // where the whole deal is, in bytes from the start of the batch
	_      [5][batchPairs]int // used only by the assembly: see the type field in the generator
}

func batchIn(scratch []uint64) *batch {
	return (*batch)(unsafe.Pointer((*[batchWords]uint64)(scratch)))
}

// From a width of manyWords, vectors rewrite the lines faster even when the deal is short.
const manyWords = 7

func tradeRound(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	switch {
	case active != Portable && width == 1 && len(pairs) <= FewPairs:
		tradeWordsBMI2(&lines[0], &pairs[0][0], len(pairs), uint64(stream), &table.ranges[0][0].count)
	case active == AVX512:
		tradeBatchesAVX512(lines, width, pairs, stream, scratch)
	case active == AVX2:
		tradeBatchesAVX2(lines, width, totals, pairs, stream, scratch)
	default:
		tradeRoundPortable(lines, width, totals, pairs, stream, scratch)
	}
}

// tradeBatchesAVX512 takes batch after batch through the three stages.
func tradeBatchesAVX512(lines []uint64, width int, pairs []Pair, stream random.Stream, scratch []uint64) {
	b := batchIn(scratch)
	for len(pairs) > 0 {
		first := &pairs[0][0]
		count := countBatch(&scratch[0], &lines[0], width, first, min(len(pairs), batchPairs), batchItems)
		short, long := b.dealAll(&scratch[0], count, stream)
		if width >= manyWords {
			short, long = 0, short|long
		}
		if short != 0 {
			rewriteShort(&scratch[0], &lines[0], width, first, short)
		}
		if long != 0 {
			// rewriteLong prefetches the lines of the next batch. Near the end of the round, start
			// that batch earlier, so that it still has count pairs.
			later := pairs[min(count, len(pairs)-count):]
			rewriteLong(&scratch[0], &lines[0], width, first, long, &later[0][0])
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

// tradeBatchesAVX2 does the same with AVX2. Its stages leave out some rare cases, and a batch that
// meets one is traded pair by pair instead.
func tradeBatchesAVX2(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	batch, differences := &scratch[0], &scratch[len(scratch)-differenceWords(width)-1]
	for most := pairsWithDifferences(width); len(pairs) > 0; {
		count, dense := countBatchAVX2(batch, &lines[0], width, &totals[0], &pairs[0][0], min(len(pairs), most), batchItems,
			differences)
		if dense != 0 || !tradeCountedAVX2(batch, width, differences, count, stream) {
			trade(lines, width, pairs[:count], stream, scratch)
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

// tradeCountedAVX2 deals and rewrites a batch that has been counted. If it meets a case that the
// stages leave out, it returns false before it has changed any line.
func tradeCountedAVX2(batch *uint64, width int, differences *uint64, count int, stream random.Stream) bool {
	short, long, dealt := dealAllAVX2(batch, count, stream)
	if dealt && long != 0 {
		rewriteLongAVX2(batch, width, differences, long)
	}
	if dealt && short != 0 {
		rewriteShortAVX2(batch, width, differences, short)
	}
	return dealt
}

// dealAllAVX2 is dealAll for AVX2, and also reports whether it could make the deals.
func dealAllAVX2(batch *uint64, count int, stream random.Stream) (short, long uint64, dealt bool) {
	short, long = startDealsAVX2(batch, count, uint64(stream))
	all, end := ^uint64(0)>>(batchPairs-count), 0
	short, long = short&all, long&all
	if long != 0 {
		end = splitDealsAVX2(batch, long)
	}
	dealt = short|long == 0 || dealWordsAVX2(batch, count, short|long, &table.ranges[0][0].count) != 0
	return short, long, dealt && (long == 0 || joinDealsAVX2(batch, end) != 0)
}

const (
	// Lists with up to cachedItems items in all stay in the cache, so prefetching would be wasted.
	cachedItems = 1 << 16
	// largestPool is the longest pool for a batch, which stores byte offsets into it in 32 bits.
	largestPool = 1 << 29
)

func tradeListsRound(
	items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64,
) {
	if active == Portable || len(pool) > largestPool {
		tradeLists(items, starts, pairs, stream, pool, scratch)
		return
	}
	b := batchIn(scratch)
	for len(pairs) > 0 {
		prefetchPairs := len(pairs)
		if len(items) <= cachedItems {
			prefetchPairs = 0
		}
		count := min(len(pairs), batchPairs)
		if active == AVX512 {
			count = mergeBatch(&scratch[0], &items[0], &starts[0], &pairs[0][0], count, prefetchPairs, &pool[0], batchPoolItems)
			if short, long := b.dealAll(&scratch[0], count, stream); short|long != 0 {
				distributeBatch(&scratch[0], &items[0], &pool[0], short|long)
			}
		} else {
			count = mergeBatchAVX2(&scratch[0], &items[0], &starts[0], &pairs[0][0], count, prefetchPairs, &pool[0],
				batchPoolItems)
			if short, long, dealt := dealAllAVX2(&scratch[0], count, stream); !dealt {
				tradeLists(items, starts, pairs[:count], stream, pool, scratch)
			} else if short|long != 0 {
				distributeBatchAVX2(&scratch[0], &items[0], &pool[0], short|long)
			}
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

// dealAll makes the deals of the first count pairs with AVX-512, where start is the address of the
// batch. It returns the sets of pairs with short and with long deals. Pairs with nothing to trade
// are in neither.
func (b *batch) dealAll(start *uint64, count int, stream random.Stream) (short, long uint64) {
	short, long = startDeals(start, count, uint64(stream))
	all, end := ^uint64(0)>>(batchPairs-count), 0
	short, long = short&all, long&all
	if long != 0 {
		end = splitDeals(start, long)
	}
	// dealWords never rejects a draw. It reports the few pairs where it might have had to, and
	// those are dealt again here.
	for again := dealWords(start, count, &table.ranges[0][0].count) & (short | long); again != 0; again &= again - 1 {
		p := bits.TrailingZeros64(again)
		b.word[p] = DealWord(&b.stream[p], b.n[p], b.k[p])
	}
	if long != 0 {
		joinDeals(start, end)
	}
	return short, long
}
