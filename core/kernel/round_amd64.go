//go:build !noasm

package kernel

import (
	"math/bits"
	"unsafe"

	"baberuth/core/random"
)

// batch holds what the stages hand on, for each pair. The assembly knows its layout.
type batch struct {
	n, k   [batchPairs]int // of what is still open
	stream [batchPairs]random.Stream
	word   [batchPairs]uint64 // the deal of the last 64 open items or fewer
	deal   [batchPairs]int    // where the whole deal is, in bytes from the batch
	_      [3][batchPairs]int // where lists and their merged items are
}

func batchIn(scratch []uint64) *batch {
	return (*batch)(unsafe.Pointer((*[batchWords]uint64)(scratch)))
}

const (
	// fewPairs is the most for which the stages cost more than they save, on lines of one word.
	fewPairs = 16
	// manyWords is the width from which even a short deal is faster to spread with vectors.
	manyWords = 7
)

func tradeRound(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	switch {
	case active != Portable && width == 1 && len(pairs) <= fewPairs:
		tradeWordsBMI2(&lines[0], &pairs[0][0], len(pairs), uint64(stream), &table.ranges[0][0].count)
	case active == AVX512:
		tradeBatches(lines, width, pairs, stream, scratch)
	case active == AVX2:
		tradeBatchesAVX2(lines, width, totals, pairs, stream, scratch)
	default:
		trade(lines, width, pairs, stream, scratch)
	}
}

func tradeBatches(lines []uint64, width int, pairs []Pair, stream random.Stream, scratch []uint64) {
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
			later := pairs[min(count, len(pairs)-count):]
			rewriteLong(&scratch[0], &lines[0], width, first, long, &later[0][0])
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

func tradeBatchesAVX2(lines []uint64, width int, totals []int, pairs []Pair, stream random.Stream, scratch []uint64) {
	batch, differences := &scratch[0], &scratch[len(scratch)-differenceWords(width)-1]
	for most := pairsWithDifferences(width); len(pairs) > 0; {
		count, dense := countBatchAVX2(batch, &lines[0], width, &totals[0], &pairs[0][0], min(len(pairs), most), batchItems, differences)
		if dense != 0 || !tradeCountedAVX2(batch, width, differences, count, stream) {
			trade(lines, width, pairs[:count], stream, scratch)
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

// tradeCountedAVX2 reports false, and has changed no line, if the batch must be traded pair by pair.
func tradeCountedAVX2(batch *uint64, width int, differences *uint64, count int, stream random.Stream) bool {
	short, long := startDealsAVX2(batch, count, uint64(stream))
	all, end := ^uint64(0)>>(batchPairs-count), 0
	short, long = short&all, long&all
	if long != 0 {
		end = splitDealsAVX2(batch, long)
	}
	if short|long != 0 && dealWordsAVX2(batch, count, short|long, &table.ranges[0][0].count) == 0 {
		return false
	}
	if long != 0 {
		if joinDealsAVX2(batch, end) == 0 {
			return false
		}
		rewriteLongAVX2(batch, width, differences, long)
	}
	if short != 0 {
		rewriteShortAVX2(batch, width, differences, short)
	}
	return true
}

const (
	// cachedItems is the most that stay so near that fetching them ahead is wasted.
	cachedItems = 1 << 16
	// largestPool keeps the places in it, which a batch holds in bytes, within 32 bits.
	largestPool = 1 << 29
)

func tradeListsRound(items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64) {
	if active != AVX512 || len(pool) > largestPool {
		tradeLists(items, starts, pairs, stream, pool, scratch)
		return
	}
	b := batchIn(scratch)
	for len(pairs) > 0 {
		known := len(pairs)
		if len(items) <= cachedItems {
			known = 0
		}
		count := mergeBatch(&scratch[0], &items[0], &starts[0], &pairs[0][0], min(len(pairs), batchPairs), known, &pool[0], batchPoolItems)
		if short, long := b.dealAll(&scratch[0], count, stream); short|long != 0 {
			distributeBatch(&scratch[0], &items[0], &pool[0], short|long)
		}
		pairs, stream = pairs[count:], stream.Sibling(count)
	}
}

// dealAll makes the deals of the first count pairs. It returns the sets of pairs
// whose deals fit a word and that do not, leaving out those with nothing to trade.
func (b *batch) dealAll(start *uint64, count int, stream random.Stream) (short, long uint64) {
	short, long = startDeals(start, count, uint64(stream))
	all, end := ^uint64(0)>>(batchPairs-count), 0
	if short, long = short&all, long&all; long != 0 {
		end = splitDeals(start, long)
	}
	// The few draws that might have to be rejected are made again, one at a time.
	for again := dealWords(start, count, &table.ranges[0][0].count) & (short | long); again != 0; again &= again - 1 {
		p := bits.TrailingZeros64(again)
		b.word[p] = DealWord(&b.stream[p], b.n[p], b.k[p])
	}
	if long != 0 {
		joinDeals(start, end)
	}
	return short, long
}
