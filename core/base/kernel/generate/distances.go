package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A kernel.Lanes takes two AVX2 vectors.
const (
	lanesShift = 6  // turns a row's number into its offset in bytes
	halfLanes  = 32 // the bytes in one vector
)

// The layout of kernel.Branch, in bytes. It starts with From and To.
const branchLength, branchBytes = 8, 16

// forBranches emits the rest of a function, which loops over its arguments branches and count. It
// emits body twice for each branch, once for each half of a row. Given an array of rows, from and
// to address that half of the rows at the branch's two ends.
func forBranches(body func(from, to func(rows Register) Mem, length Register, half int)) {
	branch := argument("branches")
	forRange(argument("count"), func(Register) {
		var offsets [2]GPVirtual
		for n := range offsets {
			offsets[n] = GP64()
			MOVL(Mem{Base: branch, Disp: 4 * n}, offsets[n].As32())
			SHLQ(U8(lanesShift), offsets[n])
		}
		length := apply256(VBROADCASTSD, Mem{Base: branch, Disp: branchLength})
		for half := range 2 {
			at := func(offset Register) func(Register) Mem {
				return func(rows Register) Mem { return Mem{Base: rows, Index: offset, Scale: 1, Disp: halfLanes * half} }
			}
			body(at(offsets[0]), at(offsets[1]), length, half)
		}
		ADDQ(U8(branchBytes), branch)
	})
	finish()
}

func relaxBranchesAVX2() {
	function("relaxBranchesAVX2", "func(rows *float64, branches *uint32, count int)")
	rows := argument("rows")
	forBranches(func(from, to func(Register) Mem, length Register, _ int) {
		VMOVUPD(apply256(VMINPD, to(rows), apply256(VADDPD, from(rows), length)), to(rows))
	})
}

func sumUpwardAVX2() {
	function("sumUpwardAVX2", "func(sums, weights *float64, branches *uint32, count int)")
	sums, weights := argument("sums"), argument("weights")
	forBranches(func(from, to func(Register) Mem, length Register, _ int) {
		weight := load256(from(weights))
		VMOVUPD(apply256(VADDPD, to(sums), apply256(VADDPD, from(sums), apply256(VMULPD, weight, length))), to(sums))
		VMOVUPD(apply256(VADDPD, to(weights), weight), to(weights))
	})
}

func sumDownwardAVX2() {
	function("sumDownwardAVX2", "func(sums, weights *float64, branches *uint32, count int, total *float64)")
	sums, weights, total := argument("sums"), argument("weights"), argument("total")
	totals := [2]VecVirtual{load256(Mem{Base: total}), load256(Mem{Base: total, Disp: halfLanes})}
	forBranches(func(from, to func(Register) Mem, length Register, half int) {
		sum, weight := load256(to(sums)), load256(to(weights))
		ofRest := apply256(VSUBPD, apply256(VADDPD, sum, apply256(VMULPD, weight, length)), load256(from(sums)))
		alongBranch := apply256(VMULPD, length, apply256(VSUBPD, weight, totals[half]))
		VMOVUPD(apply256(VADDPD, sum, apply256(VADDPD, ofRest, alongBranch)), to(sums))
	})
}

// sumRowsAVX2 emits a function that adds up chosen rows, each combined with its weight by that instruction.
func sumRowsAVX2(name string, combine func(...Op)) {
	function(name, "func(sum, rows *float64, rowCount, first int, chosen *uint32, weights *float64, count int) int")
	sum, rows, rowCount, first := argument("sum"), argument("rows"), argument("rowCount"), argument("first")
	chosen, weights, count, n := argument("chosen"), argument("weights"), argument("count"), zero()
	sums := [2]VecVirtual{load256(Mem{Base: sum}), load256(Mem{Base: sum, Disp: halfLanes})}
	loop, done, row := placeLabel(newLabel("row")), newLabel("done"), GP64()
	MOVL(itemAt(chosen, n), row.As32())
	SUBQ(first, row)
	CMPQ(row, rowCount)
	JCC(done)
	SHLQ(U8(lanesShift), row)
	weight := apply256(VBROADCASTSD, wordAt(weights, n))
	for half, own := range sums {
		VADDPD(apply256(combine, Mem{Base: rows, Index: row, Scale: 1, Disp: halfLanes * half}, weight), own, own)
	}
	INCQ(n)
	CMPQ(n, count)
	JLT(loop)
	placeLabel(done)
	for half, own := range sums {
		VMOVUPD(own, Mem{Base: sum, Disp: halfLanes * half})
	}
	finish(n)
}
