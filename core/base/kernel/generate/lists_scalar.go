package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// scalarLists merges and distributes one item at a time, as the portable code does. Its pool has a
// shared item once, with the bit of kernel.SharedFlag set.
type scalarLists struct{}

// sharedBit is the position of kernel.SharedFlag. It is the sign bit of an item.
const sharedBit = 31

func (scalarLists) prepare() {}

func (scalarLists) merge(items, a, endA, b, endB Register, pool Mem) (end, shared GPVirtual) {
	out, end, shared := copyOf(pool), bothTotals(a, endA, b, endB), zero()
	LEAQ(itemAt(out, end), end)
	both, again, done := newLabel("both"), newLabel("again"), newLabel("merged")
	JMP(again)
	loop := placeLabel(newLabel("merge"))
	x, y := nextItems(items, a, endA, b, endB)
	CMPL(x, y)
	JEQ(both)
	CMOVLCS(x, y)
	MOVL(y, Mem{Base: out})
	less := GP64()
	SBBQ(less, less) // -1 if a's item is the smaller, and otherwise 0
	SUBQ(less, a)
	LEAQ(Mem{Base: b, Index: less, Scale: 1, Disp: 1}, b)
	ADDQ(U8(4), out)
	placeLabel(again)
	CMPQ(out, end)
	JCS(loop)
	JMP(done)

	placeLabel(both)
	BTSL(U8(sharedBit), x)
	MOVL(x, Mem{Base: out})
	for _, counter := range []Register{a, b, shared} {
		INCQ(counter)
	}
	ADDQ(U8(4), out)
	SUBQ(U8(4), end)
	JMP(again)
	placeLabel(done)
	return end, shared
}

func (scalarLists) distribute(items, a, b, pool, deal Register, end Mem) {
	both, again, done, dealt := newLabel("both"), newLabel("again"), newLabel("distributed"), zero()
	JMP(again)
	loop, item := placeLabel(newLabel("item")), GP32()
	MOVL(Mem{Base: pool}, item)
	ADDQ(U8(4), pool)
	TESTL(item, item)
	JMI(both)
	toA, target := copyOf(dealt), copyOf(b)
	SHRQ(U8(6), toA)
	SHRXQ(dealt, wordAt(deal, toA), toA)
	INCQ(dealt)
	ANDQ(U8(1), toA)
	CMOVQNE(a, target)
	MOVL(item, itemAt(items, target))
	ADDQ(toA, a)
	XORQ(U8(1), toA)
	ADDQ(toA, b)
	placeLabel(again)
	CMPQ(pool, end)
	JCS(loop)
	JMP(done)

	placeLabel(both)
	BTRL(U8(sharedBit), item)
	for _, line := range []Register{a, b} {
		MOVL(item, itemAt(items, line))
		INCQ(line)
	}
	JMP(again)
	placeLabel(done)
}
