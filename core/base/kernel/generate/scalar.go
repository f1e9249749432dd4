package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// function starts an assembly function with the given Go signature.
func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

// finish stores the results and returns from a function that may have used vector registers.
func finish(results ...Register) {
	for i, result := range results {
		Store(result, ReturnIndex(i))
	}
	VZEROUPPER()
	RET()
}

var labels int

// newLabel returns a unique label, so that one piece of code can be emitted several times.
func newLabel(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprintf("%s%d", name, labels))
}

// placeLabel puts a label at the current position, and returns it.
func placeLabel(label LabelRef) LabelRef {
	Label(string(label))
	return label
}

// argument loads the named argument into a new register.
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

func popCount(word Register) GPVirtual {
	count := GP64()
	POPCNTQ(word, count)
	return count
}

// spill stores a value on the stack, to free its register.
func spill(value Register) Mem {
	slot := AllocLocal(8)
	MOVQ(value, slot)
	return slot
}

// alignedLocal returns the address of stack memory that starts a cache line. Go aligns the stack only to words. A
// vector that is stored across two lines is slow to read back, so the speed would depend on the callers' frames.
func alignedLocal(bytes int) GPVirtual {
	const cacheLine = 64
	address := GP64()
	LEAQ(AllocLocal(bytes+cacheLine).Offset(cacheLine-1), address)
	ANDQ(I8(-cacheLine), address)
	return address
}

// wordAt addresses element index of an array of 64-bit words.
func wordAt(base, index Register) Mem { return Mem{Base: base, Index: index, Scale: 8} }

// forRange repeats body for each index from 0 to limit-1. The limit must be positive.
func forRange(limit Op, body func(w Register)) {
	w := zero()
	loop := placeLabel(newLabel("word"))
	body(w)
	INCQ(w)
	CMPQ(w, limit)
	JLT(loop)
}

// forWordsOfBoth repeats body for each word of line a and the matching word of line b. If words is
// above 0, it is the width, and the loop is unrolled completely. Otherwise the loop takes four
// words at a time, and then the last 0 to 3.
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
	loop := placeLabel(newLabel("four"))
	for n := range 4 {
		body(wordAt(a, w).Offset(8*n), wordAt(b, w).Offset(8*n))
	}
	ADDQ(U8(4), w)
	CMPQ(w, fours)
	JLT(loop)
	placeLabel(last)
	for range 3 {
		CMPQ(w, width)
		JEQ(done)
		body(wordAt(a, w), wordAt(b, w))
		INCQ(w)
	}
	placeLabel(done)
}

// prefetchForWrite emits PREFETCHW, and overwrites RAX. With an ordinary prefetch, a cache line
// that another core wrote last would be requested twice, first for reading and then for writing,
// and the second wait could not be hidden.
func prefetchForWrite(line Mem) {
	LEAQ(line, RAX)
	// Go's assembler lacks the instruction, so these are the bytes of PREFETCHW (RAX).
	for _, code := range []U8{0x0f, 0x0d, 0x08} {
		Instruction(&ir.Instruction{Opcode: "BYTE", Operands: []Op{code}, Inputs: []Op{RAX}})
	}
}

// constants declares read-only words, and returns their address.
func constants(name string, values ...uint64) Mem {
	data := GLOBL(name, RODATA|NOPTR)
	for i, value := range values {
		DATA(8*i, U64(value))
	}
	return data
}
