package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// loadPair returns the two line numbers of the kernel.Pair at that address.
func loadPair(pair Register) (i, j GPVirtual) {
	i, j = GP64(), GP64()
	MOVL(Mem{Base: pair}, i.As32())
	MOVL(Mem{Base: pair, Disp: 4}, j.As32())
	return i, j
}

// linesOf returns the addresses of the lines of a pair.
func linesOf(pair Mem, lines Register, width Op) (a, b GPVirtual) {
	a, b = GP64(), GP64()
	for i, line := range []GPVirtual{a, b} {
		MOVL(pair.Offset(4*i), line.As32())
		IMULQ(width, line)
		LEAQ(wordAt(lines, line), line)
	}
	return a, b
}

// tradeWords is kernel.Trade for lines of one word. It deals even for a pair with nothing to trade,
// which is cheaper than a mispredicted branch.
func tradeWords() {
	function("tradeWordsBMI2", "func(lines *uint64, pairs *uint32, count int, stream uint64, table *uint16)")
	lines, pair, end := argument("lines"), argument("pairs"), argument("count")
	LEAQ(wordAt(pair, end), end)
	last, first, table := spill(end), argument("stream"), argument("table")

	loop := placeLabel(newLabel("pair"))
	i, j := loadPair(pair)
	k, either := copyOf(wordAt(lines, i)), copyOf(wordAt(lines, j))
	shared := copyOf(k)
	ANDQ(either, shared)
	XORQ(k, either)
	XORQ(shared, k)
	POPCNTQ(k, k)
	dealInto(copyOf(first), table, copyOf(either), shared, popCount(either), k)
	i, j = loadPair(pair)
	MOVQ(shared, wordAt(lines, i))
	XORQ(either, shared)
	MOVQ(shared, wordAt(lines, j))
	ADDQ(siblingStride, first)
	ADDQ(U8(8), pair)
	CMPQ(pair, last)
	JNE(loop)
	RET()
}

// A counter emits any set-up for lines of a given width, and returns an emitter that counts the
// items that only one of two lines has (n) and those that only the first has (k).
type counter func(width Mem) func(a, b Register) (n, k GPVirtual)

// countWord returns what one word of each line contributes to n and to k.
func countWord(a, b Mem) (either, mine GPVirtual) {
	mine, either = copyOf(a), copyOf(b)
	XORQ(mine, either)
	ANDQ(either, mine)
	POPCNTQ(either, either)
	POPCNTQ(mine, mine)
	return either, mine
}

func countScalar(width Mem) func(a, b Register) (n, k GPVirtual) {
	return func(a, b Register) (n, k GPVirtual) {
		n, k = zero(), zero()
		forRange(width, func(w Register) {
			either, mine := countWord(wordAt(a, w), wordAt(b, w))
			ADDQ(either, n)
			ADDQ(mine, k)
		})
		return n, k
	}
}

func countVector(width Mem) func(a, b Register) (n, k GPVirtual) {
	lines := newVectorLines(copyOf(width))
	return func(a, b Register) (n, k GPVirtual) {
		Comment("Both counts share a sum: k in the high half of each lane, n in the low.")
		k = lines.sum(a, b, func(mine, either Register) {
			VPXORQ(mine, either, either)
			VPANDQ(either, mine, mine)
			VPOPCNTQ(either, either)
			VPOPCNTQ(mine, mine)
			VPSLLQ(U8(32), mine, mine)
			VPADDQ(either, mine, mine)
		})
		n = GP64()
		MOVL(k.As32(), n.As32())
		SHRQ(U8(32), k)
		return n, k
	}
}

// rewriteWord rewrites one word of each line. Both keep their shared bits. Of the bits that only
// one has, a gets those that dealt returns, and b gets the rest.
func rewriteWord(a, b Mem, dealt func(either Register) Register) {
	shared, either := copyOf(a), copyOf(b)
	XORQ(shared, either)
	ANDNQ(shared, either, shared)
	ORQ(dealt(either), shared)
	MOVQ(shared, a)
	XORQ(either, shared)
	MOVQ(shared, b)
}

// fromWord returns a dealt function for rewriteWord that uses up a short deal held in a register.
func fromWord(deal Register) func(either Register) Register {
	return func(either Register) Register {
		dealt := GP64()
		PDEPQ(either, deal, dealt)
		SHRXQ(popCount(either), deal, deal)
		return dealt
	}
}

// tradeLines is kernel.Trade for lines of any width.
func tradeLines(name string, newCounter counter) {
	function(name, "func(lines *uint64, width int, pairs *uint32, count int, stream uint64, table *uint16, scratch "+
		"*uint64)")
	lines, width := spill(argument("lines")), spill(argument("width"))
	table, scratch := spill(argument("table")), spill(argument("scratch"))
	count := newCounter(width)
	forPairs(func(pair Register, _, first Mem) {
		long, next := newLabel("long"), newLabel("next")
		a, b := linesOf(Mem{Base: pair}, copyOf(lines), width)
		stream := copyOf(first)
		n, k := count(a, b)
		rewrite := func(dealt func(either Register) Register) {
			forRange(width, func(w Register) { rewriteWord(wordAt(a, w), wordAt(b, w), dealt) })
		}
		CMPQ(n, U8(64))
		JGT(long)
		deal := zero()
		dealInto(stream, copyOf(table), lowBits(n), deal, n, k)
		rewrite(fromWord(deal))
		JMP(next)

		placeLabel(long)
		TESTQ(k, k)
		JEQ(next)
		CMPQ(k, n)
		JEQ(next)
		dealLong(stream, n, k, table, scratch)
		words, at := copyOf(scratch), zero()
		rewrite(func(either Register) Register { return deposit(words, at, either) })

		placeLabel(next)
	})
}

// forPairs emits the rest of a function, which loops over its arguments pairs and count. The body
// gets the address of the pair, the address where the pairs end, and the pair's stream. The loop
// keeps its own state on the stack, so the body may use every register.
func forPairs(body func(pair Register, last, stream Mem)) {
	first, pair, end := spill(argument("stream")), argument("pairs"), argument("count")
	LEAQ(wordAt(pair, end), end)
	last := spill(end)
	loop := placeLabel(newLabel("pair"))
	pairSlot := spill(pair)
	body(pair, last, first)
	ADDQ(copyOf(siblingStride), first)
	MOVQ(pairSlot, pair)
	ADDQ(U8(8), pair)
	CMPQ(pair, last)
	JNE(loop)
	finish()
}
