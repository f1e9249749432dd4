package kernel

import "baberuth/core/base/random"

// SharedFlag is the bit that Merge sets in an item that both lines have. Items are below 2^31, so
// it is otherwise unused.
const SharedFlag = 1 << 31

// PoolItems returns the length of the pool for merging two lines with n items between them.
func PoolItems(n int) int {
	// A vector merge writes whole vectors of items, each followed by a mask. It needs one more vector for the
	// remainder, and another whose empty mask ends the list. This is enough for vectors of 8 or 16 items.
	const vectorItems = 8
	return (vectorItems + 1) * (n/vectorItems + 4)
}

// TradeLists is Trade on index lists, and makes the same draws. The pool must have PoolItems(n)
// elements, with n as for Trade. One spare item must follow the last line, because the assembly
// reads one item past the end of a line.
func TradeLists(items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64) {
	// The index panics unless the spare item is there.
	_ = items[starts[len(starts)-1]]
	if len(pairs) > 0 {
		tradeLists(items, starts, pairs, stream, pool, scratch)
	}
}

func tradeListsPortable(
	items []uint32, starts []int, pairs []Pair, first random.Stream, pool []uint32, scratch []uint64,
) {
	for p, pair := range pairs {
		stream := first.Sibling(p)
		atA, atB := starts[pair[0]], starts[pair[1]]
		a, b := items[atA:starts[pair[0]+1]], items[atB:starts[pair[1]+1]]
		merged := Merge(pool, a, b)
		shared := len(a) + len(b) - len(merged)
		Deal(&stream, len(merged)-shared, len(a)-shared, scratch)
		dealt := 0
		for _, item := range merged {
			if item >= SharedFlag {
				items[atA], items[atB] = item-SharedFlag, item-SharedFlag
				atA, atB = atA+1, atB+1
				continue
			}
			toA := int(scratch[dealt>>6] >> (dealt & 63) & 1)
			items[atB+(atA-atB)&-toA] = item // at atA if toA is 1 and else at atB, without a branch
			atA, atB, dealt = atA+toA, atB+1-toA, dealt+1
		}
	}
}

// Merge writes the sorted union of two sorted lists to the start of pool, and returns it. An item
// that is in both lists appears once, with SharedFlag set.
func Merge(pool, a, b []uint32) []uint32 {
	i, j, n := 0, 0, 0
	for ; i < len(a) && j < len(b); n++ {
		x, y := a[i], b[j]
		// A branch here would be unpredictable. less is 1 if x < y, and more is 1 if x > y. The
		// next line stores the smaller item, with the flag if they are equal.
		less, more := (x-y)>>31, (y-x)>>31
		pool[n] = y + (x-y)&-less | (1^less^more)<<31
		i, j = i+int(1-more), j+int(1-less)
	}
	for _, item := range a[i:] {
		pool[n] = item
		n++
	}
	for _, item := range b[j:] {
		pool[n] = item
		n++
	}
	return pool[:n]
}
