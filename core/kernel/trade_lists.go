package kernel

import "baberuth/core/random"

// SharedFlag marks an item that both lines have. Items are below 2^31.
const SharedFlag = 1 << 31

// PoolItems returns the room needed to merge lines with n items between them.
func PoolItems(n int) int { return 17 * (n/16 + 2) }

// TradeLists is Trade on sorted index lists, and makes the same draws. Line i
// is items[starts[i]:starts[i+1]], and pool holds PoolItems of the longest pair.
// One spare item follows the last line.
func TradeLists(items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64) {
	if _ = items[starts[len(starts)-1]]; len(pairs) > 0 {
		tradeLists(items, starts, pairs, stream, pool, scratch)
	}
}

func tradeListsPortable(items []uint32, starts []int, pairs []Pair, first random.Stream, pool []uint32, scratch []uint64) {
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
			items[atB+(atA-atB)&-toA] = item
			atA, atB, dealt = atA+toA, atB+1-toA, dealt+1
		}
	}
}

// Merge returns the sorted union of a and b in pool, with shared items flagged.
func Merge(pool, a, b []uint32) []uint32 {
	i, j, n := 0, 0, 0
	for ; i < len(a) && j < len(b); n++ {
		x, y := a[i], b[j]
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
