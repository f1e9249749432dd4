package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// unrolledWidths is the widest line, in words, that gets code of its own.
const unrolledWidths = 3

// byWidth emits the rest of a function several times: once for each width up to unrolledWidths,
// with words set to that width, and once for all greater widths, with words set to 0. The body must
// return from the function.
func byWidth(width Register, body func(words int)) { byWidthUpTo(unrolledWidths, width, body) }

// admitPair records a pair's n and k in the batch and advances pair. It subtracts n from itemsLeft,
// and jumps to full when that runs out.
func admitPair(batch, pair, n, k Register, itemsLeft Op, words int, full LabelRef) {
	MOVQ(n, fieldN.of(batch, pair))
	MOVQ(k, fieldK.of(batch, pair))
	INCQ(pair)
	if words == 0 { // a whole batch of lines of an unrolled width stays below the limit
		SUBQ(n, itemsLeft)
		JLE(full)
	}
}

// byWidthUpTo is byWidth with another limit on the unrolled widths.
func byWidthUpTo(widest int, width Register, body func(words int)) {
	for words := 1; words <= widest; words++ {
		other := newLabel("wider")
		CMPQ(width, U8(words))
		JNE(other)
		body(words)
		placeLabel(other)
	}
	body(0)
}

// wordsOf is linesOf for an unrolled width. LEAQ can multiply by 2 or 3, so it needs no IMULQ.
func wordsOf(pair Mem, lines Register, width int) (a, b Mem) {
	var both [2]Mem
	for i := range both {
		line := GP64()
		MOVL(pair.Offset(4*i), line.As32())
		if width > 1 {
			LEAQ(Mem{Base: line, Index: line, Scale: uint8(width - 1)}, line)
		}
		both[i] = wordAt(lines, line)
	}
	return both[0], both[1]
}

// countBatch is the first stage for AVX-512. It records n and k for up to count pairs, stops early
// once their n add up to maxItems, and returns how many pairs it took.
func countBatch() {
	function("countBatch", "func(batch, lines *uint64, width int, pairs *uint32, count, maxItems int) (taken int)")
	batch, lines, width, pairs := argument("batch"), argument("lines"), argument("width"), argument("pairs")
	count, itemsLeft := argument("count"), argument("maxItems")
	byWidth(width, func(words int) {
		counter := func(pair Mem) (n, k GPVirtual) { return countUnrolled(pair, lines, words) }
		if words == 0 {
			vectors := countVector(spill(width))
			counter = func(pair Mem) (n, k GPVirtual) { return vectors(linesOf(pair, lines, width)) }
		}
		pair, full := zero(), newLabel("full")
		loop := placeLabel(newLabel("pair"))
		n, k := counter(wordAt(pairs, pair))
		admitPair(batch, pair, n, k, itemsLeft, words, full)
		CMPQ(pair, count)
		JLT(loop)
		placeLabel(full)
		finish(pair)
	})
}

func countUnrolled(pair Mem, lines Register, words int) (n, k GPVirtual) {
	a, b := wordsOf(pair, lines, words)
	n, k = countWord(a, b)
	for w := 1; w < words; w++ {
		either, mine := countWord(a.Offset(8*w), b.Offset(8*w))
		ADDQ(either, n)
		ADDQ(mine, k)
	}
	return n, k
}

// rewriteShort is the last stage for a set of pairs with short deals. It goes word by word.
func rewriteShort() {
	function("rewriteShort", "func(batch, lines *uint64, width int, pairs *uint32, set uint64)")
	batch, lines, width, pairs := argument("batch"), argument("lines"), argument("width"), argument("pairs")
	set := argument("set")
	byWidth(width, func(words int) {
		forSet(set, func(pair Register) {
			dealt := fromWord(copyOf(fieldWord.of(batch, pair)))
			if words == 0 {
				a, b := linesOf(wordAt(pairs, pair), lines, width)
				forRange(width, func(w Register) { rewriteWord(wordAt(a, w), wordAt(b, w), dealt) })
				return
			}
			a, b := wordsOf(wordAt(pairs, pair), lines, words)
			for w := range words {
				rewriteWord(a.Offset(8*w), b.Offset(8*w), dealt)
			}
		})
		RET()
	})
}

// rewriteLong is the last stage for a set of pairs with deals of any length. It goes eight words at
// a time. Along with pair p it prefetches the lines of later[p], so that the next batch need not
// wait for memory.
func rewriteLong() {
	function("rewriteLong", "func(batch, lines *uint64, width int, pairs *uint32, set uint64, later *uint32)")
	vectors, spread, set := newVectorLines(argument("width")), newDepositor(), argument("set")
	forSet(set, func(pair Register) {
		lines, width := argument("lines"), argument("width")
		a, b := linesOf(wordAt(argument("pairs"), pair), lines, width)
		laterA, laterB := linesOf(wordAt(argument("later"), pair), lines, width)
		words, at, w, last := dealOf(argument("batch"), pair), zero(), zero(), newLabel("last")
		// A mask is given only for the last vector of the lines.
		rewrite := func(mine, theirs Register, mask ...Op) {
			either := apply(VPXORQ, mine, theirs)
			dealt := spread(words, at, either, apply(VPANDQ, mine, theirs), mask == nil)
			VMOVDQU64(append(append([]Op{dealt}, mask...), wordAt(a, w))...)
			VMOVDQU64(append(append([]Op{apply(VPXORQ, either, dealt)}, mask...), wordAt(b, w))...)
		}
		fetch := func(index Register, offset int) {
			prefetchForWrite(wordAt(laterA, index).Offset(offset))
			prefetchForWrite(wordAt(laterB, index).Offset(offset))
		}
		fetch(w, 0)
		fetch(width, -8)
		CMPQ(w, vectors.tailStart)
		JEQ(last)
		loop := placeLabel(newLabel("vector"))
		fetch(w, 64)
		rewrite(load(wordAt(a, w)), load(wordAt(b, w)))
		ADDQ(U8(8), w)
		CMPQ(w, vectors.tailStart)
		JLT(loop)
		placeLabel(last)
		vector, done := newLabel("vector"), newLabel("done")
		LEAQ(Mem{Base: w, Disp: unrolledWidths}, lines)
		CMPQ(lines, width)
		JLT(vector)
		Comment("A few last words are faster one by one.")
		word := placeLabel(newLabel("word"))
		rewriteWord(wordAt(a, w), wordAt(b, w), func(either Register) Register { return deposit(words, at, either) })
		INCQ(w)
		CMPQ(w, width)
		JLT(word)
		JMP(done)
		placeLabel(vector)
		rewrite(vectors.tail(a, w), vectors.tail(b, w), vectors.tailMask)
		placeLabel(done)
	})
	finish()
}
