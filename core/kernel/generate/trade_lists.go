package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// lookAhead is how many pairs early a line's items are fetched. Its start is
// fetched twice as early.
const lookAhead = 12

func itemAt(base, index Register) Mem { return Mem{Base: base, Index: index, Scale: 4} }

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
		fetchToWrite(itemAt(items, line))
		more := place(newLabel("more"))
		fetchToWrite(itemAt(items, line).Offset(64))
		ADDQ(U8(16), line)
		CMPQ(line, end)
		JLT(more)
	}
	place(done)
}

// listCode emits the two passes of a trade on lists.
type listCode interface {
	prepare()
	// merge fills the pool, leaves a and b at their ends, and returns the pool's end
	// and the number of shared items.
	merge(items, a, endA, b, endB Register, pool Mem) (end, shared GPVirtual)
	// distribute hands out the pool as the deal says.
	distribute(items, a, b, pool, deal Register, end Mem)
}

func bothTotals(a, endA, b, endB Register) GPVirtual {
	size := GP64()
	LEAQ(Mem{Base: endA, Index: endB, Scale: 1}, size)
	SUBQ(a, size)
	SUBQ(b, size)
	return size
}

// nextItems reads a line that is used up as the largest item, so that merging takes
// a predictable number of steps. It loads, and ignores, the item after each line.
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

var largestItem Mem

// spansOf returns where the lines of a pair start and end among the items.
func spansOf(pair, starts Register) (a, endA, b, endB GPVirtual) {
	a, b = loadPair(pair)
	endA, endB = copyOf(wordAt(starts, a).Offset(8)), copyOf(wordAt(starts, b).Offset(8))
	MOVQ(wordAt(starts, a), a)
	MOVQ(wordAt(starts, b), b)
	return a, endA, b, endB
}

// exclusive overwrites the ends of two lines with the n and k of their deal.
func exclusive(endA, endB Register, startA, startB Op, shared Register) (n, k Register) {
	k, n = endA, endB
	SUBQ(startA, k)
	SUBQ(shared, k)
	SUBQ(startB, n)
	SUBQ(shared, n)
	ADDQ(k, n)
	return n, k
}

func tradeLists(name string, code listCode) {
	function(name, "func(items *uint32, starts *int, pairs *uint32, count int, stream uint64, table *uint16, pool *uint32, scratch *uint64)")
	itemsSlot, startsSlot, pool := local(argument("items")), local(argument("starts")), local(argument("pool"))
	table, scratch := local(argument("table")), local(argument("scratch"))
	code.prepare()
	forPairs(func(pair Register, last, first Mem) {
		items, starts := copyOf(itemsSlot), copyOf(startsSlot)
		prefetch(pair, items, starts, last)
		a, endA, b, endB := spansOf(pair, starts)
		startA, startB := local(a), local(b)
		end, shared := code.merge(items, a, endA, b, endB, pool)
		endSlot := local(end)
		n, k := exclusive(a, b, startA, startB, shared)

		stream, long, dealt := copyOf(first), newLabel("long"), newLabel("dealt")
		CMPQ(n, U8(64))
		JGT(long)
		deal := zero()
		dealInto(stream, copyOf(table), lowBits(n), deal, n, k)
		MOVQ(deal, Mem{Base: copyOf(scratch)})
		JMP(dealt)
		place(long)
		dealString(stream, n, k, table, scratch)
		place(dealt)
		code.distribute(copyOf(itemsSlot), copyOf(startA), copyOf(startB), copyOf(pool), copyOf(scratch), endSlot)
	})
}
