package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// mergeBatch merges pairs into the pool, one after another, until the batch is
// full. It returns how many it took.
func mergeBatch() {
	function("mergeBatch", "func(batch *uint64, items *uint32, starts *int, pairs *uint32, count int, pool *uint32, room int) (taken int)")
	code, pairs, count, pool := vectorLists{}, argument("pairs"), argument("count"), argument("pool")
	last, limit := GP64(), argument("room")
	LEAQ(wordAt(pairs, count), last)
	LEAQ(itemAt(pool, limit), limit)
	lastSlot, limitSlot, top, taken := local(last), local(limit), local(pool), local(zero())
	MOVL(U32(batchPairs), last.As32())
	CMPQ(count, last)
	CMOVQGT(last, count)
	most, full := local(count), newLabel("full")
	code.prepare()

	loop := place(newLabel("pair"))
	items, starts, pair, address := argument("items"), argument("starts"), copyOf(taken), argument("pairs")
	LEAQ(wordAt(address, pair), address)
	prefetch(address, items, starts, lastSlot)
	a, endA, b, endB := spansOf(address, starts)
	batch := argument("batch")
	MOVQ(a, fieldStartA.of(batch, pair))
	MOVQ(b, fieldStartB.of(batch, pair))
	end, shared := code.merge(items, a, endA, b, endB, top)
	batch, pair = argument("batch"), copyOf(taken)
	n, k := exclusive(a, b, fieldStartA.of(batch, pair), fieldStartB.of(batch, pair), shared)
	MOVQ(n, fieldN.of(batch, pair))
	MOVQ(k, fieldK.of(batch, pair))
	MOVQ(end, top)
	used := copyOf(end)
	SUBQ(argument("pool"), used)
	MOVQ(used, fieldPool.of(batch, pair))
	INCQ(pair)
	MOVQ(pair, taken)
	CMPQ(end, limitSlot)
	JCC(full)
	CMPQ(pair, most)
	JLT(loop)
	place(full)
	finish(pair)
}

func distributeBatch() {
	function("distributeBatch", "func(batch *uint64, items, pool *uint32, set uint64)")
	code, set, end := vectorLists{}, argument("set"), AllocLocal(8)
	code.prepare()
	forSet(set, func(pair Register) {
		batch, pool := argument("batch"), argument("pool")
		Comment("A pair's items start where the last one's end.")
		start, stop := copyOf(fieldPool.of(batch, pair).Offset(-8)), copyOf(fieldPool.of(batch, pair))
		TESTQ(pair, pair)
		CMOVQEQ(pair, start)
		ADDQ(pool, start)
		ADDQ(pool, stop)
		MOVQ(stop, end)
		a, b := copyOf(fieldStartA.of(batch, pair)), copyOf(fieldStartB.of(batch, pair))
		code.distribute(argument("items"), a, b, start, dealOf(batch, pair), end)
	})
	finish()
}
