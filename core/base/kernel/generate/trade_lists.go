package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// lookAhead is how many pairs in advance a line's items are prefetched. Finding them takes the
// line's entry in starts, so that is prefetched twice as far in advance. It affects only speed.
const lookAhead = 12

// itemAt addresses element index of an array of 32-bit items.
func itemAt(base, index Register) Mem { return Mem{Base: base, Index: index, Scale: 4} }

// prefetch prefetches for the pairs ahead of the given one, unless they lie past the address last.
func prefetch(pair, items, starts Register, last Mem) {
	ahead, done := GP64(), newLabel("fetched")
	LEAQ(Mem{Base: pair, Disp: 16 * lookAhead}, ahead)
	CMPQ(ahead, last)
	JCC(done)
	i, j := loadPair(ahead)
	PREFETCHT0(wordAt(starts, i))
	PREFETCHT0(wordAt(starts, j))
	SUBQ(U8(8*lookAhead), ahead)
	i, j = loadPair(ahead)
	for _, line := range []Register{i, j} {
		end := copyOf(wordAt(starts, line).Offset(8))
		MOVQ(wordAt(starts, line), line)
		prefetchForWrite(itemAt(items, line))
		more := placeLabel(newLabel("more"))
		prefetchForWrite(itemAt(items, line).Offset(64))
		ADDQ(U8(16), line)
		CMPQ(line, end)
		JLT(more)
	}
	placeLabel(done)
}

// listCode emits the two passes of a trade on lists.
type listCode interface {
	// prepare loads any constants, once for the whole function.
	prepare()
	// merge merges two lines into the pool, and advances a and b to their ends. It returns the
	// address where the merged items end, and the number of shared items.
	merge(items, a, endA, b, endB Register, pool Mem) (end, shared GPVirtual)
	// distribute writes the pool's items back to the lines at a and b, as the deal says.
	distribute(items, a, b, pool, deal Register, end Mem)
}

// bothTotals returns the number of items in two lines together.
func bothTotals(a, endA, b, endB Register) GPVirtual {
	size := GP64()
	LEAQ(Mem{Base: endA, Index: endB, Scale: 1}, size)
	SUBQ(a, size)
	SUBQ(b, size)
	return size
}

// nextItems returns the next item of each line, or largestItem for a line that is used up. A merge
// then needs no separate loop for the rest of the longer line, and its number of steps is
// predictable. It loads the item after the end of a line and ignores it, which is why the lists
// need a spare item.
func nextItems(items, a, endA, b, endB Register) (x, y GPVirtual) {
	x, y = GP32(), GP32()
	MOVL(itemAt(items, a), x)
	MOVL(itemAt(items, b), y)
	CMPQ(a, endA)
	CMOVLEQ(largestItem, x)
	CMPQ(b, endB)
	CMOVLEQ(largestItem, y)
	return x, y
}

// largestItem is the address of a 32-bit constant that is above every real item.
var largestItem Mem

// spansOf returns where the lines of a pair start and end among the items.
func spansOf(pair, starts Register) (a, endA, b, endB GPVirtual) {
	a, b = loadPair(pair)
	endA, endB = copyOf(wordAt(starts, a).Offset(8)), copyOf(wordAt(starts, b).Offset(8))
	MOVQ(wordAt(starts, a), a)
	MOVQ(wordAt(starts, b), b)
	return a, endA, b, endB
}

// dealSize returns the n and k of two lines' deal, given their spans and the number of shared
// items. It overwrites endA and endB.
func dealSize(endA, endB Register, startA, startB Op, shared Register) (n, k Register) {
	k, n = endA, endB
	SUBQ(startA, k)
	SUBQ(shared, k)
	SUBQ(startB, n)
	SUBQ(shared, n)
	ADDQ(k, n)
	return n, k
}

// tradeLists is kernel.TradeLists.
func tradeLists(name string, code listCode) {
	function(name, "func(items *uint32, starts *int, pairs *uint32, count int, stream uint64, table *uint16, pool "+
		"*uint32, scratch *uint64)")
	itemsSlot, startsSlot, pool := spill(argument("items")), spill(argument("starts")), spill(argument("pool"))
	table, scratch := spill(argument("table")), spill(argument("scratch"))
	code.prepare()
	forPairs(func(pair Register, last, first Mem) {
		items, starts := copyOf(itemsSlot), copyOf(startsSlot)
		prefetch(pair, items, starts, last)
		a, endA, b, endB := spansOf(pair, starts)
		startA, startB := spill(a), spill(b)
		end, shared := code.merge(items, a, endA, b, endB, pool)
		endSlot := spill(end)
		n, k := dealSize(a, b, startA, startB, shared)

		stream, long, dealt := copyOf(first), newLabel("long"), newLabel("dealt")
		CMPQ(n, U8(64))
		JGT(long)
		deal := zero()
		dealInto(stream, copyOf(table), lowBits(n), deal, n, k)
		MOVQ(deal, Mem{Base: copyOf(scratch)})
		JMP(dealt)
		placeLabel(long)
		dealLong(stream, n, k, table, scratch)
		placeLabel(dealt)
		code.distribute(copyOf(itemsSlot), copyOf(startA), copyOf(startB), copyOf(pool), copyOf(scratch), endSlot)
	})
}
