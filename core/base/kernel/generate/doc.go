// Command generate writes the amd64 assembly of package kernel. Run it with
//
//	go generate ./core/base/kernel
//
// Read package kernel first. It defines the terms used here (item, deal, split, open, deposit,
// pool, batch) and explains the algorithms. Each routine here makes the same random draws and gives
// the same bits as its portable version there.
//
// # How to read the code
//
// The program uses avo, in which calling a function such as ADDQ emits that instruction. Operands
// are in the order of Go's assembler, with the destination last. GP64, YMM, ZMM and K return new
// virtual registers, to which avo assigns real ones at the end.
//
// So Go's own loops and conditions run while the assembly is being generated, and unroll or
// specialize it. Loops in the assembly come from labels and jumps, or from functions such as
// forRange. A comment that says that a function computes something means that it emits the
// instructions to do so. A function such as newMixer emits the loading of some constants, and
// returns a function that emits the computation, so that the loading can stay outside a loop.
//
// # Names
//
// Throughout, a and b are the two lines of a pair, and mine and theirs are words of a and of b. The
// bits that only one line has are called either. A deal chooses k among n items, and at is the
// position of the next unread bit in a deal.
//
// The files scalar.go, avx2.go and avx512.go hold the building blocks. The files that start with
// batch hold the stages of a round, and the others mirror the files of package kernel.
package main
