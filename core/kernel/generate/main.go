// Command generate writes the amd64 assembly of package kernel. Each routine
// follows its portable twin draw for draw; the reasons are given there.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!noasm")
	declareStreamConstants()
	tradeWords()
	tradeLines("tradeBMI2", countScalar)
	tradeLines("tradeAVX512", countVector)
	largestItem = constants("largestItem", 1<<32-1)
	tradeLists("tradeListsBMI2", scalarLists{})
	tradeLists("tradeListsAVX512", vectorLists{})
	countBatch()
	countBatchAVX2()
	mergeBatch()
	startDeals()
	splitDeals()
	dealWords()
	joinDeals()
	startDealsAVX2()
	splitDealsAVX2()
	dealWordsAVX2()
	joinDealsAVX2()
	rewriteShort()
	rewriteShortAVX2()
	rewriteLongAVX2()
	rewriteLong()
	distributeBatch()
	matchAVX512()
	transposeAVX2()
	transposeAVX512()
	transposeSmallAVX512()
	overlapsAVX512()
	overlapsBMI2()
	positionsBMI2()
	spreadBMI2()
	unionOnesAVX2()
	squaredCountsAVX2()
	shortenAVX2()
	gatherAVX2()
	completeAVX2()
	addRowsAVX2()
	Generate()
}

func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

// finish returns from a function that may have used vectors.
func finish(results ...Register) {
	for i, result := range results {
		Store(result, ReturnIndex(i))
	}
	VZEROUPPER()
	RET()
}

var labels int

// newLabel returns a label that no other use of the same code block has.
func newLabel(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprintf("%s%d", name, labels))
}

func place(label LabelRef) LabelRef {
	Label(string(label))
	return label
}

func argument(name string) GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

func copyOf(source Op) GPVirtual {
	r := GP64()
	MOVQ(source, r)
	return r
}

func zero() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func ones(word Register) GPVirtual {
	count := GP64()
	POPCNTQ(word, count)
	return count
}

// local keeps a value on the stack, to spare a register.
func local(value Register) Mem {
	slot := AllocLocal(8)
	MOVQ(value, slot)
	return slot
}

func wordAt(base, index Register) Mem { return Mem{Base: base, Index: index, Scale: 8} }

// forWords repeats body for each index from 0 up to a positive limit.
func forWords(limit Op, body func(w Register)) {
	w := zero()
	loop := place(newLabel("word"))
	body(w)
	INCQ(w)
	CMPQ(w, limit)
	JLT(loop)
}

// forWordsOfBoth repeats body for the words of two lines in turn. Their width is known
// here if words is above 0.
func forWordsOfBoth(a, b Register, width Op, words int, body func(a, b Mem)) {
	if words > 0 {
		for w := range words {
			body(Mem{Base: a, Disp: 8 * w}, Mem{Base: b, Disp: 8 * w})
		}
		return
	}
	w, fours, last, done := zero(), copyOf(width), newLabel("last"), newLabel("done")
	ANDQ(I8(-4), fours)
	JEQ(last)
	loop := place(newLabel("four"))
	for n := range 4 {
		body(wordAt(a, w).Offset(8*n), wordAt(b, w).Offset(8*n))
	}
	ADDQ(U8(4), w)
	CMPQ(w, fours)
	JLT(loop)
	place(last)
	for range 3 {
		CMPQ(w, width)
		JEQ(done)
		body(wordAt(a, w), wordAt(b, w))
		INCQ(w)
	}
	place(done)
}

// fetchToWrite is PREFETCHW, which Go's assembler lacks. A line that another core
// wrote last would otherwise make two trips, and the second cannot be hidden.
func fetchToWrite(line Mem) {
	LEAQ(line, RAX)
	for _, code := range []U8{0x0f, 0x0d, 0x08} {
		Instruction(&ir.Instruction{Opcode: "BYTE", Operands: []Op{code}, Inputs: []Op{RAX}})
	}
}

func constants(name string, values ...uint64) Mem {
	data := GLOBL(name, RODATA|NOPTR)
	for i, value := range values {
		DATA(8*i, U64(value))
	}
	return data
}
